//! The header of a table, whether from CSV or a workbook, and the systems in the rows under it.

use std::cmp::Reverse;

use super::listing::Listed;
use crate::input::description::{KEYS, RESULT_KEYS, normal_key};
use crate::input::error::{InputError, quoted, unknown_key};

/// How many rows of title may stand above the header. It keeps the search for one short.
const MAX_TITLE_ROWS: usize = 50;

/// Headings that only the spreadsheets of Legerský and Svobodová have, each with our key. Their
/// other columns hold results.
const AUTHORS_HEADINGS: [(&str, &str); 2] = [
    ("ring_generator", "root"),
    ("minimal_polynomial_of_generator_omega", "ring"),
];
/// More headings that stand for one of our keys.
const OTHER_HEADINGS: [(&str, &str); 4] = [
    ("input_alphabet", "input"),
    ("kblock", "block"),
    ("k_block", "block"),
    ("block_length", "block"),
];

/// A row that may be the header.
pub struct HeaderRow {
    /// Among the rows of the table, from 0.
    pub index: usize,
    pub headings: Vec<String>,
    pub known_headings: usize,
}

#[derive(Clone)]
pub struct Header {
    /// The key of each column, or `None` for one that is passed over.
    keys: Vec<Option<&'static str>>,
    pub warnings: Vec<String>,
}

/// The key of a system or of a result that a heading names.
fn key_of(heading: &str) -> Option<&'static str> {
    let heading = normal_key(heading.trim_start_matches(['#', '\'']));
    let mut aliases = AUTHORS_HEADINGS.iter().chain(&OTHER_HEADINGS);
    if let Some((_, key)) = aliases.find(|(alias, _)| *alias == heading) {
        return Some(key);
    }
    let mut keys = KEYS.iter().chain(RESULT_KEYS).copied();
    keys.find(|key| *key == heading)
}

fn is_authors_heading(heading: &str) -> bool {
    let heading = normal_key(heading);
    AUTHORS_HEADINGS.iter().any(|(name, _)| *name == heading)
}

fn is_blank(cell: &str) -> bool {
    cell.trim().is_empty()
}

/// Of the first rows that name a base or an alphabet, the first with the most headings we know.
pub fn find(rows: impl Iterator<Item = Vec<String>>) -> Option<HeaderRow> {
    let as_header = |(index, headings): (usize, Vec<String>)| {
        let keys: Vec<_> = headings.iter().filter_map(|cell| key_of(cell)).collect();
        let names_system = keys.contains(&"base") || keys.contains(&"alphabet");
        names_system.then_some(HeaderRow {
            index,
            headings,
            known_headings: keys.len(),
        })
    };
    let top = rows.take(MAX_TITLE_ROWS + 1).enumerate();
    top.filter_map(as_header)
        .min_by_key(|row| Reverse(row.known_headings))
}

pub fn missing() -> InputError {
    InputError::new(format!(
        "found no header: one of the first {MAX_TITLE_ROWS} rows must name the columns, such as \
         name, base, alphabet"
    ))
}

impl Header {
    /// An unknown heading is an error, except in one of the authors' spreadsheets.
    pub fn new(headings: &[String]) -> Result<Self, InputError> {
        let is_authors = headings.iter().any(|heading| is_authors_heading(heading));
        let mut keys = Vec::new();
        let mut passed_over = Vec::new();
        for heading in headings {
            let key = key_of(heading);
            match key {
                Some(key) if KEYS.contains(&key) && keys.contains(&Some(key)) => {
                    let cause = format!("two columns give `{key}`; remove one");
                    return Err(InputError::new(cause).at("header"));
                }
                Some(_) => {}
                None if is_blank(heading) => {}
                None if is_authors => passed_over.push(quoted(heading)),
                None => return Err(unknown_key(heading.trim(), KEYS).at("header")),
            }
            keys.push(key);
        }
        // Cells under empty headings at the right then count as surplus, which shows a list that
        // lacks its quotes.
        while !is_authors && keys.last() == Some(&None) {
            keys.pop();
        }
        let mut warnings = Vec::new();
        if !passed_over.is_empty() {
            warnings.push(format!("ignoring the columns {}", passed_over.join(", ")));
        }
        Ok(Self { keys, warnings })
    }

    /// The key of a system that a column gives.
    pub fn system_key(&self, column: usize) -> Option<&'static str> {
        let key = (*self.keys.get(column)?)?;
        KEYS.contains(&key).then_some(key)
    }

    /// `None` for a blank row, or for the header again, as where two tables were joined.
    pub fn system(&self, place: String, cells: &[String]) -> Option<Listed> {
        let keyed_cells = || {
            let columns = self.keys.iter().zip(cells);
            columns.filter_map(|(key, cell)| Some(((*key)?, cell)))
        };
        let mut listed = Listed::at(place);
        let mut surplus = cells.iter().skip(self.keys.len());
        if surplus.any(|cell| !is_blank(cell)) {
            listed.note_fault(InputError::new(
                "the row has more cells than the header; put a list of digits in double quotes",
            ));
        } else if keyed_cells().all(|(_, cell)| is_blank(cell))
            || keyed_cells().all(|(key, cell)| key_of(cell) == Some(key))
        {
            return None;
        }
        for (key, cell) in keyed_cells() {
            if let Err(fault) = listed.description.set(key, cell) {
                listed.note_fault(fault);
            }
        }
        Some(listed)
    }
}
