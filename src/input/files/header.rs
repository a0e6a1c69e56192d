//! The header of a table, whether from CSV or a workbook, and the systems in the rows under it.

use super::Listed;
use crate::input::InputError;
use crate::input::description::{KEYS, RESULT_KEYS, normal_key};
use crate::input::error::{quoted, unknown_key};

/// How many rows of title may stand above the header.
pub const MAX_TITLE_ROWS: usize = 50;

/// Headings that only the spreadsheets of Legerský and Svobodová have. Their other columns hold results.
const AUTHORS_HEADINGS: [(&str, &str); 2] = [
    ("ring_generator", "root"),
    ("minimal_polynomial_of_generator_omega", "ring"),
];
const OTHER_HEADINGS: [(&str, &str); 4] = [
    ("input_alphabet", "input"),
    ("kblock", "block"),
    ("k_block", "block"),
    ("block_length", "block"),
];

#[derive(Clone)]
pub struct Header {
    /// The key of each column, or `None` for one that is passed over.
    keys: Vec<Option<&'static str>>,
    pub warnings: Vec<String>,
}

fn key_of(heading: &str) -> Option<&'static str> {
    let heading = normal_key(heading.trim_start_matches(['#', '\'']));
    let alias = AUTHORS_HEADINGS
        .iter()
        .chain(&OTHER_HEADINGS)
        .find(|(name, _)| *name == heading);
    alias.map(|(_, key)| *key).or_else(|| {
        KEYS.iter()
            .chain(RESULT_KEYS)
            .copied()
            .find(|key| *key == heading)
    })
}

/// The index of the first row that looks most like a header, and how many of its headings we know.
pub fn find(rows: &[Vec<String>]) -> Option<(usize, usize)> {
    let score = |cells: &Vec<String>| {
        let keys: Vec<_> = cells.iter().filter_map(|cell| key_of(cell)).collect();
        if keys.contains(&"base") || keys.contains(&"alphabet") {
            keys.len()
        } else {
            0
        }
    };
    let scores = rows.iter().take(MAX_TITLE_ROWS + 1).map(score).enumerate();
    scores
        .filter(|&(_, score)| score > 0)
        .min_by_key(|&(_, score)| std::cmp::Reverse(score))
}

pub fn missing() -> InputError {
    InputError::new(format!(
        "found no header: one of the first {MAX_TITLE_ROWS} rows must name the columns, such as name, base, alphabet"
    ))
}

impl Header {
    pub fn new(headings: &[String]) -> Result<Self, InputError> {
        let is_authors = |heading: &String| {
            AUTHORS_HEADINGS
                .iter()
                .any(|(name, _)| *name == normal_key(heading))
        };
        let lenient = headings.iter().any(is_authors);
        let mut keys = Vec::new();
        let mut passed_over = Vec::new();
        for heading in headings {
            let key = key_of(heading);
            match key {
                Some(key) if KEYS.contains(&key) && keys.contains(&Some(key)) => {
                    return Err(InputError::new(format!(
                        "two columns give `{key}`; remove one"
                    )));
                }
                None if heading.trim().is_empty() => {}
                None if lenient => passed_over.push(quoted(heading)),
                None => return Err(unknown_key(heading.trim(), KEYS)),
                Some(_) => {}
            }
            keys.push(key);
        }
        if !lenient {
            // Cells under empty headings at the right then count as surplus, which shows a list that lacks its quotes.
            keys.truncate(
                keys.iter()
                    .rposition(Option::is_some)
                    .map_or(0, |last| last + 1),
            );
        }
        let warning = (!passed_over.is_empty())
            .then(|| format!("ignoring the columns {}", passed_over.join(", ")));
        Ok(Self {
            keys,
            warnings: warning.into_iter().collect(),
        })
    }

    pub fn key(&self, column: usize) -> Option<&'static str> {
        self.keys
            .get(column)
            .copied()
            .flatten()
            .filter(|key| KEYS.contains(key))
    }

    /// `None` for a blank row, or for the header again, as where two tables were joined.
    pub fn system(&self, place: String, cells: &[String]) -> Option<Listed> {
        let blank = |cell: &String| cell.trim().is_empty();
        let mut known = cells
            .iter()
            .zip(&self.keys)
            .filter(|(_, key)| key.is_some());
        let surplus = !cells.iter().skip(self.keys.len()).all(blank);
        if !surplus
            && (known.clone().all(|(cell, _)| blank(cell))
                || known.all(|(cell, key)| key_of(cell) == *key))
        {
            return None;
        }
        let mut listed = Listed::new(place);
        if surplus {
            let cause =
                "the row has more cells than the header; put a list of digits in double quotes";
            listed.record(Err(InputError::new(cause)));
        }
        for (cell, key) in cells.iter().zip(&self.keys) {
            let outcome = key.map_or(Ok(()), |key| listed.description.set(key, cell));
            listed.record(outcome);
        }
        Some(listed)
    }
}
