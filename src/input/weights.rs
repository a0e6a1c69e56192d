//! Weight functions as Legerský and Svobodová's program saves them, also after a trip through a
//! spreadsheet. A row holds a window, blank cells if that is short, and then its carry.
//!
//! Our own tables may go beyond theirs. A window may start at `w_j+t`, a cell may hold a class of
//! digits such as `-7 | 2..4`, and a further header starts the table of another converter.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Lines};
use std::iter::Zip;
use std::ops::{RangeFrom, RangeInclusive};
use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::error::InputError;
use super::ring::parse_element;
use super::text::{MAX_FILE_BYTES, is_longer_than, read_text, without_mark};
use crate::algebra::{Element, Ring};
use crate::certificate::{MAX_ANTICIPATION, WindowForm};
use crate::system::{MAX_INPUT_DIGITS, MAX_SHIFT};

const HEADER: &str = "`w_j; w_j-1; ...; weight coefficient`";
const CARRY_HEADING: &str = "weight coefficient";
/// Under this heading, digits enter multiplied by base^t.
const SHIFTED_CARRY_HEADING: &str = "shifted weight coefficient";
/// In its place, this marks the other table that their program saves.
const CONVERSION_HEADING: &str = "output digit";

type NumberedLines = Zip<RangeFrom<u64>, Lines<Box<dyn BufRead>>>;

/// The digits of one cell, of which there is at least one.
type Digits = Rc<[Element]>;

pub enum TableLine {
    /// It starts a table, and a file starts with one.
    Header(WindowForm),
    Row(WeightRow),
}

pub struct WeightRow {
    pub line: u64,
    /// Most significant digit first.
    pub window: Vec<Digits>,
    pub carry: Element,
}

/// The headers and rows of a file, one at a time.
pub struct WeightRows<'a> {
    lines: NumberedLines,
    layout: Layout,
    has_given_first_header: bool,
    ring: &'a Ring,
    /// A table has many rows, and few distinct cells.
    known_cells: FxHashMap<String, Digits>,
}

/// What the header says about the rows.
struct Layout {
    separator: char,
    /// Counted from 0.
    carry_column: usize,
    form: WindowForm,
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
        let is_last_heading =
            |cell: &&str| [CARRY_HEADING, SHIFTED_CARRY_HEADING, CONVERSION_HEADING].contains(cell);
        let Some(column @ 1..) = cells.iter().position(is_last_heading) else {
            return Ok(None);
        };
        if cells[column] == CONVERSION_HEADING {
            let cause = format!("this is a local conversion; a weight function starts {HEADER}");
            return Err(InputError::new(cause));
        }
        let Some(anticipation) = anticipation_of(cells[0]) else {
            return Ok(None);
        };
        let (form, limit) = match (cells[column], anticipation) {
            (SHIFTED_CARRY_HEADING, _) => (WindowForm::Shifted(anticipation), MAX_SHIFT),
            (_, 0) => (WindowForm::AsInSystem, 0),
            _ => (WindowForm::Delayed(anticipation), MAX_ANTICIPATION),
        };
        if anticipation > limit {
            let cause = format!("the anticipation is past the limit of {limit} positions");
            return Err(InputError::new(cause));
        }
        Ok(Some(Self {
            separator,
            carry_column: column,
            form,
        }))
    }
}

/// The t of the heading `w_j+t`.
fn anticipation_of(heading: &str) -> Option<usize> {
    match heading.strip_prefix("w_j")? {
        "" => Some(0),
        offset => offset.strip_prefix('+')?.parse().ok(),
    }
}

/// Digits and intervals of integers, with `|` between them.
fn parse_class(cell: &str, ring: &Ring) -> Result<Digits, InputError> {
    let mut digits = Vec::new();
    for part in cell.split('|').map(str::trim) {
        match as_interval(part) {
            Some(integers) => {
                let integers = integers.take(MAX_INPUT_DIGITS + 1);
                digits.extend(integers.map(|n| ring.integer(n)));
            }
            None => digits.push(parse_element(part, ring)?),
        }
        if digits.len() > MAX_INPUT_DIGITS {
            let cause = format!("a cell is past the limit of {MAX_INPUT_DIGITS} digits");
            return Err(InputError::new(cause));
        }
    }
    digits.sort_unstable();
    digits.dedup();
    Ok(digits.into())
}

fn as_interval(text: &str) -> Option<RangeInclusive<i64>> {
    let (low, high) = text.split_once("..")?;
    let integers = low.parse().ok()?..=high.parse().ok()?;
    (!integers.is_empty()).then_some(integers)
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
            has_given_first_header: false,
            ring,
            known_cells: FxHashMap::default(),
        })
    }

    fn digits(&mut self, cell: &str) -> Result<Digits, InputError> {
        if let Some(digits) = self.known_cells.get(cell) {
            return Ok(digits.clone());
        }
        let digits = parse_class(cell, self.ring)?;
        self.known_cells.insert(cell.into(), digits.clone());
        Ok(digits)
    }

    fn carry(&mut self, cell: &str) -> Result<Element, InputError> {
        match &*self.digits(cell)? {
            [carry] => Ok(carry.clone()),
            _ => Err(InputError::new("a row must have one carry, not several")),
        }
    }

    /// `None` for a blank line or a comment.
    fn line(&mut self, line: u64, text: &str) -> Result<Option<TableLine>, InputError> {
        let start = text.trim_start_matches([' ', '"']);
        if start.starts_with('#') {
            return Ok(None);
        }
        if start.starts_with(['w', 'W'])
            && let Some(layout) = Layout::of_header(&text.to_lowercase(), self.layout.separator)?
        {
            self.layout = layout;
            return Ok(Some(TableLine::Header(self.layout.form)));
        }
        Ok(self.row(line, text)?.map(TableLine::Row))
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
        let window = window.iter().map(|cell| self.digits(cell));
        Ok(Some(WeightRow {
            line,
            window: window.collect::<Result<_, _>>()?,
            carry: self.carry(cells[last])?,
        }))
    }
}

impl Iterator for WeightRows<'_> {
    type Item = Result<TableLine, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        if !std::mem::replace(&mut self.has_given_first_header, true) {
            return Some(Ok(TableLine::Header(self.layout.form)));
        }
        loop {
            let (line, text) = self.lines.next()?;
            let text = text.map_err(InputError::new);
            match text.and_then(|text| self.line(line, &text)) {
                Ok(None) => {}
                Ok(Some(read)) => return Some(Ok(read)),
                Err(error) => return Some(Err(error.at_line(line))),
            }
        }
    }
}
