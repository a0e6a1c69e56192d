//! Bad input, and help towards the mend.

use std::fmt::Display;

/// Bad input. The first line names the place and the cause; further lines may point at the spot.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct InputError(pub(crate) String);

impl InputError {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    /// The same error, inside a key, a line or a file.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self(format!("{place}: {self}"))
    }

    /// The place and the cause, on one line.
    pub fn sentence(&self) -> &str {
        self.0.lines().next().unwrap_or_default()
    }
}

/// A user's text in backquotes, kept short and on one line.
pub fn quoted(text: &str) -> String {
    const WIDTH: usize = 60;
    let start: String = text
        .chars()
        .take(WIDTH)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    format!(
        "`{start}{}`",
        if text.chars().nth(WIDTH).is_some() {
            "…"
        } else {
            ""
        }
    )
}

/// `; did you mean …?` if one of `known` is close to `word`.
pub fn suggestion(word: &str, known: &[&str]) -> Option<String> {
    let word: String = word.to_lowercase().chars().take(40).collect();
    let (distance, nearest) = known
        .iter()
        .map(|name| (strsim::damerau_levenshtein(&word, name), name))
        .min()?;
    (distance * 3 <= nearest.len().max(word.len())).then(|| format!("; did you mean `{nearest}`?"))
}

pub fn unknown_key(key: &str, known: &[&str]) -> InputError {
    let mend =
        suggestion(key, known).unwrap_or_else(|| format!("; the keys are {}", known.join(", ")));
    InputError(format!("unknown key {}{mend}", quoted(key)))
}
