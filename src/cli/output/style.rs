//! Colour, on a terminal only.

use std::io::IsTerminal;

use crate::search::Outcome;

/// The default has no colour.
#[derive(Clone, Copy, Default)]
pub struct Palette {
    coloured: bool,
}

impl Palette {
    /// Colour if standard output is a terminal and `NO_COLOR` is unset or empty.
    pub fn stdout() -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        Self {
            coloured: std::io::stdout().is_terminal() && !refused && !dumb,
        }
    }

    pub fn bold(self, text: &str) -> String {
        self.paint("1", text)
    }

    pub fn outcome(self, outcome: Outcome, text: &str) -> String {
        let code = match outcome {
            Outcome::Solved => "32",
            Outcome::Impossible => "36",
            Outcome::Cycle | Outcome::Undecided => "33",
            Outcome::Rejected => "31",
        };
        self.paint(code, text)
    }

    fn paint(self, code: &str, text: &str) -> String {
        if self.coloured {
            format!("\x1b[{code}m{text}\x1b[0m")
        } else {
            text.into()
        }
    }
}
