//! Users' text as plain text in each language that we write.

use std::fmt::Write;

/// A Python string literal in ASCII. It is also inert in a comment of any format, since it holds no line end and
/// none of the signs that start a directive, an attribute or another comment.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        let _ = match c as u32 {
            0x20..0x7f if !"\"\\`*/".contains(c) => literal.write_char(c),
            code @ ..0x10000 => write!(literal, "\\u{code:04x}"),
            code => write!(literal, "\\U{code:08x}"),
        };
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
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// One word for a POSIX shell.
pub fn shell_word(text: &str) -> String {
    if !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "+-.,/_".contains(c))
    {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// At most `limit` characters, the last three being dots if some were dropped.
pub fn shortened(text: &str, limit: usize) -> String {
    match text.chars().nth(limit) {
        Some(_) => text.chars().take(limit - 3).chain("...".chars()).collect(),
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_its_quotes() {
        assert_eq!(
            quoted("a\"\n*/ω😀"),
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
