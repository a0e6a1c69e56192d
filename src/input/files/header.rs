//! The header of a table, whether from CSV or a workbook, and the systems in the rows under it.

use std::cmp::Reverse;

use super::listing::Listed;
use crate::input::description::{KEYS, RESULT_KEYS, normal_key};
use crate::input::error::{InputError, quoted, suggestion, unknown_key};

/// How many rows of title may stand above the header. It keeps the search for one short.
const MAX_TITLE_ROWS: usize = 50;

/// Headings that only the spreadsheets of Legerský and Svobodová have, each with our key. Their
/// other columns hold results.
const AUTHORS_HEADINGS: [(&str, &str); 6] = [
    ("ring_generator", "root"),
    ("approximate_value_of_ring_generator_omega", "root"),
    ("minimal_polynomial_of_generator_omega", "ring"),
    ("minimal_polynomial_of_omega", "ring"),
    ("phase1_method_no", "phase1"),
    ("phase2_method_no", "phase2"),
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
    is_authors: bool,
    pub warnings: Vec<String>,
}

/// The key of a system or of a result that a heading names.
fn key_of(heading: &str) -> Option<&'static str> {
    let heading = normal_key(heading.trim_start_matches(['#', '\'']));
    let mut aliases = AUTHORS_HEADINGS.iter().chain(&OTHER_HEADINGS);
    if let Some((_, key)) = aliases.find(|(alias, _)| is_alias(alias, &heading)) {
        return Some(key);
    }
    let mut keys = KEYS.iter().chain(RESULT_KEYS).copied();
    keys.find(|key| *key == heading)
}

fn is_authors_heading(heading: &str) -> bool {
    let heading = normal_key(heading);
    AUTHORS_HEADINGS
        .iter()
        .any(|(name, _)| is_alias(name, &heading))
}

/// The authors' sheets vary in where they put spaces and full stops.
fn is_alias(alias: &str, heading: &str) -> bool {
    let is_letter = |c: &char| !"_.".contains(*c);
    let letters = alias.chars().filter(is_letter);
    letters.eq(heading.chars().filter(is_letter))
}

/// An apostrophe keeps a spreadsheet from taking `-2..2` for a formula. Two may be quotes.
pub fn without_apostrophe(cell: &str) -> &str {
    match cell.strip_prefix('\'') {
        Some(rest) if rest.len() > 1 && rest.ends_with('\'') && !rest.starts_with('\'') => {
            &rest[..rest.len() - 1]
        }
        Some(rest) => rest,
        None => cell,
    }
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
    /// An unknown heading is passed over with a warning, unless it looks like a misspelt key.
    pub fn new(headings: &[String]) -> Result<Self, InputError> {
        let is_authors = headings.iter().any(|heading| is_authors_heading(heading));
        let is_of_method_number = |key| {
            headings
                .iter()
                .any(|it| is_authors_heading(it) && key_of(it) == Some(key))
        };
        let mut keys = Vec::new();
        let mut passed_over = Vec::new();
        for heading in headings {
            let mut key = key_of(heading);
            let is_repeated = key.is_some_and(|key| KEYS.contains(&key)) && keys.contains(&key);
            match key {
                // The authors' `Phase 1` says how that phase ended, and a second `base` gives a
                // value.
                Some(name)
                    if is_authors
                        && (is_repeated
                            || (is_of_method_number(name) && !is_authors_heading(heading))) =>
                {
                    key = None
                }
                Some(name) if is_repeated => {
                    let cause = format!("two columns give `{name}`; remove one");
                    return Err(InputError::new(cause).at("header"));
                }
                None if !is_authors && suggestion(&normal_key(heading), KEYS).is_some() => {
                    return Err(unknown_key(heading.trim(), KEYS).at("header"));
                }
                _ => {}
            }
            if key.is_none() && !is_blank(heading) {
                passed_over.push(quoted(heading));
            }
            keys.push(key);
        }
        // Cells under empty headings at the right then count as surplus, which shows a list that
        // lacks its quotes.
        if !is_authors {
            keys.truncate(
                headings
                    .iter()
                    .rposition(|it| !is_blank(it))
                    .map_or(0, |last| last + 1),
            );
        }
        let mut warnings = Vec::new();
        if !passed_over.is_empty() {
            warnings.push(format!("ignoring the columns {}", passed_over.join(", ")));
        }
        Ok(Self {
            keys,
            is_authors,
            warnings,
        })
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
        } else if self.has_spilled_list(cells) {
            listed.note_fault(InputError::new(
                "a list of digits runs on into the next column; put it in double quotes",
            ));
        } else if keyed_cells().all(|(_, cell)| is_blank(cell))
            || keyed_cells().all(|(key, cell)| key_of(cell) == Some(key))
        {
            return None;
        }
        for (key, cell) in keyed_cells() {
            if let Err(fault) = listed.description.set(key, self.value(key, cell)) {
                listed.note_fault(fault);
            }
        }
        Some(listed)
    }

    /// Whether a lone number stands for the digits, before a cell that is passed over.
    fn has_spilled_list(&self, cells: &[String]) -> bool {
        let mut neighbours = self.keys.windows(2).zip(cells.windows(2));
        neighbours.any(|(keys, cells)| {
            matches!(keys, [Some("alphabet" | "input"), None])
                && cells[0].parse::<i64>().is_ok()
                && !is_blank(&cells[1])
        })
    }

    fn value<'a>(&self, key: &str, cell: &'a str) -> &'a str {
        match key {
            // Such as `OK` or `x`, for how the phase ended.
            "phase1" | "phase2"
                if self.is_authors && !cell.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                ""
            }
            _ => cell,
        }
    }
}
