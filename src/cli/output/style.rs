//! Colour, on a terminal only, and the characters that the terminal can show.

use std::io::IsTerminal;
use std::sync::LazyLock;

use crate::search::Outcome;
use crate::system::Script;

/// ANSI's codes for styles.
const BOLD: u8 = 1;
const RED: u8 = 31;
const GREEN: u8 = 32;
const YELLOW: u8 = 33;
const CYAN: u8 = 36;

/// ASCII if the locale names characters other than UTF-8.
pub fn terminal_script() -> Script {
    static SCRIPT: LazyLock<Script> = LazyLock::new(|| {
        let given = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(given);
        match locale.map(|name| name.to_lowercase().replace('-', "")) {
            Some(name) if !name.contains("utf8") => Script::Ascii,
            _ => Script::Unicode,
        }
    });
    *SCRIPT
}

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
