//! The one output layer: tables, summaries and JSON lines for standard output, and notes for standard error.

mod folder;
mod progress;
mod results;
mod style;
mod summary;
mod table;

use std::borrow::Cow;
use std::io::{self, Write};

pub use folder::{CertificateFolder, Staged};
pub use progress::Progress;
pub use results::{Layout, Results};
use serde::Serialize;
pub use style::Palette;
pub use summary::{Tally, abridge, write_fields, write_summary};
pub use table::{Align, Table};

/// Writes one JSON value and a line end.
pub fn json_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    out.write_all(b"\n")
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn tell(line: impl std::fmt::Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// A user's text on one line, with nothing in it that a terminal would act on.
pub fn printable(text: &str) -> Cow<'_, str> {
    let acts =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(acts) {
        return text.into();
    }
    text.chars()
        .map(|c| {
            if acts(c) {
                c.escape_default().to_string()
            } else {
                c.to_string()
            }
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_shown_and_not_sent() {
        assert_eq!(printable("a\u{1b}[2J\nω"), "a\\u{1b}[2J\\nω");
    }
}
