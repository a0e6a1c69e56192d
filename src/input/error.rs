//! Bad input: where it is, what is wrong with it, and help towards mending it.

use std::fmt::{self, Display};

use crate::system::SystemError;

/// The most characters of a user's text that a message quotes, so that it stays on one line.
const MAX_QUOTED_CHARS: usize = 60;
/// No known name is near this long, and the edit distance takes time for every character.
const MAX_COMPARED_CHARS: usize = 40;
/// A word is taken for a misspelling of a name if it has at most one edit in this many letters.
const LETTERS_PER_EDIT: usize = 3;

/// Bad input. The first line names the place and the cause; further lines may point at the spot.
#[derive(Clone, Debug)]
pub struct InputError {
    /// Keys, lines and files, from the outermost in.
    places: Vec<String>,
    cause: String,
    /// The places and the cause together. It is kept because `sentence` lends a part of it.
    message: String,
}

impl InputError {
    pub(crate) fn new(cause: impl Display) -> Self {
        let cause = cause.to_string();
        Self {
            places: Vec::new(),
            message: cause.clone(),
            cause,
        }
    }

    /// The same error, inside a key, a line or a file.
    pub(crate) fn at(mut self, place: impl Display) -> Self {
        self.places.insert(0, place.to_string());
        self.message = format!("{}: {}", self.places.join(": "), self.cause);
        self
    }

    /// The same error with no place, for a caller that knows a better one.
    pub(crate) fn without_places(mut self) -> Self {
        self.places.clear();
        self.message.clone_from(&self.cause);
        self
    }

    /// The place and the cause, on one line.
    pub fn sentence(&self) -> &str {
        self.message.lines().next().unwrap_or("")
    }
}

impl Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for InputError {}

impl From<SystemError> for InputError {
    fn from(error: SystemError) -> Self {
        Self::new(error.fault).at(error.key)
    }
}

/// A user's text in backquotes, kept short and on one line.
pub fn quoted(text: &str) -> String {
    let mut characters = text.chars();
    let start: String = characters
        .by_ref()
        .take(MAX_QUOTED_CHARS)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    match characters.next() {
        Some(_) => format!("`{start}…`"),
        None => format!("`{start}`"),
    }
}

/// `; did you mean …?` if one of `known` is close to `word`.
pub fn suggestion(word: &str, known: &[&str]) -> Option<String> {
    let word = word.to_lowercase();
    let word: String = word.chars().take(MAX_COMPARED_CHARS).collect();
    let (edits, nearest) = known
        .iter()
        .map(|name| (strsim::damerau_levenshtein(&word, name), name))
        .min()?;
    let is_close = edits * LETTERS_PER_EDIT <= nearest.len().max(word.len());
    is_close.then(|| format!("; did you mean `{nearest}`?"))
}

pub fn unknown_key(key: &str, known: &[&str]) -> InputError {
    let help = match suggestion(key, known) {
        Some(suggestion) => suggestion,
        None => format!("; the keys are {}", known.join(", ")),
    };
    InputError::new(format!("unknown key {}{help}", quoted(key)))
}
