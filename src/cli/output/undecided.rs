//! An `undecided` as a short list: why the search ended, what it ruled out, and what to try next.

use super::fields::Fields;
use crate::budget::LimitKind;
use crate::search::clauses_of_reason;
use crate::sweep::Record;
use crate::system::Anticipation;

/// The searches lengthen their turns threefold, so a little more time seldom helps.
const TIME_FACTOR: f64 = 10.0;

pub fn push_undecided(record: &Record, fields: &mut Fields) {
    let reason = record.reason.as_deref().unwrap_or("");
    match clauses_of_reason(reason) {
        Some(clauses) => {
            let (limits, tried): (Vec<_>, Vec<_>) =
                clauses.partition(|it| it.ends_with("limit was reached"));
            fields.push_lines("stopped", &limits);
            fields.push_lines("ruled out", &tried);
        }
        None => fields.push("reason", reason),
    }
    let flags = flags_to_try(record);
    fields.push_lines(
        "try next",
        &Vec::from_iter(flags.iter().map(String::as_str)),
    );
}

fn flags_to_try(record: &Record) -> Vec<String> {
    let mut flags = Vec::from_iter(record.cut_short_by.map(|limit| match limit {
        LimitKind::Time => format!(
            "--time-limit {:.0}",
            (TIME_FACTOR * record.seconds).max(1.0)
        ),
        LimitKind::Steps => "a higher --step-limit".into(),
        LimitKind::Memory => "a higher --memory-limit".into(),
    }));
    if record.phase1.is_some() || record.phase2.is_some() {
        flags.push("no --phase1 and no --phase2, which lets every technique run".into());
    } else if record.anticipation != Anticipation::Any {
        flags.push("--anticipation any, which allows more adders and looks for a barrier".into());
    } else if record.block == 1 {
        flags.push("`paradd smallest`, which finds an alphabet that does add".into());
    }
    flags
}
