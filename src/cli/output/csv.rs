//! Results as CSV, with a column for every key. A spreadsheet shows it as plain text, and `solve`
//! reads it back.

use std::io::{self, Write};

use crate::input::{KEYS, RESULT_KEYS};
use crate::search::Outcome;
use crate::sweep::Record;

pub fn write_csv_header(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{},{}", KEYS.join(","), RESULT_KEYS.join(","))
}

pub fn write_csv_row(out: &mut impl Write, record: &Record) -> io::Result<()> {
    let mut cells = Vec::new();
    for (key, json) in record.json_values() {
        // A rejected line keeps its keys as they were typed.
        let is_users_text = record.outcome == Outcome::Rejected
            || !record.has_system()
            || matches!(key, "name" | "note" | "worker" | "worker_version");
        let text = plain_text(key, json);
        let is_irrational = text.contains("omega")
            || (key.starts_with("readable") && text.contains(char::is_alphabetic))
            || text.contains(['√', '∛']);
        let text = without_formula(text, is_users_text, is_irrational);
        cells.push(quoted_if_needed(text));
    }
    writeln!(out, "{}", cells.join(","))
}

/// Numbers stay as they were written, since a bound can pass 64 bits.
fn plain_text(key: &str, json: String) -> String {
    if json == "null" {
        return String::new();
    }
    // This fails only for a note that holds half of a surrogate pair, which then stays JSON.
    if json.starts_with('"')
        && let Ok(text) = serde_json::from_str(&json)
    {
        return text;
    }
    if json.starts_with('[')
        && key != "note"
        && let Ok(list) = serde_json::from_str::<Vec<String>>(&json)
    {
        return list.join(", ");
    }
    json
}

/// A user's text gets an apostrophe, which the reader of lists strips. Our own spellings stay
/// readable by any program: the only one that is a valid formula is a single irrational number, and
/// that gets brackets.
fn without_formula(text: String, is_users_text: bool, is_irrational: bool) -> String {
    let starts_like_formula = text.trim_start().starts_with(['=', '+', '-', '@'])
        || text.starts_with(['\t', '\r', '\''])
        || text.trim_start().starts_with('#');
    if !starts_like_formula {
        text
    } else if is_users_text {
        format!("'{text}")
    } else if is_irrational && !text.contains(',') {
        format!("({text})")
    } else {
        text
    }
}

/// Semicolons and tabs count too, since some spreadsheets split at those.
fn quoted_if_needed(text: String) -> String {
    if text.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
