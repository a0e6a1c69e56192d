//! What it means for today's output to keep a released one. Keys and columns may be added, and none
//! may change.

use serde_json::{Map, Value};

use super::corrections::correct_minimal;
use crate::support::json_lines;

/// Keys that hold a time or a sentence for people. Their type must stay, but not their value.
const KEYS_THAT_MAY_VARY: [&str; 4] = ["seconds", "updated", "reason", "read_as"];

#[track_caller]
pub fn assert_keeps_json_lines(released: &str, today: &str, context: &str) {
    let mut released = Value::Array(json_lines(released));
    correct_minimal(&mut released);
    let today = Value::Array(json_lines(today));
    if let Err(difference) = keeps(&released, &today) {
        panic!("{context}: line {difference}");
    }
}

#[track_caller]
pub fn assert_keeps_csv(released: &str, today: &str, context: &str) {
    let mut released = csv_rows(released);
    correct_minimal(&mut released);
    if let Err(difference) = keeps(&released, &csv_rows(today)) {
        panic!("{context}: row {difference}");
    }
}

/// The error gives the path to the first difference.
fn keeps(released: &Value, today: &Value) -> Result<(), String> {
    match (released, today) {
        (Value::Object(released), Value::Object(today)) => keeps_keys(released, today),
        (Value::Array(released), Value::Array(today)) => keeps_items(released, today),
        _ if released == today => Ok(()),
        _ => Err(format!("was {released}, and is {today}")),
    }
}

fn keeps_keys(released: &Map<String, Value>, today: &Map<String, Value>) -> Result<(), String> {
    for (key, old) in released {
        let new = today.get(key).ok_or_else(|| format!("{key}: is gone"))?;
        let has_same_type = std::mem::discriminant(old) == std::mem::discriminant(new);
        if !(KEYS_THAT_MAY_VARY.contains(&key.as_str()) && has_same_type) {
            keeps(old, new).map_err(|difference| format!("{key}: {difference}"))?;
        }
    }
    Ok(())
}

fn keeps_items(released: &[Value], today: &[Value]) -> Result<(), String> {
    for (index, (old, new)) in released.iter().zip(today).enumerate() {
        keeps(old, new).map_err(|difference| format!("{index}: {difference}"))?;
    }
    if released.len() != today.len() {
        return Err(format!(
            "count was {}, and is {}",
            released.len(),
            today.len()
        ));
    }
    Ok(())
}

/// One object for each row, with the header's words as keys.
fn csv_rows(text: &str) -> Value {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().unwrap().clone();
    let mut rows = Vec::new();
    for row in reader.records() {
        let row = row.unwrap();
        rows.push(header.iter().zip(&row).collect::<Value>());
    }
    rows.into()
}

#[test]
fn only_added_keys_and_other_times_pass_the_comparison() {
    let released = serde_json::json!({"rows": [1, 2], "seconds": 1});
    let is_kept_by = |today: &str| keeps(&released, &serde_json::from_str(today).unwrap()).is_ok();
    assert!(is_kept_by(r#"{"rows": [1, 2], "seconds": 2, "added": 0}"#));
    assert!(!is_kept_by(r#"{"rows": [1, 3], "seconds": 1}"#));
    assert!(!is_kept_by(r#"{"rows": [1], "seconds": 1}"#));
    assert!(!is_kept_by(r#"{"rows": [1, 2], "seconds": null}"#));
    assert!(!is_kept_by(r#"{"rows": [1, 2]}"#));
}
