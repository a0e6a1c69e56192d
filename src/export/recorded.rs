//! From a recorded result back to its system, and to the command that finds it again.

use super::escape::shell_word;
use crate::input::{Description, Setting, flag_name};
use crate::search::Outcome;
use crate::sweep::Record;
use crate::system::{BaseKind, System};

/// A command allows this many times the recorded time, for a slower machine.
const TIME_MARGIN: f64 = 4.0;
/// Up to this recorded time, the default limit of 60 s leaves that margin.
const SECONDS_WITHIN_DEFAULT: f64 = 15.0;

/// The base and the alphabet of a result. Blocks and input digits are left out, since they are slow
/// to build. `None` if it was rejected, or if a store from elsewhere holds keys that do not read.
pub fn system_of(record: &Record) -> Option<System> {
    if record.outcome == Outcome::Rejected || !record.has_system() {
        return None;
    }
    let description = Description {
        ring: record.ring.clone(),
        root: record.root.clone(),
        base: record.base.clone(),
        alphabet: record.alphabet.clone(),
        ..Description::default()
    };
    Some(description.job().ok()?.system)
}

/// The command in pieces, to be joined by spaces. `base_kind` is that of the record.
pub fn command_words(record: &Record, base_kind: Option<BaseKind>) -> Vec<String> {
    let mut words = vec!["paradd solve".to_string()];
    let mut switches = Vec::new();
    for (key, setting) in needed_keys(record, base_kind).settings() {
        let flag = flag_name(key);
        match setting {
            Setting::Text(text) => words.push(format!("--{flag} {}", shell_word(&text))),
            Setting::Switch(true) => switches.push(format!("--{flag}")),
            Setting::Switch(false) => {}
        }
    }
    if record.seconds > SECONDS_WITHIN_DEFAULT {
        words.push(format!("--time-limit {:.0}", TIME_MARGIN * record.seconds));
    }
    words.extend(switches);
    words
}

/// The keys of the system, less its labels and those that only spell out a default.
fn needed_keys(record: &Record, base_kind: Option<BaseKind>) -> Description {
    let mut keys = record.description();
    keys.name = None;
    keys.note = None;
    if keys.ring.as_deref() == Some("x - 1") {
        keys.ring = None;
        keys.root = None;
    }
    keys.input.take_if(|input| input == "A+A");
    keys.block.take_if(|block| *block == 1);
    keys.anticipation
        .take_if(|_| record.has_no_anticipation_by_default(base_kind));
    keys
}
