//! TOML: one system, a list of `[[system]]` tables under shared keys, or a sweep specification.

use toml::{Table, Value};

use super::{Contents, Listed, Listing, json};
use crate::input::InputError;
use crate::input::description::normal_key;

const MAX_TOML_BYTES: usize = 16 << 20;

pub fn read(text: &str) -> Result<Contents, InputError> {
    if text.len() > MAX_TOML_BYTES {
        return Err(InputError::new(format!(
            "past the limit of {} MB for TOML; use JSON Lines",
            MAX_TOML_BYTES >> 20
        )));
    }
    let mut table: Table = text.parse().map_err(|error| syntax_error(text, &error))?;
    if table
        .keys()
        .any(|key| ["bases", "alphabets"].contains(&normal_key(key).as_str()))
    {
        return Ok(Contents::Specification(table));
    }
    let list_key = table
        .keys()
        .find(|key| ["system", "systems"].contains(&normal_key(key).as_str()))
        .cloned();
    let list = list_key.and_then(|key| table.remove(&key));
    let shared = system(String::new(), &Value::Table(table));
    let under_shared = |place: String, value: &Value| {
        let own = system(place, value);
        Listed {
            description: shared.description.clone().overridden_by(&own.description),
            ..own
        }
    };
    let listing = match (&shared.fault, list) {
        (Some(fault), _) => return Err(fault.clone()),
        (None, None) => Listing::single(shared.clone()),
        (None, Some(Value::Array(items))) => Listing::of(
            items
                .iter()
                .zip(1..)
                .map(|(item, k)| under_shared(format!("system {k}"), item))
                .collect(),
        ),
        (None, Some(one)) => Listing::single(under_shared(String::new(), &one)),
    };
    Ok(Contents::Systems(Box::new(listing)))
}

/// The keys of a system in a TOML table.
fn system(place: String, table: &Value) -> Listed {
    json::system(place, &to_json(table).to_string())
}

pub fn note(value: &Value) -> Option<Box<serde_json::value::RawValue>> {
    serde_json::value::to_raw_value(&to_json(value)).ok()
}

fn to_json(value: &Value) -> serde_json::Value {
    match value {
        Value::String(text) => text.as_str().into(),
        Value::Integer(n) => (*n).into(),
        Value::Float(x) if x.is_finite() => (*x).into(),
        Value::Float(x) => x.to_string().into(),
        Value::Boolean(truth) => (*truth).into(),
        Value::Datetime(time) => time.to_string().into(),
        Value::Array(items) => items.iter().map(to_json).collect(),
        Value::Table(table) => table
            .iter()
            .map(|(key, value)| (key.clone(), to_json(value)))
            .collect(),
    }
}

fn syntax_error(text: &str, error: &toml::de::Error) -> InputError {
    let start = text.floor_char_boundary(error.span().map_or(0, |span| span.start));
    let number = 1 + text[..start].matches('\n').count();
    let line = text.lines().nth(number - 1).unwrap_or_default();
    let mend = match line.split_once('=').map(|(_, value)| value.trim()) {
        Some(value) if value.starts_with('"') && value.contains('\\') => {
            "; put LaTeX in single quotes"
        }
        Some(value) if value.contains(['“', '‘', '„']) => "; use straight quotes",
        Some(value) if !value.starts_with(['"', '\'']) => {
            "; put expressions in quotes, as in alphabet = \"-2..2\""
        }
        None if !line.trim_start().starts_with('[') => "; start a title or a comment with #",
        _ => "",
    };
    let (cause, line) = (
        error.message().replace('\n', ", "),
        crate::input::error::quoted(line),
    );
    InputError::new(format!("line {number}: {line} is not TOML: {cause}{mend}"))
}
