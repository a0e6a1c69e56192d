//! Splits Python source into statements, without running or even parsing it. Comments go, and
//! strings, brackets and backslashes hold lines together.

use crate::input::error::InputError;

pub struct PythonStatement {
    /// Where it starts.
    pub line: usize,
    pub text: String,
    /// Whether it is in the body of a condition, a loop or a function.
    pub is_nested: bool,
}

/// The statements that have an equals sign, which are all that may be assignments.
pub fn statements_with_equals(source: &str) -> Result<Vec<PythonStatement>, InputError> {
    let mut splitter = Splitter {
        statements: Vec::new(),
        text: String::new(),
        first_line: 1,
        line: 1,
        open_brackets: 0,
        is_in_body: false,
    };
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        let length = splitter.read(first, rest)?;
        splitter.line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    if splitter.open_brackets > 0 {
        return Err(InputError::new("a bracket is never closed").at_line(splitter.first_line));
    }
    splitter.end_statement();
    Ok(splitter.statements)
}

struct Splitter {
    statements: Vec<PythonStatement>,
    /// The current statement so far, and where it started.
    text: String,
    first_line: usize,
    line: usize,
    open_brackets: usize,
    /// Whether the last statement opened a body or stood in one.
    is_in_body: bool,
}

impl Splitter {
    /// Reads the comment, string or character that `rest` starts with, and gives its length.
    fn read(&mut self, first: char, rest: &str) -> Result<usize, InputError> {
        match first {
            '#' => return Ok(rest.find('\n').unwrap_or(rest.len())),
            '\\' if rest.starts_with("\\\n") => return Ok(2),
            '\'' | '"' => {
                let never_closed = || InputError::new("a quote is never closed").at_line(self.line);
                let length = string_length(rest).ok_or_else(never_closed)?;
                self.text += &rest[..length].replace("\\\n", "");
                return Ok(length);
            }
            '\n' | ';' if self.open_brackets == 0 => {
                self.end_statement();
                self.first_line = self.line + usize::from(first == '\n');
                return Ok(1);
            }
            '(' | '[' | '{' => self.open_brackets += 1,
            ')' | ']' | '}' => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        self.text.push(first);
        Ok(first.len_utf8())
    }

    fn end_statement(&mut self) {
        let text = std::mem::take(&mut self.text);
        if text.trim().is_empty() {
            return;
        }
        let is_nested = self.is_in_body && text.starts_with([' ', '\t']);
        self.is_in_body = is_nested || text.trim().ends_with(':');
        if text.contains('=') {
            self.statements.push(PythonStatement {
                line: self.first_line,
                text,
                is_nested,
            });
        }
    }
}

/// The length of the string literal that `text` starts with, quotes included. `None` if it is never
/// closed.
fn string_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let is_triple = bytes.starts_with(&[bytes[0]; 3]);
    let quote = if is_triple { &bytes[..3] } else { &bytes[..1] };
    let mut end = quote.len();
    while !bytes.get(end..)?.starts_with(quote) {
        end += match bytes.get(end)? {
            b'\n' if !is_triple => return None,
            b'\\' => 2,
            _ => 1,
        };
    }
    Some(end + quote.len())
}
