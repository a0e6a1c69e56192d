//! Users' text as plain text in each language that we write.

const ELLIPSIS: &str = "...";

/// A Python string literal in ASCII. It is also inert in a comment of any format, since it holds no
/// line end and none of the signs that start a directive, an attribute or another comment.
pub fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        let is_inert = matches!(c, ' '..='~') && !matches!(c, '"' | '\\' | '`' | '*' | '/');
        let code = u32::from(c);
        if is_inert {
            literal.push(c);
        } else if code <= 0xffff {
            literal += &format!("\\u{code:04x}");
        } else {
            literal += &format!("\\U{code:08x}");
        }
    }
    literal + "\""
}

/// Text or an attribute's value in HTML and SVG. Characters that XML forbids become U+FFFD.
pub fn markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\n' | '\r' | '\t' => escaped.push(' '),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// One word for a POSIX shell.
pub fn shell_word(text: &str) -> String {
    let needs_no_quotes = |c: char| c.is_ascii_alphanumeric() || "+-.,/_".contains(c);
    if !text.is_empty() && text.chars().all(needs_no_quotes) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// At most `limit` characters, the last three being dots if some were dropped.
pub fn shortened(text: &str, limit: usize) -> String {
    if text.chars().nth(limit).is_none() {
        return text.into();
    }
    let start: String = text.chars().take(limit - ELLIPSIS.len()).collect();
    start + ELLIPSIS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_its_quotes() {
        assert_eq!(
            string_literal("a\"\n*/ω😀"),
            r#""a\u0022\u000a\u002a\u002f\u03c9\U0001f600""#
        );
        assert_eq!(
            markup("<b a='1'>&\u{1}"),
            "&lt;b a=&#39;1&#39;&gt;&amp;\u{fffd}"
        );
        assert_eq!(shell_word("it's $HOME"), r"'it'\''s $HOME'");
        assert_eq!(shell_word("-2..2"), "-2..2");
    }
}
