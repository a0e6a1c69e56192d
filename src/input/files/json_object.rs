//! One system as a JSON object.

use std::borrow::Cow;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::listing::Listed;
use crate::id::set_if_clear;
use crate::input::description::{Description, KEYS, normal_key};
use crate::input::error::InputError;

impl Description {
    /// Reads one JSON object: a line of a list, or a result.
    pub fn from_json(object: &str) -> Result<Self, InputError> {
        let listed = system(String::new(), object);
        match listed.fault {
            Some(fault) => Err(fault),
            None => Ok(listed.description),
        }
    }
}

pub fn system(place: String, object: &str) -> Listed {
    let object = &*without_nan(object);
    let entries = match entries(object) {
        Ok(entries) => entries,
        Err(error) => return Listed::faulty(place, not_an_object(&error)),
    };
    let mut listed = Listed::at(place);
    let mut is_given = [false; KEYS.len()];
    for (mut key, value) in entries {
        if !KEYS.contains(&key.as_str()) {
            key = normal_key(&key);
        }
        let outcome = match KEYS.iter().position(|known| *known == key) {
            Some(index) if set_if_clear(&mut is_given[index]) => {
                set(&mut listed.description, &key, value.get())
            }
            Some(_) => Err(InputError::new("the key is given twice").at(&key)),
            // A key of a result is passed over and any other is refused, whatever its value.
            None => listed.description.set(&key, ""),
        };
        if let Err(fault) = outcome {
            listed.note_fault(fault);
        }
    }
    listed
}

/// Python writes a missing value as `NaN`, which is not JSON.
pub fn without_nan(json: &str) -> Cow<'_, str> {
    if !json.contains("NaN") {
        return json.into();
    }
    let mut mended = String::with_capacity(json.len());
    let (mut is_in_string, mut is_escaped) = (false, false);
    for c in json.chars() {
        is_in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        mended.push(c);
        if !is_in_string && mended.ends_with("NaN") {
            mended.replace_range(mended.len() - "NaN".len().., "null");
        }
    }
    mended.into()
}

/// An object on a line of a list is on its own line 1, which would mislead. serde_json gives the
/// cause only as text with the position in it, so that text is edited here.
fn not_an_object(error: &serde_json::Error) -> InputError {
    let cause = error.to_string().replace(" at line 1 column", " at column");
    InputError::new(format!("not a JSON object: {cause}"))
}

fn set(description: &mut Description, key: &str, json: &str) -> Result<(), InputError> {
    if key == "note" && json != "null" {
        // In JSON a line end can only be white space, and a result must stay on one line.
        let note = RawValue::from_string(json.replace(['\n', '\r'], " "));
        description.note = Some(note.expect("it was read as JSON"));
        return Ok(());
    }
    let text = if json.starts_with('[') && matches!(key, "alphabet" | "input") {
        digit_list(json)
    } else {
        scalar(json)
    };
    description.set(key, &text.map_err(|error| error.at(key))?)
}

/// An array of digits, as one text with commas.
fn digit_list(json: &str) -> Result<Cow<'_, str>, InputError> {
    let items: Vec<&RawValue> = serde_json::from_str(json).map_err(InputError::new)?;
    if items.is_empty() {
        return Err(InputError::new("the list is empty"));
    }
    let digits = items.iter().map(|item| scalar(item.get()));
    let digits: Vec<_> = digits.collect::<Result<_, _>>()?;
    Ok(digits.join(", ").into())
}

/// Numbers keep their text, since they may pass 64 bits.
fn scalar(json: &str) -> Result<Cow<'_, str>, InputError> {
    match json.as_bytes() {
        [b'"', inside @ .., b'"'] if !inside.contains(&b'\\') => Ok(json[1..json.len() - 1].into()),
        [b'"', ..] => {
            let text: String = serde_json::from_str(json).map_err(InputError::new)?;
            Ok(text.into())
        }
        [b'[' | b'{', ..] => Err(InputError::new(
            "expected text such as \"omega - 1\" or a number, not a list or table",
        )),
        b"null" => Ok("".into()),
        _ => Ok(json.into()),
    }
}

/// An object's entries in order, with repeated keys kept.
pub fn entries(object: &str) -> serde_json::Result<Vec<(String, &RawValue)>> {
    let mut reader = serde_json::Deserializer::from_str(object);
    let entries = reader.deserialize_map(EntriesVisitor)?;
    reader.end()?;
    Ok(entries)
}

struct EntriesVisitor;

impl<'a> Visitor<'a> for EntriesVisitor {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("a system in braces")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry()? {
            entries.push(entry);
        }
        Ok(entries)
    }
}
