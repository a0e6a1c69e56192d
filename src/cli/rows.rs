//! Results as rows of a table or of CSV.

use std::io::{self, Write};

use super::output::{Align, Palette, Table, abridge};
use crate::search::Outcome;
use crate::store::Standing;
use crate::sweep::Record;

/// Rows wait for this many others, so that columns fit without holding a large store in memory.
const TABLE_PAGE: usize = 5000;
const DIGITS_WIDTH: usize = 44;

type Column = (&'static str, Align, fn(&Record) -> String);

fn text(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "-".into(), |value| value.to_string())
}

const NAME: Column = ("name", Align::Left, |record| record.name.clone());
const POLYNOMIAL: Column = ("polynomial", Align::Left, |record| {
    text(record.base_polynomial.as_ref())
});
const RING: Column = ("ring", Align::Left, |record| {
    text(
        record
            .ring
            .as_ref()
            .map(|ring| if ring == "x - 1" { "Z" } else { ring }),
    )
});
const BASE: Column = ("base", Align::Left, |record| {
    abridge(&text(record.base.as_ref()), DIGITS_WIDTH)
});
const ALPHABET: Column = ("alphabet", Align::Left, |record| {
    abridge(&text(record.alphabet.as_ref()), DIGITS_WIDTH)
});
const SIZE: Column = ("size", Align::Right, |record| text(record.alphabet_size));
const BOUND: Column = ("bound", Align::Right, |record| {
    text(record.lower_bound.as_ref())
});
const BLOCK: Column = ("block", Align::Right, |record| record.block.to_string());
const METHOD: Column = ("method", Align::Left, |record| text(record.method.as_ref()));
const MEMORY: Column = ("memory", Align::Right, |record| text(record.memory));
const STATES: Column = ("states", Align::Right, |record| text(record.states));
const OUTCOME: Column = ("outcome", Align::Left, |record| record.outcome.to_string());
const STANDING: Column = ("best", Align::Left, |record| {
    Standing::of(record).to_string()
});

/// What sets a system apart from plain addition in one pass.
const REMARKS: Column = ("remarks", Align::Left, |record| {
    let remarks = [
        (record.anticipation > 0).then(|| format!("anticipation {}", record.anticipation)),
        record
            .passes
            .filter(|&passes| passes > 1)
            .map(|passes| format!("{passes} passes")),
        (record.memory.is_some() && record.passes.is_none()).then(|| "only converts".into()),
        record
            .reason
            .as_ref()
            .filter(|_| record.base_polynomial.is_none())
            .map(|reason| abridge(reason, 80)),
    ];
    remarks.into_iter().flatten().collect::<Vec<_>>().join(", ")
});

pub struct ResultTable {
    table: Table,
    columns: &'static [Column],
    rows: usize,
}

impl ResultTable {
    pub fn all(palette: Palette) -> Self {
        Self::new(
            &[
                NAME, RING, BASE, ALPHABET, SIZE, BOUND, BLOCK, OUTCOME, METHOD, MEMORY, STATES,
                REMARKS,
            ],
            palette,
        )
    }

    pub fn best(palette: Palette) -> Self {
        Self::new(
            &[
                POLYNOMIAL, STANDING, SIZE, BOUND, RING, BASE, ALPHABET, BLOCK, OUTCOME, MEMORY,
                REMARKS,
            ],
            palette,
        )
    }

    pub fn successes(palette: Palette) -> Self {
        Self::new(
            &[RING, BASE, ALPHABET, SIZE, BOUND, BLOCK, MEMORY, REMARKS],
            palette,
        )
    }

    fn new(columns: &'static [Column], palette: Palette) -> Self {
        let headings: Vec<_> = columns
            .iter()
            .map(|&(heading, align, _)| (heading, align))
            .collect();
        Self {
            table: Table::new(&headings, palette),
            columns,
            rows: 0,
        }
    }

    pub fn push(&mut self, record: &Record, out: &mut impl Write) -> io::Result<()> {
        self.table.push(
            self.columns
                .iter()
                .map(|(_, _, cell)| cell(record))
                .collect(),
        );
        self.rows += 1;
        if self.rows.is_multiple_of(TABLE_PAGE) {
            self.table.flush(out)
        } else {
            Ok(())
        }
    }

    pub fn finish(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.table.flush(out)
    }
}

/// The columns are the keys of a result, in their order.
pub fn write_csv_header(out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        [crate::input::KEYS, crate::input::RESULT_KEYS]
            .concat()
            .join(",")
    )
}

pub fn write_csv_row(out: &mut impl Write, record: &Record) -> io::Result<()> {
    let cells = record
        .json_values()
        .into_iter()
        .map(|(key, value)| csv_cell(key, &value, record.outcome == Outcome::Rejected));
    writeln!(out, "{}", cells.collect::<Vec<_>>().join(","))
}

fn csv_cell(key: &str, json: &str, is_rejected: bool) -> String {
    let mut cell = match json.as_bytes().first() {
        Some(b'n') => String::new(),
        Some(b'"') => serde_json::from_str(json).unwrap_or_default(),
        Some(b'[') if key != "note" => serde_json::from_str::<Vec<String>>(json)
            .map_or_else(|_| json.into(), |list| list.join(", ")),
        _ => json.into(),
    };
    // A spreadsheet takes such a cell for a formula. Our own spellings stay readable by any program: the only one that
    // is a valid formula is a single element in omega. Users' text gets an apostrophe, which the reader of lists strips.
    let is_formula =
        cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r', '\'']);
    if is_formula && (is_rejected || matches!(key, "name" | "note")) {
        cell.insert(0, '\'');
    } else if is_formula && cell.contains("omega") && !cell.contains(',') {
        cell = format!("({cell})");
    }
    if cell.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}
