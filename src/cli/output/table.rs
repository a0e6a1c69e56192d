//! Tables with aligned columns.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Palette, printable};
use crate::search::Outcome;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

/// Rows wait until `flush`, so that columns fit them. A long table may be flushed many times: the header is written
/// once, and columns only ever widen. A column headed `outcome` is coloured.
pub struct Table {
    columns: Vec<(&'static str, Align)>,
    widths: Vec<usize>,
    waiting: Vec<Vec<String>>,
    started: bool,
    palette: Palette,
}

impl Table {
    pub fn new(columns: &[(&'static str, Align)], palette: Palette) -> Self {
        let widths = columns.iter().map(|(heading, _)| heading.width()).collect();
        Self {
            columns: columns.to_vec(),
            widths,
            waiting: Vec::new(),
            started: false,
            palette,
        }
    }

    /// Widens the columns for a row that may come after a flush.
    pub fn make_room(&mut self, cells: &[String]) {
        for (width, cell) in self.widths.iter_mut().zip(cells) {
            *width = cell.width().max(*width);
        }
    }

    pub fn push(&mut self, cells: Vec<String>) {
        let cells: Vec<String> = cells
            .iter()
            .map(|cell| printable(cell).into_owned())
            .collect();
        self.make_room(&cells);
        self.waiting.push(cells);
    }

    /// Writes the waiting rows, and the header if it is still due.
    pub fn flush(&mut self, out: &mut impl Write) -> io::Result<()> {
        if !std::mem::replace(&mut self.started, true) {
            let headings: Vec<String> = self
                .columns
                .iter()
                .map(|(heading, _)| heading.to_string())
                .collect();
            writeln!(out, "{}", self.palette.bold(&self.line(&headings)))?;
        }
        std::mem::take(&mut self.waiting)
            .iter()
            .try_for_each(|cells| writeln!(out, "{}", self.line(cells)))
    }

    fn line(&self, cells: &[String]) -> String {
        let mut line = String::new();
        for ((cell, &(heading, align)), width) in cells.iter().zip(&self.columns).zip(&self.widths)
        {
            let padding = " ".repeat(width - cell.width());
            let outcome = Outcome::ALL
                .into_iter()
                .find(|outcome| heading == "outcome" && outcome.to_string() == *cell);
            let cell = outcome.map_or_else(
                || cell.clone(),
                |outcome| self.palette.outcome(outcome, cell),
            );
            line.extend(if align == Align::Left {
                [&cell, &padding, "  "]
            } else {
                [&padding, &cell, "  "]
            });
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
        let mut table = Table::new(
            &[("name", Align::Left), ("size", Align::Right)],
            Palette::default(),
        );
        let mut out = Vec::new();
        for row in [["ω²-ω+1", "7"], ["a", "13"]] {
            table.push(row.map(String::from).to_vec());
            table.flush(&mut out).unwrap();
        }
        assert_eq!(
            String::from_utf8(out).unwrap(),
            "name    size\nω²-ω+1     7\na         13\n"
        );
    }
}
