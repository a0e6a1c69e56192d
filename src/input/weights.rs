//! Weight functions as Legerský and Svobodová's program saves them, also after a trip through a
//! spreadsheet. A row holds a window, blank cells if that is short, and then its carry.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Lines};
use std::iter::Zip;
use std::ops::RangeFrom;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::error::InputError;
use super::ring::parse_element;
use super::text::{MAX_FILE_BYTES, is_longer_than, read_text, without_mark};
use crate::algebra::{Element, Ring};

const HEADER: &str = "`w_j; w_j-1; ...; weight coefficient`";
const CARRY_HEADING: &str = "weight coefficient";
/// In its place, this marks the other table that their program saves.
const CONVERSION_HEADING: &str = "output digit";

type NumberedLines = Zip<RangeFrom<u64>, Lines<Box<dyn BufRead>>>;

pub struct WeightRow {
    pub line: u64,
    /// Most significant digit first.
    pub window: Vec<Element>,
    pub carry: Element,
}

/// The rows of a file, one at a time.
pub struct WeightRows<'a> {
    lines: NumberedLines,
    layout: Layout,
    ring: &'a Ring,
    /// A table has many rows, and few distinct cells.
    known_cells: FxHashMap<String, Element>,
}

/// What the header says about the rows.
struct Layout {
    separator: char,
    /// Counted from 0.
    carry_column: usize,
}

fn cells(line: &str, separator: char) -> Vec<&str> {
    line.split(separator)
        .map(|cell| cell.trim().trim_matches('"').trim())
        .collect()
}

impl Layout {
    /// Reads up to the header.
    fn find(lines: &mut NumberedLines) -> Result<Self, InputError> {
        for (_, line) in lines {
            let line = line.map_err(InputError::new)?.to_lowercase();
            for separator in [';', ',', '\t'] {
                if let Some(layout) = Self::of_header(without_mark(&line), separator)? {
                    return Ok(layout);
                }
            }
        }
        let cause = format!("no line is the header of a weight function, {HEADER}");
        Err(InputError::new(cause))
    }

    /// `None` if the line is no header with this separator.
    fn of_header(line: &str, separator: char) -> Result<Option<Self>, InputError> {
        let cells = cells(line, separator);
        let is_last_heading = |cell: &&str| [CARRY_HEADING, CONVERSION_HEADING].contains(cell);
        let Some(column @ 1..) = cells.iter().position(is_last_heading) else {
            return Ok(None);
        };
        if cells[column] == CONVERSION_HEADING {
            let cause = format!("this is a local conversion; a weight function starts {HEADER}");
            return Err(InputError::new(cause));
        }
        Ok((cells[0] == "w_j").then_some(Self {
            separator,
            carry_column: column,
        }))
    }
}

impl<'a> WeightRows<'a> {
    /// Reads up to the header. A file too large to decode at once is streamed, and must be UTF-8.
    pub fn open(path: &Path, ring: &'a Ring) -> Result<Self, InputError> {
        let in_file = |error: InputError| error.at(path.display());
        let source: Box<dyn BufRead> = if is_longer_than(path, MAX_FILE_BYTES) {
            let file = File::open(path).map_err(InputError::new).map_err(in_file)?;
            Box::new(BufReader::new(file))
        } else {
            Box::new(Cursor::new(read_text(path)?))
        };
        let mut lines = (1..).zip(source.lines());
        let layout = Layout::find(&mut lines).map_err(in_file)?;
        Ok(Self {
            lines,
            layout,
            ring,
            known_cells: FxHashMap::default(),
        })
    }

    fn element(&mut self, cell: &str) -> Result<Element, InputError> {
        if let Some(element) = self.known_cells.get(cell) {
            return Ok(element.clone());
        }
        let element = parse_element(cell, self.ring)?;
        self.known_cells.insert(cell.into(), element.clone());
        Ok(element)
    }

    /// `None` for a blank line.
    fn row(&mut self, line: u64, text: &str) -> Result<Option<WeightRow>, InputError> {
        let cells = cells(text, self.layout.separator);
        let is_filled = |cell: &&str| !cell.is_empty();
        let Some(last) = cells.iter().rposition(is_filled) else {
            return Ok(None);
        };
        if last != self.layout.carry_column {
            return Err(InputError::new(format!(
                "the row ends in column {}, but the carry belongs in column {}",
                last + 1,
                self.layout.carry_column + 1
            )));
        }
        let length = cells[..last].iter().copied().take_while(is_filled).count();
        let (window, padding) = cells[..last].split_at(length);
        if window.is_empty() || padding.iter().any(is_filled) {
            return Err(InputError::new(format!(
                "column {} is blank, but only the end of a window may be",
                length + 1
            )));
        }
        let window = window.iter().map(|cell| self.element(cell));
        Ok(Some(WeightRow {
            line,
            window: window.collect::<Result<_, _>>()?,
            carry: self.element(cells[last])?,
        }))
    }
}

impl Iterator for WeightRows<'_> {
    type Item = Result<WeightRow, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (line, text) = self.lines.next()?;
            let text = text.map_err(InputError::new);
            match text.and_then(|text| self.row(line, &text)) {
                Ok(None) => {}
                Ok(Some(row)) => return Some(Ok(row)),
                Err(error) => return Some(Err(error.at_line(line))),
            }
        }
    }
}
