//! The results of `solve`, as JSON lines, as summaries or as one table.

use std::io::{self, Write};

use super::streams::json_line;
use super::style::Palette;
use super::summary::{
    describe_anticipation_used, describe_passes, describe_refuted_memory, write_summary,
};
use super::text::{abridge, or_dash};
use super::text_table::{Align, OUTCOME_HEADING, TextTable};
use crate::input::Reading;
use crate::sweep::Record;

/// How many names are looked at to size the table, so that its first row need not wait for a pass
/// over a long list.
const NAMES_AHEAD: usize = 10_000;
/// Leaves room on the line for the figures.
const MAX_NAME_CHARS: usize = 60;

/// What the first three columns make room for before any result is known.
const USUAL_DEFAULT_NAME: &str = "x2+2x+2_5digits_1d+2b_01234567";
const LONGEST_OUTCOME: &str = "impossible";
const LONGEST_METHOD: &str = "obstruction";

const HEADINGS: [(&str, Align); 12] = [
    ("name", Align::Left),
    (OUTCOME_HEADING, Align::Left),
    ("method", Align::Left),
    ("digits", Align::Right),
    ("bound", Align::Right),
    ("carries", Align::Right),
    ("memory", Align::Right),
    ("states", Align::Right),
    ("locality", Align::Right),
    ("anticipation", Align::Right),
    ("seconds", Align::Right),
    ("remarks", Align::Left),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SolveLayout {
    Json,
    Summary,
    Table,
}

/// Results wait until `flush`, so that many of them take one write.
pub struct SolvePrinter {
    layout: SolveLayout,
    palette: Palette,
    table: TextTable,
    waiting: Vec<u8>,
}

impl SolvePrinter {
    /// `names` are those that the systems to come were given.
    pub fn new(layout: SolveLayout, names: impl Iterator<Item = Option<String>>) -> Self {
        let palette = Palette::stdout();
        let mut table = TextTable::new(&HEADINGS, palette);
        if layout == SolveLayout::Table {
            for name in names.take(NAMES_AHEAD) {
                let name = name.as_deref().unwrap_or(USUAL_DEFAULT_NAME);
                let name = abridge(name, MAX_NAME_CHARS);
                table.make_room(&[name, LONGEST_OUTCOME.into(), LONGEST_METHOD.into()]);
            }
        }
        Self {
            layout,
            palette,
            table,
            waiting: Vec::new(),
        }
    }

    pub fn push(&mut self, record: &Record, reading: &Reading) -> io::Result<()> {
        match self.layout {
            SolveLayout::Json => json_line(&mut self.waiting, record)?,
            SolveLayout::Summary => {
                write_summary(&mut self.waiting, record, reading, self.palette)?
            }
            SolveLayout::Table => self.table.push(row(record), Some(record.outcome)),
        }
        Ok(())
    }

    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        if self.layout == SolveLayout::Table {
            self.table.flush(&mut self.waiting)?;
        }
        out.write_all(&self.waiting)?;
        self.waiting.clear();
        out.flush()
    }
}

fn row(record: &Record) -> [String; HEADINGS.len()] {
    [
        abridge(&record.name, MAX_NAME_CHARS),
        record.outcome.to_string(),
        or_dash(record.method.as_ref()),
        or_dash(record.alphabet_size),
        or_dash(record.lower_bound.as_ref()),
        or_dash(record.carries),
        or_dash(record.memory),
        or_dash(record.states),
        or_dash(record.locality),
        record.anticipation.to_string(),
        format!("{:.3}", record.seconds),
        remarks(record),
    ]
}

fn remarks(record: &Record) -> String {
    let mut remarks = Vec::from_iter(record.scope_in_words());
    remarks.extend(record.reason.clone());
    remarks.extend(describe_anticipation_used(record));
    if record.passes != Some(1) {
        remarks.extend(describe_passes(record));
    }
    if record.reason.is_none() {
        remarks.extend(describe_refuted_memory(record));
    }
    remarks.join("; ")
}
