//! Readers of one value. Their errors have no place, since the table adds the key.

use std::ops::RangeInclusive;

use toml::Value;

use crate::input::{InputError, check_digits, normal_key, quoted, suggestion};

pub fn text(value: Value) -> Result<String, InputError> {
    match value {
        Value::String(text) => Ok(text),
        Value::Integer(n) => Ok(n.to_string()),
        Value::Float(x) => Ok(x.to_string()),
        other => Err(InputError::new(format!(
            "expected text or a number, and found a value of type {}",
            other.type_str()
        ))),
    }
}

/// Digits in one text, or in a list. `role` is the key of a system that they will be: `alphabet` or
/// `input`.
pub fn digit_text(role: &str, value: Value) -> Result<String, InputError> {
    let digits = match value {
        Value::Array(digits) => {
            let digits: Result<Vec<_>, _> = digits.into_iter().map(text).collect();
            digits?.join(", ")
        }
        value => text(value)?,
    };
    check_digits(role, &digits).map_err(InputError::without_places)?;
    Ok(digits)
}

pub fn real(value: Value, allowed: RangeInclusive<f64>) -> Result<f64, InputError> {
    match text(value)?.parse() {
        Ok(number) if allowed.contains(&number) => Ok(number),
        _ => {
            let (least, most) = allowed.into_inner();
            let cause = format!("expected a number from {least} to {most}");
            Err(InputError::new(cause))
        }
    }
}

pub fn truth(value: Value) -> Result<bool, InputError> {
    match value {
        Value::Boolean(truth) => Ok(truth),
        _ => Err(InputError::new("expected true or false, without quotes")),
    }
}

/// What goes with one of some words.
pub fn choice<T: Copy>(value: Value, choices: &[(&str, T)]) -> Result<T, InputError> {
    let given = text(value)?;
    let is_given = |(word, _): &&(&str, T)| normal_key(word) == normal_key(&given);
    if let Some((_, chosen)) = choices.iter().find(is_given) {
        return Ok(*chosen);
    }
    let words: Vec<&str> = choices.iter().map(|(word, _)| *word).collect();
    let mut cause = format!("{} is not one of {}", quoted(&given), words.join(", "));
    cause.extend(suggestion(&given, &words));
    Err(InputError::new(cause))
}
