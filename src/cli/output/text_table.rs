//! Tables with aligned columns.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::style::Palette;
use super::text::printable;
use crate::search::Outcome;

/// The heading of the column that shows each row's outcome, in colour.
pub const OUTCOME_HEADING: &str = "outcome";

const GAP: &str = "  ";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// Rows wait until `flush`, so that columns fit them. A long table may be flushed many times: the
/// header is written once, and columns only ever widen.
pub struct TextTable {
    columns: Vec<TextColumn>,
    waiting: Vec<TextRow>,
    has_written_header: bool,
    palette: Palette,
}

struct TextColumn {
    heading: &'static str,
    align: Align,
    width: usize,
}

struct TextRow {
    cells: Vec<String>,
    outcome: Option<Outcome>,
}

impl TextTable {
    pub fn new(headings: &[(&'static str, Align)], palette: Palette) -> Self {
        let columns = headings.iter().map(|&(heading, align)| TextColumn {
            heading,
            align,
            width: heading.width(),
        });
        Self {
            columns: columns.collect(),
            waiting: Vec::new(),
            has_written_header: false,
            palette,
        }
    }

    /// Widens the first columns for a row that may come after a flush.
    pub fn make_room(&mut self, cells: &[String]) {
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            column.width = column.width.max(cell.width());
        }
    }

    pub fn push(&mut self, cells: &[String], outcome: Option<Outcome>) {
        let cells: Vec<String> = cells.iter().map(|cell| printable(cell).into()).collect();
        self.make_room(&cells);
        self.waiting.push(TextRow { cells, outcome });
    }

    pub fn waiting_rows(&self) -> usize {
        self.waiting.len()
    }

    /// Writes the waiting rows, and the header if it is still due.
    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        if !self.has_written_header {
            self.has_written_header = true;
            let header = TextRow {
                cells: self.columns.iter().map(|it| it.heading.into()).collect(),
                outcome: None,
            };
            writeln!(out, "{}", self.palette.bold(&self.line(&header)))?;
        }
        for row in std::mem::take(&mut self.waiting) {
            writeln!(out, "{}", self.line(&row))?;
        }
        Ok(())
    }

    fn line(&self, row: &TextRow) -> String {
        let mut line = String::new();
        for (cell, column) in row.cells.iter().zip(&self.columns) {
            let padding = " ".repeat(column.width - cell.width());
            let text = match row.outcome {
                Some(outcome) if column.heading == OUTCOME_HEADING => {
                    &self.palette.outcome(outcome)
                }
                _ => cell,
            };
            match column.align {
                Align::Left => line.extend([text, &padding, GAP]),
                Align::Right => line.extend([&padding, text, GAP]),
            }
        }
        line.truncate(line.trim_end().len());
        line
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_align_and_the_header_comes_once() {
        let headings = [("name", Align::Left), ("size", Align::Right)];
        let mut table = TextTable::new(&headings, Palette::default());
        let mut out = Vec::new();
        for row in [["ω²-ω+1", "7"], ["a", "13"]] {
            table.push(&row.map(String::from), None);
            table.flush(&mut out).unwrap();
        }
        let text = String::from_utf8(out).unwrap();
        assert_eq!(text, "name    size\nω²-ω+1     7\na         13\n");
    }
}
