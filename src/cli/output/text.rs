//! Texts, counts and times as the commands show them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::style::terminal_script;
use crate::input::read_polynomial;
use crate::search::Outcome;
use crate::system::readable_polynomial;

/// About two lines of a terminal.
const MAX_LIST_CHARS: usize = 200;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;

/// How a record spells the ring of the integers.
pub const INTEGER_RING: &str = "x - 1";

/// A user's text on one line, with nothing in it that a terminal would act on.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(is_acted_on) {
        return text.into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if is_acted_on(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown.into()
}

/// Control characters, and Unicode's separators of lines and overrides of direction.
fn is_acted_on(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text, or its start and an ellipsis if it has more than `max_chars` characters. A list is cut
/// after a whole member.
pub fn abridge(text: &str, max_chars: usize) -> String {
    if text.chars().count() <= max_chars {
        return text.into();
    }
    let dots = shown("…");
    let start: String = text
        .chars()
        .take(max_chars - dots.chars().count())
        .collect();
    match start.rsplit_once(", ") {
        Some((whole_members, _)) => format!("{whole_members}, {dots}"),
        None => format!("{start}{dots}"),
    }
}

/// For a list that has a line to itself.
pub fn abridge_list(text: &str) -> String {
    abridge(text, MAX_LIST_CHARS)
}

/// The cell of a table for a key that may not apply.
pub fn or_dash(value: Option<impl ToString>) -> String {
    match value {
        Some(value) => value.to_string(),
        None => "-".into(),
    }
}

pub fn spell_ring(root: &str, polynomial: &str) -> String {
    let polynomial = shown_polynomial(polynomial);
    let root = root.strip_suffix("+0.000000i").unwrap_or(root);
    shown(&format!("Z[ω], where ω ≈ {root} is a root of {polynomial}"))
}

/// A formula of ours, in the characters that the terminal has.
pub fn shown(formula: &str) -> String {
    terminal_script().spell(formula)
}

/// From its plain spelling.
pub fn shown_polynomial(plain: &str) -> String {
    match read_polynomial("polynomial", plain) {
        Ok(polynomial) => shown(&readable_polynomial(&polynomial)),
        Err(_) => plain.into(),
    }
}

pub fn counted(count: u64, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// As in `3 solved, 1 cycle`.
pub fn describe_outcomes(outcomes: &BTreeMap<Outcome, u64>) -> String {
    let describe = |(outcome, count)| format!("{count} {outcome}");
    let counts: Vec<String> = outcomes.iter().map(describe).collect();
    counts.join(", ")
}

/// The text, and then the outcomes after a colon if there are any.
pub fn with_outcomes(text: String, outcomes: &BTreeMap<Outcome, u64>) -> String {
    if outcomes.is_empty() {
        return text;
    }
    format!("{text}: {}", describe_outcomes(outcomes))
}

/// As in `4 results: 3 solved, 1 cycle`.
pub fn describe_results(outcomes: &BTreeMap<Outcome, u64>) -> String {
    with_outcomes(counted(outcomes.values().sum(), "result"), outcomes)
}

/// In the largest unit of which it has at least two.
pub fn describe_duration(seconds: f64) -> String {
    if seconds < 10.0 && seconds.fract() != 0.0 {
        format!("{seconds:.2} s")
    } else if seconds < 2.0 * MINUTE {
        format!("{seconds:.0} s")
    } else if seconds < 2.0 * HOUR {
        format!("{:.0} min", seconds / MINUTE)
    } else if seconds < 2.0 * DAY {
        format!("{:.1} h", seconds / HOUR)
    } else {
        format!("{:.1} days", seconds / DAY)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_shown_and_not_sent() {
        assert_eq!(printable("a\u{1b}[2J\nω"), "a\\u{1b}[2J\\nω");
    }
}
