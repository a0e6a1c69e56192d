//! A result in words.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};

use num_bigint::BigUint;

use super::{Palette, printable};
use crate::input::Reading;
use crate::search::Outcome;
use crate::sweep::Record;

/// The most characters of a digit list that a summary shows.
const LIST_WIDTH: usize = 200;

/// How many results had each outcome. Prints as `3 solved, 1 cycle`.
#[derive(Default)]
pub struct Tally(BTreeMap<Outcome, u64>);

impl Tally {
    pub fn add(&mut self, outcome: Outcome) {
        *self.0.entry(outcome).or_default() += 1;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts: Vec<_> = self
            .0
            .iter()
            .map(|(outcome, count)| format!("{count} {outcome}"))
            .collect();
        out.write_str(&counts.join(", "))
    }
}

/// The text, or its start and an ellipsis if it has more than `width` characters.
pub fn abridge(text: &str, width: usize) -> String {
    if text.chars().count() <= width {
        return text.into();
    }
    let start: String = text.chars().take(width.saturating_sub(1)).collect();
    start.rfind(", ").map_or_else(
        || format!("{start}…"),
        |comma| format!("{}, …", &start[..comma]),
    )
}

/// Writes indented `label  value` lines, with the values aligned.
pub fn write_fields(out: &mut impl Write, fields: &[(&str, String)]) -> io::Result<()> {
    let width = fields
        .iter()
        .map(|(label, _)| label.chars().count())
        .max()
        .unwrap_or(0);
    for (label, value) in fields {
        value
            .split('\n')
            .zip(std::iter::once(*label).chain(std::iter::repeat("")))
            .try_for_each(|(line, label)| writeln!(out, "  {label:width$}  {}", printable(line)))?;
    }
    Ok(())
}

/// Writes the outcome, the system as it was read, and the figures.
pub fn write_summary(
    out: &mut impl Write,
    record: &Record,
    reading: &Reading,
    palette: Palette,
) -> io::Result<()> {
    let outcome = palette.outcome(record.outcome, &record.outcome.to_string());
    let method = record
        .method
        .as_ref()
        .map_or_else(String::new, |method| format!(" ({})", printable(method)));
    writeln!(
        out,
        "{}: {outcome}{method}",
        palette.bold(&printable(&record.name))
    )?;
    let fields = system_fields(record)
        .into_iter()
        .chain([reading_field(record, reading)])
        .chain(answer_fields(record));
    write_fields(
        out,
        &fields
            .filter_map(|(label, value)| Some((label, value?)))
            .collect::<Vec<_>>(),
    )
}

type Field = (&'static str, Option<String>);

fn system_fields(record: &Record) -> Vec<Field> {
    let ring = record
        .ring
        .as_ref()
        .map(|polynomial| match (&record.root, polynomial.as_str()) {
            (_, "x - 1") => "Z".into(),
            (Some(root), _) => format!("Z[omega], where omega = {root} is a root of {polynomial}"),
            (None, _) => polynomial.clone(),
        });
    let base = record
        .base
        .as_ref()
        .map(|base| match &record.base_polynomial {
            Some(polynomial) if polynomial.contains('^') && base != "omega" => {
                format!("{base}, a root of {polynomial}")
            }
            _ => base.clone(),
        });
    let size = record
        .alphabet_size
        .zip(record.lower_bound.as_ref())
        .map(|(size, bound)| {
            let minimal = if record.minimal == Some(true) {
                ", so it is minimal"
            } else {
                ""
            };
            format!(
                "{size} digits; the paper's lower bound is {bound}{}",
                if solved(record) { minimal } else { "" }
            )
        });
    let note = record
        .note
        .as_ref()
        .map(|note| serde_json::from_str(note.get()).unwrap_or_else(|_| note.to_string()));
    vec![
        ("ring", ring),
        ("base", base),
        (
            "alphabet",
            record
                .alphabet
                .as_ref()
                .map(|digits| abridge(digits, LIST_WIDTH)),
        ),
        ("size", size),
        (
            "input",
            record
                .input
                .as_ref()
                .map(|digits| abridge(digits, LIST_WIDTH)),
        ),
        (
            "block",
            (record.block != 1).then(|| record.block.to_string()),
        ),
        (
            "anticipation",
            (record.anticipation != 0).then(|| record.anticipation.to_string()),
        ),
        ("norm", record.norm.clone()),
        ("rule", record.rule.clone()),
        ("note", note),
    ]
}

fn reading_field(record: &Record, reading: &Reading) -> Field {
    let in_note = |how: &&String| {
        record
            .note
            .as_ref()
            .is_some_and(|note| note.get().contains(*how))
    };
    let generated = reading.generated.iter().filter(|how| !in_note(how));
    let lines: Vec<&str> = reading
        .remarks
        .iter()
        .chain(generated)
        .map(String::as_str)
        .collect();
    ("read as", (!lines.is_empty()).then(|| lines.join("\n")))
}

fn answer_fields(record: &Record) -> Vec<Field> {
    let unit = if record.block > 1 { " (in blocks)" } else { "" };
    let rows = record.rows.as_ref().map(|rows| {
        let total: BigUint = rows
            .iter()
            .filter_map(|count| count.parse::<BigUint>().ok())
            .sum();
        format!(
            "{total} (by window length: {})",
            abridge(&rows.join(", "), LIST_WIDTH)
        )
    });
    let witness = record
        .witness
        .as_ref()
        .map(|digits| format!("({}) repeated", abridge(&digits.join(", "), LIST_WIDTH)));
    vec![
        ("reason", record.reason.clone()),
        ("witness", witness),
        ("carries", record.carries.map(|carries| carries.to_string())),
        (
            "memory",
            record.memory.map(|memory| format!("{memory}{unit}")),
        ),
        ("least memory", refuted(record)),
        ("states", record.states.map(|states| states.to_string())),
        ("table rows", rows),
        (
            "passes",
            passes(record).map(|passes| passes + passes_advice(record)),
        ),
        ("certificate", record.certificate.clone()),
        ("seconds", Some(format!("{:.3}", record.seconds))),
    ]
}

pub fn passes(record: &Record) -> Option<String> {
    solved(record).then(|| match record.passes {
        Some(1) => "adds in 1 pass".into(),
        Some(passes) => format!("adds in {passes} passes"),
        None => "only converts: passes over these input digits do not reach every digit".into(),
    })
}

fn passes_advice(record: &Record) -> &'static str {
    let is_our_choice = record.passes > Some(1) && record.input.as_deref() == Some("A+A");
    if is_our_choice {
        ", each on a part of A+A; to ask for one pass, list all of A+A as --input"
    } else {
        ""
    }
}

pub fn refuted(record: &Record) -> Option<String> {
    record.refuted_memory.map(|refuted| {
        let least =
            record.memory.filter(|&memory| memory == refuted + 1).map(|memory| format!(", so {memory} is least"));
        let least = least.unwrap_or_default();
        format!("memory up to {refuted} is refuted{least} (a refutation by the solver carries no certificate)")
    })
}

fn solved(record: &Record) -> bool {
    record.outcome == Outcome::Solved
}
