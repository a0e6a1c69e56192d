//! Colour, on a terminal only.

use std::io::IsTerminal;

use crate::search::Outcome;

/// ANSI's codes for styles.
const BOLD: u8 = 1;
const RED: u8 = 31;
const GREEN: u8 = 32;
const YELLOW: u8 = 33;
const CYAN: u8 = 36;

/// The default has no colour.
#[derive(Clone, Copy, Default)]
pub struct Palette {
    has_colour: bool,
}

impl Palette {
    /// Colour if standard output is a terminal and `NO_COLOR` is unset or empty.
    pub fn stdout() -> Self {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        Self {
            has_colour: std::io::stdout().is_terminal() && !is_refused && !is_dumb,
        }
    }

    pub fn bold(self, text: &str) -> String {
        self.paint(BOLD, text)
    }

    /// The outcome's word in its colour.
    pub fn outcome(self, outcome: Outcome) -> String {
        let colour = match outcome {
            Outcome::Solved => GREEN,
            Outcome::Impossible => CYAN,
            Outcome::Cycle | Outcome::Undecided => YELLOW,
            Outcome::Rejected => RED,
        };
        self.paint(colour, &outcome.to_string())
    }

    fn paint(self, code: u8, text: &str) -> String {
        if self.has_colour {
            format!("\x1b[{code}m{text}\x1b[0m")
        } else {
            text.into()
        }
    }
}
