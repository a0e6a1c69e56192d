//! One table of a specification. Keys are taken as they are understood, and any left over is an error.

use std::ops::RangeInclusive;
use std::sync::Arc;

use toml::{Table, Value};

use crate::input::{InputError, check_digits, normal_key, quoted, suggestion, unknown_key};

const MAX_INTEGER: i64 = 1_000_000_000;
/// The most values on an axis that is held in memory.
const MAX_AXIS: usize = 1000;

/// In TOML, a key added at the end of a file lands in the last table.
#[rustfmt::skip]
const SWEEP_KEYS: &[&str] = &[
    "goal", "block", "input", "anticipation", "methods", "phase1", "phase2", "seed", "rule", "least_memory", "name",
    "note", "time_limit",
];

pub type Lazy<T> = Box<dyn Iterator<Item = T> + Send>;

pub struct Keys {
    table: Table,
    asked: Vec<&'static str>,
}

impl Keys {
    pub fn new(value: Value) -> Result<Self, InputError> {
        let Value::Table(given) = value else {
            return Err(InputError::new("expected a table with the key `family`"));
        };
        let mut table = Table::new();
        for (key, value) in given {
            if table.insert(normal_key(&key), value).is_some() {
                return Err(InputError::new(format!(
                    "the key {} is given twice",
                    quoted(&key)
                )));
            }
        }
        Ok(Self {
            table,
            asked: Vec::new(),
        })
    }

    pub fn replace(&mut self, key: &str, value: Option<impl Into<Value>>) {
        self.table
            .extend(value.map(|value| (key.to_string(), value.into())));
    }

    pub fn take(&mut self, key: &'static str) -> Option<Value> {
        self.asked.push(key);
        self.table.remove(key)
    }

    /// One value or a list of them, each read by `read`.
    pub fn each<T>(
        &mut self,
        key: &'static str,
        read: impl FnMut(Value) -> Result<T, InputError>,
    ) -> Result<Option<Vec<T>>, InputError> {
        let values = match self.take(key) {
            None => return Ok(None),
            Some(Value::Array(values)) if values.is_empty() => {
                return Err(InputError::new("the list is empty").at(key));
            }
            Some(Value::Array(values)) => values,
            Some(value) => vec![value],
        };
        values
            .into_iter()
            .map(read)
            .collect::<Result<_, _>>()
            .map(Some)
            .map_err(|error| error.at(key))
    }

    pub fn one<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(Value) -> Result<T, InputError>,
    ) -> Result<Option<T>, InputError> {
        self.take(key)
            .map(read)
            .transpose()
            .map_err(|error| error.at(key))
    }

    /// One set of digits or a list of sets, as texts. A list with a lone 0 among its entries is the digits of one set.
    pub fn digit_sets(
        &mut self,
        key: &'static str,
        kind: &str,
    ) -> Result<Option<Vec<String>>, InputError> {
        let is_zero = |entry: &Value| text(entry.clone()).is_ok_and(|entry| entry.trim() == "0");
        if let Some(Value::Array(entries)) = self.table.get_mut(key)
            && entries.iter().any(is_zero)
        {
            *entries = vec![Value::Array(std::mem::take(entries))];
        }
        self.each(key, |value| digit_text(kind, value))
    }

    pub fn integers(&mut self, key: &'static str) -> Result<Option<Integers>, InputError> {
        Ok(self.each(key, range)?.map(|ranges| Integers(ranges.into())))
    }

    /// A short list of integers, each within `allowed`.
    pub fn axis(
        &mut self,
        key: &'static str,
        allowed: RangeInclusive<i64>,
    ) -> Result<Option<Vec<usize>>, InputError> {
        let Some(integers) = self.integers(key)? else {
            return Ok(None);
        };
        let values: Vec<i64> = integers.iter().take(MAX_AXIS + 1).collect();
        match values.iter().find(|value| !allowed.contains(value)) {
            Some(value) => Err(InputError::new(format!(
                "{key}: {value} is outside the limits {}..{}",
                allowed.start(),
                allowed.end()
            ))),
            None if values.len() > MAX_AXIS => Err(InputError::new(format!(
                "{key}: past the limit of {MAX_AXIS} values"
            ))),
            None => Ok(Some(
                values.into_iter().map(|value| value as usize).collect(),
            )),
        }
    }

    /// The error for a key that must be there. A misspelt key that is still left is the likelier cause.
    pub fn missing(&self, key: &str, example: &str) -> InputError {
        let misspelt = self
            .table
            .keys()
            .find(|left| suggestion(left, &[key]).is_some());
        misspelt.map_or_else(
            || InputError::new(format!("{key}: missing; give it as in {example}")),
            |left| unknown_key(left, &[key]),
        )
    }

    pub fn finish(&self) -> Result<(), InputError> {
        match self.table.keys().next() {
            Some(key) if SWEEP_KEYS.contains(&key.as_str()) => Err(InputError::new(format!(
                "`{key}` is a key of the whole sweep; move it above the first table"
            ))),
            left => left.map_or(Ok(()), |key| Err(unknown_key(key, &self.asked))),
        }
    }
}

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

