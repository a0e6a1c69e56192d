//! Indented `label  value` lines, with the values aligned.

use std::io::{self, Write};

use super::text::printable;

#[derive(Default)]
pub struct Fields {
    labelled_values: Vec<(&'static str, String)>,
    label_width: usize,
}

impl Fields {
    /// The value may have several lines.
    pub fn push(&mut self, label: &'static str, value: impl ToString) {
        self.label_width = self.label_width.max(label.chars().count());
        self.labelled_values.push((label, value.to_string()));
    }

    /// Without a value there is no field.
    pub fn push_some(&mut self, label: &'static str, value: Option<impl ToString>) {
        if let Some(value) = value {
            self.push(label, value);
        }
    }

    /// Without a line there is no field.
    pub fn push_lines(&mut self, label: &'static str, lines: &[&str]) {
        if !lines.is_empty() {
            self.push(label, lines.join("\n"));
        }
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let width = self.label_width;
        for (label, value) in &self.labelled_values {
            for (index, line) in value.split('\n').enumerate() {
                let label = if index == 0 { label } else { "" };
                writeln!(out, "  {label:width$}  {}", printable(line))?;
            }
        }
        Ok(())
    }
}
