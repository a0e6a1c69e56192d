//! One table of a specification. Keys are taken as they are understood, and any left over is an
//! error.

use std::ops::RangeInclusive;

use toml::{Table, Value};

use super::integers::{Integers, range};
use super::values::{choice, digit_text, text};
use crate::input::{InputError, normal_key, quoted, suggestion, unknown_key};

/// The most values on an axis. Unlike a family, an axis is held in memory.
const MAX_AXIS: usize = 1000;

/// The keys of the whole sweep that no family has. In TOML, a key added at the end of a file lands
/// in the last table, so these get a message of their own there.
const SWEEP_KEYS: &[&str] = &[
    "goal",
    "block",
    "input",
    "anticipation",
    "methods",
    "phase1",
    "phase2",
    "seed",
    "rule",
    "least_memory",
    "name",
    "note",
    "time_limit",
];

pub struct Keys {
    /// What has not been taken yet, with the keys in their normal form.
    table: Table,
    /// The keys that this table may have, as far as they have been asked for.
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
                let cause = format!("the key {} is given twice", quoted(&key));
                return Err(InputError::new(cause));
            }
        }
        Ok(Self {
            table,
            asked: Vec::new(),
        })
    }

    /// Overrides a key, if there is a value.
    pub fn replace(&mut self, key: &str, value: Option<impl Into<Value>>) {
        if let Some(value) = value {
            self.table.insert(key.into(), value.into());
        }
    }

    pub fn take(&mut self, key: &'static str) -> Option<Value> {
        self.asked.push(key);
        self.table.remove(key)
    }

    pub fn one<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(Value) -> Result<T, InputError>,
    ) -> Result<Option<T>, InputError> {
        let Some(value) = self.take(key) else {
            return Ok(None);
        };
        read(value).map(Some).map_err(|error| error.at(key))
    }

    /// One value or a list of them, each read by `read`.
    pub fn each<T>(
        &mut self,
        key: &'static str,
        read: impl FnMut(Value) -> Result<T, InputError>,
    ) -> Result<Option<Vec<T>>, InputError> {
        self.one(key, |value| {
            let values = match value {
                Value::Array(values) => values,
                value => vec![value],
            };
            if values.is_empty() {
                return Err(InputError::new("the list is empty"));
            }
            values.into_iter().map(read).collect()
        })
    }

    /// What goes with the name under `family`, such as `example`.
    pub fn family<T: Copy>(
        &mut self,
        families: &[(&str, T)],
        example: &str,
    ) -> Result<T, InputError> {
        let family = self.one("family", |value| choice(value, families))?;
        family.ok_or_else(|| self.missing("family", &format!("family = \"{example}\"")))
    }

    /// One set of digits or a list of sets, as texts. A list with a lone 0 among its entries is the
    /// digits of one set. `role` is `alphabet` or `input`.
    pub fn digit_sets(
        &mut self,
        key: &'static str,
        role: &str,
    ) -> Result<Option<Vec<String>>, InputError> {
        let is_zero = |entry: &Value| text(entry.clone()).is_ok_and(|entry| entry.trim() == "0");
        if let Some(Value::Array(entries)) = self.table.get_mut(key)
            && entries.iter().any(is_zero)
        {
            *entries = vec![Value::Array(std::mem::take(entries))];
        }
        self.each(key, |value| digit_text(role, value))
    }

    pub fn integers(&mut self, key: &'static str) -> Result<Option<Integers>, InputError> {
        Ok(self.each(key, range)?.map(Integers::new))
    }

    pub fn positive_integers(&mut self, key: &'static str) -> Result<Option<Integers>, InputError> {
        match self.integers(key)? {
            Some(integers) if !integers.are_positive() => {
                Err(InputError::new("expected integers of 1 or more").at(key))
            }
            integers => Ok(integers),
        }
    }

    /// Takes a word out of a key's value or list, and says whether it was there. A key with nothing
    /// else in it is then absent.
    pub fn take_word(&mut self, key: &str, word: &str) -> bool {
        let is_word = |value: &Value| {
            let text = value.as_str();
            text.is_some_and(|text| text.trim().eq_ignore_ascii_case(word))
        };
        let mut values = match self.table.get(key) {
            Some(Value::Array(values)) => values.clone(),
            value => Vec::from_iter(value.cloned()),
        };
        if !values.iter().any(is_word) {
            return false;
        }
        values.retain(|value| !is_word(value));
        self.table.remove(key);
        self.replace(key, (!values.is_empty()).then_some(values));
        true
    }

    /// A short list of integers, each within `allowed`, which holds no negative one.
    pub fn axis(
        &mut self,
        key: &'static str,
        allowed: RangeInclusive<i64>,
    ) -> Result<Option<Vec<usize>>, InputError> {
        let Some(integers) = self.integers(key)? else {
            return Ok(None);
        };
        let mut values = Vec::new();
        for value in integers.iter() {
            if !allowed.contains(&value) {
                let (least, most) = allowed.into_inner();
                let cause = format!("{value} is outside the limits {least}..{most}");
                return Err(InputError::new(cause).at(key));
            }
            if values.len() == MAX_AXIS {
                let cause = format!("past the limit of {MAX_AXIS} values");
                return Err(InputError::past_limit(cause).at(key));
            }
            values.push(value as usize);
        }
        Ok(Some(values))
    }

    /// The error for a key that must be there. A misspelt key that is still left is the likelier
    /// cause.
    pub fn missing(&self, key: &str, example: &str) -> InputError {
        let is_misspelling = |left: &&String| suggestion(left, &[key]).is_some();
        match self.table.keys().find(is_misspelling) {
            Some(misspelt) => unknown_key(misspelt, &[key]),
            None => InputError::new(format!("missing; give it as in {example}")).at(key),
        }
    }

    /// Refuses any key that is left.
    pub fn finish(&self) -> Result<(), InputError> {
        match self.table.keys().next() {
            None => Ok(()),
            Some(key) if SWEEP_KEYS.contains(&key.as_str()) => Err(InputError::new(format!(
                "`{key}` is a key of the whole sweep; move it above the first table"
            ))),
            Some(key) => Err(unknown_key(key, &self.asked)),
        }
    }
}