/// Digits in one text, or in a list. `kind` is `alphabet` or `input`.
pub fn digit_text(kind: &str, value: Value) -> Result<String, InputError> {
    let digits = match value {
        Value::Array(digits) => digits
            .into_iter()
            .map(text)
            .collect::<Result<Vec<_>, _>>()?
            .join(", "),
        value => text(value)?,
    };
    // The caller names the key.
    let unnamed = |error: InputError| error.without_places();
    check_digits(kind, &digits)
        .map(|()| digits)
        .map_err(unnamed)
}

pub fn real(value: Value, allowed: RangeInclusive<f64>) -> Result<f64, InputError> {
    let number = text(value)?
        .parse()
        .ok()
        .filter(|number| allowed.contains(number));
    number.ok_or_else(|| {
        InputError::new(format!(
            "expected a number from {} to {}",
            allowed.start(),
            allowed.end()
        ))
    })
}

pub fn truth(value: Value) -> Result<bool, InputError> {
    value
        .as_bool()
        .ok_or_else(|| InputError::new("expected true or false, without quotes"))
}

/// The value that goes with one of some words.
pub fn choice<T: Copy>(value: Value, choices: &[(&str, T)]) -> Result<T, InputError> {
    let (word, words): (_, Vec<&str>) = (
        text(value)?,
        choices.iter().map(|(word, _)| *word).collect(),
    );
    let found = choices
        .iter()
        .find(|(known, _)| normal_key(known) == normal_key(&word))
        .map(|(_, value)| *value);
    let mend = suggestion(&word, &words).unwrap_or_default();
    found.ok_or_else(|| {
        InputError::new(format!(
            "{} is not one of {}{mend}",
            quoted(&word),
            words.join(", ")
        ))
    })
}

fn range(value: Value) -> Result<RangeInclusive<i64>, InputError> {
    let text = text(value)?.replace('−', "-");
    let (low, high) = text.split_once("..").unwrap_or((&text, &text));
    let cause = match (low.trim().parse::<i64>(), high.trim().parse::<i64>()) {
        (Ok(low), Ok(high)) if low > high => "is empty; put the lower end first".into(),
        (Ok(low), Ok(high)) if low < -MAX_INTEGER || high > MAX_INTEGER => {
            format!("is past the limit of {MAX_INTEGER}")
        }
        (Ok(low), Ok(high)) => return Ok(low..=high),
        _ => "is neither an integer nor a range such as \"-3..3\"".into(),
    };
    Err(InputError::new(format!("{} {cause}", quoted(&text))))
}

/// Ranges of integers, which may be far too long to hold.
#[derive(Clone)]
pub struct Integers(Arc<[RangeInclusive<i64>]>);

impl Integers {
    pub fn within(reach: i64) -> Self {
        Self([-reach..=reach].into())
    }

    pub fn contains(&self, n: i64) -> bool {
        self.0.iter().any(|range| range.contains(&n))
    }

    /// In the order given, each once.
    pub fn iter(&self) -> Lazy<i64> {
        let ranges = self.0.clone();
        Box::new((0..ranges.len()).flat_map(move |k| {
            let ranges = ranges.clone();
            ranges[k]
                .clone()
                .filter(move |n| !ranges[..k].iter().any(|earlier| earlier.contains(n)))
        }))
    }

    /// Every way to take one integer from each axis, the last varying fastest.
    pub fn tuples(axes: impl IntoIterator<Item = Self>) -> Lazy<Vec<i64>> {
        axes.into_iter()
            .fold(Box::new(std::iter::once(Vec::new())), |shorter, axis| {
                Box::new(
                    shorter.flat_map(move |start| {
                        axis.iter().map(move |n| [&start[..], &[n]].concat())
                    }),
                )
            })
    }
}
