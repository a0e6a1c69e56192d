//! TOML: one system, a list of `[[system]]` tables under shared keys, or a sweep specification.

use serde_json::value::{RawValue, to_raw_value};
use toml::{Table, Value};

use super::json_object;
use super::listing::{Listed, Listing};
use crate::input::description::normal_key;
use crate::input::error::{InputError, quoted};

/// TOML is parsed whole, into many times the size of its text.
const MAX_TOML_BYTES: usize = 16 << 20;

pub fn parse(text: &str) -> Result<Table, InputError> {
    if text.len() > MAX_TOML_BYTES {
        return Err(InputError::past_limit(format!(
            "past the limit of {} MB for TOML; use JSON Lines",
            MAX_TOML_BYTES >> 20
        )));
    }
    text.parse().map_err(|error| syntax_error(text, &error))
}

pub fn is_specification(table: &Table) -> bool {
    find_key(table, &["bases", "alphabets"]).is_some()
}

/// The first key, as it was typed, whose normal form is one of `wanted`.
fn find_key(table: &Table, wanted: &[&str]) -> Option<String> {
    let is_wanted = |key: &&String| wanted.contains(&normal_key(key).as_str());
    table.keys().find(is_wanted).cloned()
}

pub fn listing(mut table: Table) -> Result<Listing, InputError> {
    let list = find_key(&table, &["system", "systems"]).and_then(|key| table.remove(&key));
    let shared = system(String::new(), &Value::Table(table));
    if let Some(fault) = shared.fault {
        return Err(fault);
    }
    let with_shared_keys = |place: String, table: &Value| {
        let own = system(place, table);
        Listed {
            description: shared.description.clone().overridden_by(&own.description),
            ..own
        }
    };
    Ok(match list {
        None => Listing::of_one_system(vec![shared]),
        Some(Value::Array(tables)) => {
            let numbered = tables.iter().zip(1u64..);
            let systems = numbered.map(|(table, k)| with_shared_keys(format!("system {k}"), table));
            Listing::of(systems.collect())
        }
        Some(table) => Listing::of_one_system(vec![with_shared_keys(String::new(), &table)]),
    })
}

/// The keys of a system in a TOML table.
fn system(place: String, table: &Value) -> Listed {
    json_object::system(place, &to_json(table).to_string())
}

/// A note is any JSON.
pub fn note(value: &Value) -> Box<RawValue> {
    to_raw_value(&to_json(value)).expect("a JSON value can be written")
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
    let lines_before = text[..start].matches('\n').count();
    // An error at the very end is past the last line.
    let line = text.lines().nth(lines_before).unwrap_or("");
    let cause = format!(
        "{} is not TOML: {}{}",
        quoted(line),
        message_on_one_line(error),
        advice(line)
    );
    InputError::new(cause).at_line(lines_before + 1)
}

/// The toml crate gives a cause only as text, which may have several lines.
fn message_on_one_line(error: &toml::de::Error) -> String {
    error.message().replace('\n', ", ")
}

/// The likely remedy for a line that is not TOML.
fn advice(line: &str) -> &'static str {
    match line.split_once('=').map(|(_, value)| value.trim()) {
        Some(value) if value.starts_with('"') && value.contains('\\') => {
            "; put LaTeX in single quotes"
        }
        Some(value) if value.contains(['“', '‘', '„']) => "; use straight quotes",
        Some(value) if !value.starts_with(['"', '\'']) => {
            "; put expressions in quotes, as in alphabet = \"-2..2\""
        }
        None if !line.trim_start().starts_with('[') => "; start a title or a comment with #",
        _ => "",
    }
}
