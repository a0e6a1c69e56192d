//! Paragraphs and tables, as wrapped text or as LaTeX that needs no package.
//!
//! In a paragraph or a cell, formulas stand between dollar signs and are written in Unicode.

use std::io::{self, Write};

use crate::system::Script;

const LINE_WIDTH: usize = 100;

enum Block {
    Paragraph(String),
    /// The first row holds the headings.
    Table(Vec<Vec<String>>),
}

#[derive(Default)]
pub struct Document(Vec<Block>);

impl Document {
    pub fn say(&mut self, paragraph: impl Into<String>) {
        self.0.push(Block::Paragraph(paragraph.into()));
    }

    pub fn table(&mut self, rows: Vec<Vec<String>>) {
        self.0.push(Block::Table(rows));
    }

    pub fn write(&self, script: Script, out: &mut dyn Write) -> io::Result<()> {
        for (index, block) in self.0.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            match block {
                Block::Paragraph(text) => write_wrapped(&spell(text, script), out)?,
                Block::Table(rows) => {
                    let spell_row =
                        |row: &Vec<String>| row.iter().map(|cell| spell(cell, script)).collect();
                    let rows: Vec<Vec<String>> = rows.iter().map(spell_row).collect();
                    match script {
                        Script::Latex => write_tabular(&rows, out)?,
                        Script::Unicode | Script::Ascii => write_columns(&rows, out)?,
                    }
                }
            }
        }
        Ok(())
    }
}

fn spell(text: &str, script: Script) -> String {
    let piece = |(index, piece): (usize, &str)| match (index % 2, script) {
        (0, _) => piece.to_string(),
        // TeX breaks a formula after a comma only if it is told to.
        (_, Script::Latex) => format!("${}$", script.spell(piece).replace(", ", r",\allowbreak ")),
        _ => script.spell(piece),
    };
    text.split('$').enumerate().map(piece).collect()
}

fn write_wrapped(text: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut column = 0;
    for word in text.split_whitespace() {
        let length = word.chars().count();
        if column > 0 && column + 1 + length > LINE_WIDTH {
            writeln!(out)?;
            column = 0;
        }
        let space = if column > 0 { " " } else { "" };
        write!(out, "{space}{word}")?;
        column += space.len() + length;
    }
    writeln!(out)
}

fn write_columns(rows: &[Vec<String>], out: &mut dyn Write) -> io::Result<()> {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .fold(0, usize::max)
    };
    let widths = Vec::from_iter((0..rows[0].len()).map(width));
    for row in rows {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("  {cell:>width$}"));
        writeln!(out, "{}", String::from_iter(cells).trim_end())?;
    }
    Ok(())
}

fn write_tabular(rows: &[Vec<String>], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r"\begin{{center}}\small")?;
    writeln!(out, r"\begin{{tabular}}{{{}}}", "r".repeat(rows[0].len()))?;
    for (index, row) in rows.iter().enumerate() {
        let rule = if index == 0 { r" \hline" } else { "" };
        writeln!(out, r"{} \\{rule}", row.join(" & "))?;
    }
    writeln!(out, r"\end{{tabular}}")?;
    writeln!(out, r"\end{{center}}")
}
