//! Bad input: where it is, what is wrong with it, and help towards mending it.

use std::fmt::{self, Display};

use crate::algebra::RingError;
use crate::budget::Stop;
use crate::system::{SystemError, SystemFault};

/// The most characters of a user's text that a message quotes, so that it stays on one line.
const MAX_QUOTED_CHARS: usize = 60;
/// No known name is near this long, and the edit distance takes time for every character.
const MAX_COMPARED_CHARS: usize = 40;
/// A word is taken for a misspelling of a name if it has at most one edit in this many letters.
const LETTERS_PER_EDIT: usize = 3;

/// Bad input. The first line names the place and the cause; further lines may point at the spot.
#[derive(Clone, Debug)]
pub struct InputError(Box<Details>);

/// Boxed, so that a `Result` is no larger than its value.
#[derive(Clone, Debug)]
struct Details {
    kind: InputErrorKind,
    /// Keys, lines and files, from the outermost in.
    places: Vec<String>,
    cause: String,
    /// The places and the cause together. It is kept because `sentence` lends a part of it.
    message: String,
}

/// The causes that some caller treats in a way of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputErrorKind {
    /// The input may be right, but is too large for us.
    PastLimit,
    /// The base has modulus below 1.
    InsideUnitCircle,
    /// The base or a conjugate of it has modulus 1.
    OnUnitCircle,
    Reducible,
    /// A number is no algebraic integer, and must be one or lies outside the field given.
    NotAlgebraicInteger,
    /// A decimal stands where a fraction would be taken.
    Decimal,
    /// An algebraic integer does not lie in the ring given.
    OutsideRing,
    /// Nothing is wrong with the input, but the budget ran out while an alphabet was generated.
    Stopped(Stop),
    Other,
}

impl InputErrorKind {
    pub fn of_fault(fault: &SystemFault) -> Self {
        match fault {
            SystemFault::PastLimit { .. } | SystemFault::NearUnitCircle => Self::PastLimit,
            SystemFault::InsideUnitCircle => Self::InsideUnitCircle,
            SystemFault::OnUnitCircle | SystemFault::ConjugateOnUnitCircle => Self::OnUnitCircle,
            SystemFault::OutsideRing(_) => Self::OutsideRing,
            SystemFault::NoZero | SystemFault::EmptyBlock => Self::Other,
        }
    }
}

impl InputError {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self::of_kind(InputErrorKind::Other, cause)
    }

    pub(crate) fn past_limit(cause: impl Display) -> Self {
        Self::of_kind(InputErrorKind::PastLimit, cause)
    }

    pub(crate) fn of_kind(kind: InputErrorKind, cause: impl Display) -> Self {
        let cause = cause.to_string();
        Self(Box::new(Details {
            kind,
            places: Vec::new(),
            message: cause.clone(),
            cause,
        }))
    }

    pub(crate) fn kind(&self) -> InputErrorKind {
        self.0.kind
    }

    /// The limit that was reached, if that is all that went wrong.
    pub(crate) fn stop(&self) -> Option<Stop> {
        match self.kind() {
            InputErrorKind::Stopped(stop) => Some(stop),
            _ => None,
        }
    }

    /// The same error, inside a key, a line or a file.
    pub(crate) fn at(self, place: impl Display) -> Self {
        self.changed(|details| details.places.insert(0, place.to_string()))
    }

    pub(crate) fn at_line(self, number: impl Display) -> Self {
        self.at(format_args!("line {number}"))
    }

    /// The same error, with this place if it has none yet.
    pub(crate) fn or_at(self, place: impl Display) -> Self {
        if self.0.places.is_empty() {
            self.at(place)
        } else {
            self
        }
    }

    /// The same error with no place, for a caller that knows a better one.
    pub(crate) fn without_places(self) -> Self {
        self.changed(|details| details.places.clear())
    }

    /// The same error, with more to say after its cause.
    pub(crate) fn followed_by(self, more: &str) -> Self {
        self.changed(|details| details.cause += more)
    }

    fn changed(mut self, change: impl FnOnce(&mut Details)) -> Self {
        let details = &mut *self.0;
        change(details);
        details.message.clear();
        for place in &details.places {
            details.message.extend([place, ": "]);
        }
        details.message += &details.cause;
        self
    }

    /// The place and the cause, on one line.
    pub fn sentence(&self) -> &str {
        self.0.message.lines().next().unwrap_or("")
    }
}

impl Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0.message)
    }
}

impl std::error::Error for InputError {}

impl From<SystemError> for InputError {
    fn from(error: SystemError) -> Self {
        Self::of_kind(InputErrorKind::of_fault(&error.fault), error.fault).at(error.key)
    }
}

impl From<RingError> for InputError {
    fn from(error: RingError) -> Self {
        let kind = match error {
            RingError::Reducible { .. } => InputErrorKind::Reducible,
            RingError::Degree(_) | RingError::Coefficient | RingError::CoefficientOfMultiple(_) => {
                InputErrorKind::PastLimit
            }
            RingError::Constant(_) | RingError::NotMonic(_) => InputErrorKind::Other,
        };
        Self::of_kind(kind, error)
    }
}

/// The characters of a user's text as a message shows them, all on one line.
pub fn printable(characters: impl Iterator<Item = char>) -> String {
    let blank_if_control = |c: char| if c.is_control() { ' ' } else { c };
    characters.map(blank_if_control).collect()
}

/// A user's text in backquotes, kept short and on one line.
pub fn quoted(text: &str) -> String {
    let mut characters = text.chars();
    let start = printable(characters.by_ref().take(MAX_QUOTED_CHARS));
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

/// The text of a key that must be given. `example` shows its flag.
pub fn required<'a>(
    key: &str,
    text: Option<&'a str>,
    example: &str,
) -> Result<&'a str, InputError> {
    match text {
        Some(text) if !text.trim().is_empty() => Ok(text),
        _ => {
            let cause = format!("missing; give it in the file, or as in {example}");
            Err(InputError::new(cause).at(key))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_go_from_the_outermost_in_and_leave_the_cause_alone() {
        let error = InputError::past_limit("base: too long\n  here").at("base");
        let error = error.or_at("unused").at("line 3");
        assert_eq!(error.sentence(), "line 3: base: base: too long");
        assert_eq!(error.kind(), InputErrorKind::PastLimit);
        assert_eq!(error.without_places().to_string(), "base: too long\n  here");
    }
}
