//! The value of a system's key, from text and back to it. The table of keys names these readers.

use std::str::FromStr;

use serde_json::value::{RawValue, to_raw_value};

use super::error::{InputError, quoted};
use super::notation::Formula;
use crate::algebra::Polynomial;
use crate::system::{ANY_ANTICIPATION, Anticipation, MAX_SHIFT};

/// TRUE and FALSE, as spreadsheets save them in various languages.
const TRUTH_WORDS: [[&str; 2]; 15] = [
    ["true", "false"],
    ["pravda", "nepravda"],
    ["wahr", "falsch"],
    ["vrai", "faux"],
    ["verdadero", "falso"],
    ["vero", "falso"],
    ["verdadeiro", "falso"],
    ["waar", "onwaar"],
    ["prawda", "fałsz"],
    ["igaz", "hamis"],
    ["sant", "falskt"],
    ["sand", "falsk"],
    ["sann", "usann"],
    ["tosi", "epätosi"],
    ["истина", "ложь"],
];

/// A given key, as a command line would give it.
pub enum Setting {
    Text(String),
    /// A flag that takes no value.
    Switch(bool),
}

/// A type that a key can have.
pub trait KeyValue: ToString {
    fn setting(&self) -> Setting {
        Setting::Text(self.to_string())
    }
}

impl KeyValue for String {}
impl KeyValue for usize {}
impl KeyValue for u64 {}
impl KeyValue for Anticipation {}
impl KeyValue for Box<RawValue> {}

impl KeyValue for bool {
    fn setting(&self) -> Setting {
        Setting::Switch(*self)
    }
}

/// Text that keeps the spaces around it.
pub fn verbatim(value: &mut Option<String>, text: &str) -> Result<(), InputError> {
    let is_blank = text.trim().is_empty();
    *value = (!is_blank).then(|| text.into());
    Ok(())
}

pub fn trimmed(value: &mut Option<String>, text: &str) -> Result<(), InputError> {
    verbatim(value, text.trim())
}

pub fn whole_number<T: FromStr>(value: &mut Option<T>, text: &str) -> Result<(), InputError> {
    let text = text.trim();
    if text.is_empty() {
        return Ok(());
    }
    // Spreadsheets and data frames write 2 as `2.0`.
    let whole_part = match text.split_once('.') {
        Some((whole, decimals)) if decimals.bytes().all(|digit| digit == b'0') => whole,
        _ => text,
    };
    let Ok(number) = whole_part.parse() else {
        let cause = if text.bytes().all(|digit| digit.is_ascii_digit()) {
            "is past the limit of 64 bits"
        } else {
            "is not a whole number of 0 or more"
        };
        return Err(InputError::new(format!("{} {cause}", quoted(text))));
    };
    *value = Some(number);
    Ok(())
}

pub fn anticipation(value: &mut Option<usize>, text: &str) -> Result<(), InputError> {
    if !text.trim().is_empty() {
        *value = Some(read_anticipation(text)?.into());
    }
    Ok(())
}

/// A whole number, or `any` in any letter case.
pub fn read_anticipation(text: &str) -> Result<Anticipation, InputError> {
    let text = text.trim();
    if text.eq_ignore_ascii_case("any") {
        return Ok(Anticipation::Any);
    }
    let mut positions = None;
    let read = whole_number(&mut positions, text);
    match (read, positions) {
        (_, Some(positions)) => typed_positions(positions),
        (Err(too_long), None) if text.bytes().all(|digit| digit.is_ascii_digit()) => Err(too_long),
        _ => Err(InputError::new(format!(
            "{} is not a whole number of 0 or more, nor `any`",
            quoted(text)
        ))),
    }
}

/// The number that stands for `any` must not pass for it when it is typed.
fn typed_positions(positions: usize) -> Result<Anticipation, InputError> {
    if positions == ANY_ANTICIPATION {
        let cause = format!("past the limit of {MAX_SHIFT} positions");
        return Err(InputError::past_limit(cause));
    }
    Ok(Anticipation::UpTo(positions))
}

/// How serde writes and reads the anticipation of a description.
pub mod optional_anticipation {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{Anticipation, typed_positions};

    pub fn serialize<S: Serializer>(number: &Option<usize>, out: S) -> Result<S::Ok, S::Error> {
        number.map(Anticipation::from).serialize(out)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Option<usize>, D::Error> {
        let given = Option::deserialize(from)?;
        if let Some(Anticipation::UpTo(positions)) = given {
            typed_positions(positions).map_err(|error| Error::custom(error.at("anticipation")))?;
        }
        Ok(given.map(usize::from))
    }
}

/// A polynomial with integer coefficients, monic or not.
pub fn read_polynomial(key: &'static str, text: &str) -> Result<Polynomial, InputError> {
    Formula::parse(key, text)?.polynomial()
}

pub fn truth(value: &mut Option<bool>, text: &str) -> Result<(), InputError> {
    let text = text.trim();
    let word = text.to_lowercase();
    match word.as_str() {
        "" => {}
        "yes" | "1" | "1.0" => *value = Some(true),
        "no" | "0" | "0.0" => *value = Some(false),
        word if TRUTH_WORDS.iter().any(|[yes, _]| *yes == word) => *value = Some(true),
        word if TRUTH_WORDS.iter().any(|[_, no]| *no == word) => *value = Some(false),
        _ => {
            let cause = format!("{} is neither true nor false", quoted(text));
            return Err(InputError::new(cause));
        }
    }
    Ok(())
}

pub fn note(value: &mut Option<Box<RawValue>>, text: &str) -> Result<(), InputError> {
    let text = text.trim();
    if !text.is_empty() {
        *value = Some(text_as_note(text));
    }
    Ok(())
}

/// A note is any JSON, so text becomes a JSON string.
pub fn text_as_note(text: &str) -> Box<RawValue> {
    to_raw_value(text).expect("any text can be written as JSON")
}
