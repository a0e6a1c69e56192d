//! A stream of results, as JSON lines, as summaries or as one table.

use std::io::{self, Write};

use super::Align::{Left, Right};
use super::summary::{passes, refuted};
use super::{Palette, Table, abridge, json_line, write_summary};
use crate::input::{Description, Reading};
use crate::sweep::Record;

/// How many names are looked at to size the table before its first row.
const NAMES_AHEAD: usize = 10_000;
const NAME_WIDTH: usize = 60;
const USUAL_DEFAULT_NAME: &str = "x2+2x+2_5digits_1d+2b_01234567";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Json,
    Summary,
    Table,
}

pub struct Results {
    layout: Layout,
    palette: Palette,
    table: Table,
    waiting: Vec<u8>,
}

impl Results {
    pub fn new(layout: Layout, coming: impl Iterator<Item = Description>) -> Self {
        let palette = Palette::stdout();
        #[rustfmt::skip]
        let mut table = Table::new(&[
            ("name", Left), ("outcome", Left), ("method", Left), ("digits", Right), ("bound", Right),
            ("carries", Right), ("memory", Right), ("states", Right), ("seconds", Right), ("remarks", Left),
        ], palette);
        for system in coming.take(if layout == Layout::Table {
            NAMES_AHEAD
        } else {
            0
        }) {
            let name = abridge(
                system.name.as_deref().unwrap_or(USUAL_DEFAULT_NAME),
                NAME_WIDTH,
            );
            table.make_room(&[name, "impossible".into(), "obstruction".into()]);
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
            Layout::Json => json_line(&mut self.waiting, record),
            Layout::Summary => write_summary(&mut self.waiting, record, reading, self.palette),
            Layout::Table => {
                self.table.push(row(record));
                Ok(())
            }
        }
    }

    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        if self.layout == Layout::Table {
            self.table.flush(&mut self.waiting)?;
        }
        out.write_all(&self.waiting)?;
        self.waiting.clear();
        out.flush()
    }
}

fn row(record: &Record) -> Vec<String> {
    fn cell(value: Option<impl ToString>) -> String {
        value.map_or_else(|| "-".into(), |value| value.to_string())
    }
    let passes = passes(record).filter(|_| record.passes != Some(1));
    let remarks = [
        record.reason.clone(),
        passes,
        refuted(record).filter(|_| record.reason.is_none()),
    ];
    vec![
        abridge(&record.name, NAME_WIDTH),
        record.outcome.to_string(),
        cell(record.method.as_ref()),
        cell(record.alphabet_size),
        cell(record.lower_bound.as_ref()),
        cell(record.carries),
        cell(record.memory),
        cell(record.states),
        format!("{:.3}", record.seconds),
        remarks.into_iter().flatten().collect::<Vec<_>>().join("; "),
    ]
}
