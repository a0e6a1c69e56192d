//! From a recorded result back to its system, and to the command that finds it again.

use super::escape::shell_word;
use crate::input::Description;
use crate::search::Outcome;
use crate::sweep::Record;
use crate::system::System;

/// The base and the alphabet of a result. Blocks and input digits are left out, since they are slow to build.
pub fn system_of(record: &Record) -> Option<System> {
    if record.outcome == Outcome::Rejected {
        return None;
    }
    let Record {
        ring,
        root,
        base,
        alphabet,
        ..
    } = record.clone();
    Description {
        ring,
        root,
        base,
        alphabet,
        ..Description::default()
    }
    .job()
    .ok()
    .map(|job| job.system)
}

/// The command in pieces, to be joined by spaces.
pub fn command_words(record: &Record) -> Vec<String> {
    let unless = |default: usize, number: usize| (number != default).then(|| number.to_string());
    let has_ring = record.ring.as_deref() != Some("x - 1");
    let flags = [
        ("ring", record.ring.clone().filter(|_| has_ring)),
        ("root", record.root.clone().filter(|_| has_ring)),
        ("base", record.base.clone()),
        ("alphabet", record.alphabet.clone()),
        ("input", record.input.clone().filter(|input| input != "A+A")),
        ("block", unless(1, record.block)),
        ("anticipation", unless(0, record.anticipation)),
        ("phase1", record.phase1.clone()),
        ("phase2", record.phase2.clone()),
        ("norm", record.norm.clone()),
        ("rule", record.rule.clone()),
        ("seed", record.seed.map(|seed| seed.to_string())),
        // Room for a slower machine, where the default limit leaves little.
        (
            "time-limit",
            (record.seconds > 15.0).then(|| format!("{:.0}", 4.0 * record.seconds)),
        ),
    ];
    let words = flags
        .into_iter()
        .filter_map(|(flag, value)| Some(format!("--{flag} {}", shell_word(&value?))));
    let least_memory = (record.least_memory == Some(true)).then(|| "--least-memory".into());
    std::iter::once("paradd solve".into())
        .chain(words)
        .chain(least_memory)
        .collect()
}
