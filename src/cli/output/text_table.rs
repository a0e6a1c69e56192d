//! Tables with aligned columns.

use std::io::{self, Write};
use std::ops::Range;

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
    /// The waiting cells, one after another. A string for each would take most of a query's time.
    text: String,
    cells: Vec<TextCell>,
    /// One for each waiting row.
    outcomes: Vec<Option<Outcome>>,
    has_written_header: bool,
    palette: Palette,
}

struct TextColumn {
    heading: &'static str,
    align: Align,
    width: usize,
}

struct TextCell {
    in_text: Range<usize>,
    width: usize,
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
            text: String::new(),
            cells: Vec::new(),
            outcomes: Vec::new(),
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

    /// There must be one cell for each column.
    pub fn push(
        &mut self,
        cells: impl IntoIterator<Item = impl AsRef<str>>,
        outcome: Option<Outcome>,
    ) {
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            let cell = printable(cell.as_ref());
            let width = if cell.is_ascii() {
                cell.len()
            } else {
                cell.width()
            };
            column.width = column.width.max(width);
            let in_text = self.text.len()..self.text.len() + cell.len();
            self.text += &cell;
            self.cells.push(TextCell { in_text, width });
        }
        self.outcomes.push(outcome);
    }

    pub fn waiting_rows(&self) -> usize {
        self.outcomes.len()
    }

    /// Writes the waiting rows, and the header if it is still due.
    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        let mut line = String::new();
        if !std::mem::replace(&mut self.has_written_header, true) {
            for column in &self.columns {
                column.append(column.heading, column.heading.width(), &mut line);
            }
            writeln!(out, "{}", self.palette.bold(line.trim_end()))?;
        }
        for (row, outcome) in self.cells.chunks(self.columns.len()).zip(&self.outcomes) {
            line.clear();
            for (cell, column) in row.iter().zip(&self.columns) {
                let text = match outcome {
                    Some(outcome) if column.heading == OUTCOME_HEADING => {
                        &self.palette.outcome(*outcome)
                    }
                    _ => &self.text[cell.in_text.clone()],
                };
                column.append(text, cell.width, &mut line);
            }
            writeln!(out, "{}", line.trim_ascii_end())?;
        }
        self.text.clear();
        self.cells.clear();
        self.outcomes.clear();
        Ok(())
    }
}

impl TextColumn {
    /// `width` is that of the text on the screen.
    fn append(&self, text: &str, width: usize, line: &mut String) {
        let padding = std::iter::repeat_n(' ', self.width - width);
        if self.align == Align::Left {
            line.push_str(text);
            line.extend(padding);
        } else {
            line.extend(padding);
            line.push_str(text);
        }
        line.push_str(GAP);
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
            table.push(row, None);
            table.flush(&mut out).unwrap();
        }
        let text = String::from_utf8(out).unwrap();
        assert_eq!(text, "name    size\nω²-ω+1     7\na         13\n");
    }
}
