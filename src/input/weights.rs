//! Weight functions as Legerský and Svobodová's program saves them, also after a trip through a spreadsheet.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::text::MAX_FILE_BYTES;
use super::{InputError, parse_element, read_text};
use crate::algebra::{Element, Ring};

const HEADER: &str = "`w_j; w_j-1; ...; weight coefficient`";

pub struct WeightRow {
    pub line: u64,
    /// Most significant digit first.
    pub window: Vec<Element>,
    pub carry: Element,
}

/// The rows of a file, one at a time.
pub struct WeightRows<'a> {
    lines: std::iter::Zip<std::ops::RangeFrom<u64>, std::io::Lines<Box<dyn BufRead>>>,
    ring: &'a Ring,
    separator: char,
    /// How many cells precede the carry.
    columns: usize,
    known: FxHashMap<String, Element>,
}

fn cells(line: &str, separator: char) -> Vec<&str> {
    line.split(separator)
        .map(|cell| cell.trim().trim_matches('"').trim())
        .collect()
}

impl<'a> WeightRows<'a> {
    /// Reads up to the header. A file too large to decode at once is streamed, and must be UTF-8.
    pub fn open(path: &Path, ring: &'a Ring) -> Result<Self, InputError> {
        let failed = |why: &dyn std::fmt::Display| InputError::new(why).at(path.display());
        let source: Box<dyn BufRead> = match path
            .metadata()
            .is_ok_and(|file| file.len() > MAX_FILE_BYTES)
        {
            true => Box::new(BufReader::new(
                File::open(path).map_err(|error| failed(&error))?,
            )),
            false => Box::new(Cursor::new(read_text(path)?)),
        };
        let mut lines = (1..).zip(source.lines());
        while let Some((_, line)) = lines.next() {
            let line = line.map_err(|error| failed(&error))?.to_lowercase();
            for separator in [';', ',', '\t'] {
                let cells = cells(line.trim_start_matches('\u{feff}'), separator);
                match cells
                    .iter()
                    .position(|cell| ["weight coefficient", "output digit"].contains(cell))
                {
                    Some(columns)
                        if cells[0] == "w_j" && cells[columns] == "weight coefficient" =>
                    {
                        return Ok(Self {
                            lines,
                            ring,
                            separator,
                            columns,
                            known: FxHashMap::default(),
                        });
                    }
                    Some(columns @ 1..) if cells[columns] == "output digit" => {
                        return Err(failed(&format!(
                            "this is a local conversion; a weight function starts {HEADER}"
                        )));
                    }
                    _ => {}
                }
            }
        }
        Err(failed(&format!(
            "no line is the header of a weight function, {HEADER}"
        )))
    }

    fn element(&mut self, cell: &str) -> Result<Element, InputError> {
        if let Some(element) = self.known.get(cell) {
            return Ok(element.clone());
        }
        let element = parse_element(cell, self.ring)?;
        self.known.insert(cell.into(), element.clone());
        Ok(element)
    }

    /// `None` for a blank line.
    fn row(&mut self, line: u64, text: &str) -> Result<Option<WeightRow>, InputError> {
        let cells = cells(text, self.separator);
        let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else {
            return Ok(None);
        };
        if last != self.columns {
            let column = self.columns + 1;
            return Err(InputError::new(format!(
                "the row ends in column {}, but the carry belongs in column {column}",
                last + 1
            )));
        }
        let length = cells[..last]
            .iter()
            .take_while(|cell| !cell.is_empty())
            .count();
        if length == 0 || cells[length..last].iter().any(|cell| !cell.is_empty()) {
            return Err(InputError::new(format!(
                "column {} is blank, but only the end of a window may be",
                length + 1
            )));
        }
        let window = cells[..length]
            .iter()
            .map(|cell| self.element(cell))
            .collect::<Result<_, _>>()?;
        Ok(Some(WeightRow {
            line,
            window,
            carry: self.element(cells[last])?,
        }))
    }
}

impl Iterator for WeightRows<'_> {
    type Item = Result<WeightRow, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (line, text) = self.lines.next()?;
            let row = text
                .map_err(InputError::new)
                .and_then(|text| self.row(line, &text));
            if let Some(row) = row.transpose() {
                return Some(row.map_err(|error| error.at(format_args!("line {line}"))));
            }
        }
    }
}
