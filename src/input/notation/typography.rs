//! The characters that only dress a formula up: quotes, LaTeX's dollars, spaces and escaped braces.
//!
//! Each is taken only where it can mean nothing else. A lone `'` may be a prime, and a lone `\` the
//! difference of two sets.

use super::span::{Span, SpanError};

/// A character in its ordinary form, with where it stands in the text.
pub type Placed = (char, Span);

const SET_DIFFERENCE: char = '∖';
/// A quoted item has one of these on each side, or an end of the text.
const BEFORE_ITEM: &str = "([{,;=";
const AFTER_ITEM: &str = ")]},;.";

/// Turns each such character into a space.
pub fn blank_out(chars: &mut [Placed]) -> Result<(), SpanError> {
    if !chars.iter().any(|(c, _)| "\\$~&'\"".contains(*c)) {
        return Ok(());
    }
    let is_latex = chars.iter().any(|(c, _)| "\\$".contains(*c));
    let mut text = Text {
        chars,
        open_quote: None,
        open_dollar: None,
        open_braces: Vec::new(),
    };
    for at in 0..text.chars.len() {
        match text.chars[at].0 {
            '\'' | '"' => text.quote(at)?,
            '$' => text.dollar(at),
            '~' if is_latex => text.blank(at),
            '&' if text.before(at) == Some('=') || text.after(at) == Some('=') => text.blank(at),
            '\\' => text.backslash(at)?,
            _ => {}
        }
    }
    let open_quote = text.open_quote.map(|(at, _)| at);
    match open_quote.or(text.open_dollar).or(text.open_braces.pop()) {
        Some(at) => Err(text.error(at, "this is never closed")),
        None => Ok(()),
    }
}

struct Text<'a> {
    chars: &'a mut [Placed],
    open_quote: Option<(usize, char)>,
    open_dollar: Option<usize>,
    /// Where each `\{` stands whose `\}` is still to come.
    open_braces: Vec<usize>,
}

impl Text<'_> {
    fn get(&self, at: usize) -> Option<char> {
        self.chars.get(at).map(|(c, _)| *c)
    }

    /// The nearest character that is no space.
    fn before(&self, at: usize) -> Option<char> {
        self.chars[..at]
            .iter()
            .map(|(c, _)| *c)
            .rfind(|c| !c.is_whitespace())
    }

    fn after(&self, at: usize) -> Option<char> {
        self.rest_after(at).next()
    }

    fn rest_after(&self, at: usize) -> impl Iterator<Item = char> {
        self.chars[at + 1..]
            .iter()
            .map(|(c, _)| *c)
            .filter(|c| !c.is_whitespace())
    }

    fn blank(&mut self, at: usize) {
        self.chars[at].0 = ' ';
    }

    fn error(&self, at: usize, cause: &str) -> SpanError {
        SpanError::new(&self.chars[at].1, cause)
    }

    fn quote(&mut self, at: usize) -> Result<(), SpanError> {
        let quote = self.chars[at].0;
        let is_one_of = |c: Option<char>, set: &str| c.is_none_or(|c| set.contains(c));
        self.open_quote = match self.open_quote {
            None if is_one_of(self.before(at), BEFORE_ITEM) => Some((at, quote)),
            Some((_, open)) if open == quote && is_one_of(self.after(at), AFTER_ITEM) => None,
            _ => return Err(self.error(at, &format!("`{quote}` has no meaning here"))),
        };
        self.blank(at);
        Ok(())
    }

    /// `$$` counts as one.
    fn dollar(&mut self, at: usize) {
        if self.get(at + 1) == Some('$') {
            self.blank(at + 1);
        }
        self.open_dollar = self.open_dollar.xor(Some(at));
        self.blank(at);
    }

    fn backslash(&mut self, at: usize) -> Result<(), SpanError> {
        match self.get(at + 1) {
            // A command, which the lexer reads.
            Some(c) if c.is_ascii_alphabetic() => return Ok(()),
            Some(c) if ",;:!()[]\\".contains(c) => self.blank(at + 1),
            Some('}') if self.open_braces.pop().is_some() => {}
            _ if self.is_set_difference(at) => {
                self.chars[at].0 = SET_DIFFERENCE;
                return Ok(());
            }
            Some('{') => self.open_braces.push(at),
            Some(' ') if !self.is_between_operands(at) => {}
            _ => {
                return Err(self.error(
                    at,
                    "`\\` has no meaning here; a set less a digit is A \\ {1}",
                ));
            }
        }
        self.blank(at);
        Ok(())
    }

    fn is_set_difference(&self, at: usize) -> bool {
        let follows_set = self.before(at).is_some_and(|c| "}]A".contains(c));
        let mut rest = self.rest_after(at);
        match (self.get(at + 1), rest.next()) {
            // `\{` with no `\}` to match.
            (Some('{'), _) => follows_set && !rest.take_while(|&c| c != '}').any(|c| c == '\\'),
            (_, Some('{')) => self.is_between_operands(at),
            (_, Some('\\')) => follows_set && rest.next() == Some('{'),
            (_, next) => follows_set && matches!(next, Some('[' | 'A')),
        }
    }

    /// A sign may start the second.
    fn is_between_operands(&self, at: usize) -> bool {
        let ends_operand = |c: char| c.is_alphanumeric() || ")]}".contains(c);
        let starts_operand = |c: char| c.is_ascii_digit() || "([{+-±".contains(c);
        self.before(at).is_some_and(ends_operand) && self.after(at).is_some_and(starts_operand)
    }
}
