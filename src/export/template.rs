//! Filling the files beside the sources that hold the fixed text of a format.

use std::fmt::Display;

/// Replaces each key by its value, in the order given. A user's text must come last, so that a key
/// inside it stays as it is.
pub fn fill(template: &str, values: &[(&str, &dyn Display)]) -> String {
    let mut text = template.to_string();
    for (key, value) in values {
        text = text.replace(key, &value.to_string());
    }
    text
}

/// The text before and after a marker. What goes between them can then be streamed.
pub fn split_at<'a>(template: &'a str, marker: &str) -> (&'a str, &'a str) {
    let parts = template.split_once(marker);
    parts.expect("a template holds its markers")
}

/// Keeps the lines that start with the marker only if the condition holds, and then without it.
pub fn with_lines_if(template: &str, marker: &str, condition: bool) -> String {
    let kept = |line| match str::strip_prefix(line, marker) {
        Some(rest) => condition.then_some(rest),
        None => Some(line),
    };
    template.split_inclusive('\n').filter_map(kept).collect()
}
