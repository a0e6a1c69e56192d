//! The view by alphabet, as a table or as CSV.

use std::io::{self, Write};

use super::style::Palette;
use super::text::{or_dash, shown};
use super::text_table::{Align, TextTable};
use crate::library::AlphabetRow;

const HEADINGS: [(&str, Align); 5] = [
    ("alphabet", Align::Left),
    ("omega", Align::Left),
    ("size", Align::Right),
    ("count", Align::Right),
    ("bases", Align::Left),
];

pub fn write_alphabet_table(rows: &[AlphabetRow], out: &mut impl Write) -> io::Result<()> {
    let mut table = TextTable::new(&HEADINGS, Palette::stdout());
    for row in rows {
        let bases = row.bases.iter().map(|it| {
            let mut text = shown(&it.readable_base);
            if it.block > 1 {
                text += &format!(" in {}-blocks", it.block);
            }
            text
        });
        let cells = [
            shown(&row.readable_alphabet),
            or_dash(
                row.root
                    .as_ref()
                    .filter(|_| row.readable_alphabet.contains('ω')),
            ),
            row.alphabet_size.to_string(),
            row.bases.len().to_string(),
            Vec::from_iter(bases).join(", "),
        ];
        table.push(cells, None);
    }
    table.flush(out)
}

/// One row for each alphabet and base.
pub fn write_alphabet_csv(rows: &[AlphabetRow], out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        "alphabet,ring,root,alphabet_size,base,base_polynomial,block"
    )?;
    for row in rows {
        let [ring, root] = [&row.ring, &row.root].map(|it| it.as_deref().unwrap_or(""));
        for it in &row.bases {
            writeln!(
                out,
                "\"{}\",{ring},{root},{},{},{},{}",
                row.alphabet, row.alphabet_size, it.base, it.base_polynomial, it.block
            )?;
        }
    }
    Ok(())
}
