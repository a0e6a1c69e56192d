//! Tables as text, with commas, semicolons, tabs or bars between the cells.

use std::io::Cursor;
use std::sync::Arc;

use super::Listing;
use super::header::{self, Header, MAX_TITLE_ROWS};
use crate::input::InputError;

/// Put after the text as a row of its own. If it does not come back as one, a quote was never closed.
const END_MARK: &str = "\0";

pub fn read(text: String) -> Result<Listing, InputError> {
    let bytes: Arc<[u8]> = (text + "\n" + END_MARK).into_bytes().into();
    let find_header = |separator: u8| {
        let mut top: Vec<_> = rows(bytes.clone(), separator)
            .take(MAX_TITLE_ROWS + 1)
            .map(|(_, cells)| cells)
            .collect();
        let (index, score) = header::find(&top)?;
        Some((score, separator, index, top.swap_remove(index)))
    };
    // A lone column ties, and then the tab wins, which leaves a list of digits whole.
    let best = b",;|\t"
        .iter()
        .filter_map(|&separator| find_header(separator))
        .max_by_key(|(score, ..)| *score);
    let (_, separator, index, headings) = best.ok_or_else(header::missing)?;
    let header = Header::new(&headings).map_err(|error| error.at("header"))?;
    if let Some((line, _)) = rows(bytes.clone(), separator)
        .last()
        .filter(|(_, cells)| *cells != [END_MARK])
    {
        return Err(InputError::new(format!(
            "line {line}: a double quote is never closed"
        )));
    }
    let warnings = header.warnings.clone();
    let listing = Listing::lazy(move || {
        let header = header.clone();
        let body = rows(bytes.clone(), separator)
            .skip(index + 1)
            .filter(|(_, cells)| *cells != [END_MARK]);
        let body =
            body.filter(|(_, cells)| !matches!(&cells[..], [comment] if comment.starts_with('#')));
        Box::new(
            body.filter_map(move |(line, cells)| header.system(format!("line {line}"), &cells)),
        )
    });
    Ok(Listing {
        warnings,
        ..listing
    })
}

/// Each row with its line number.
fn rows(bytes: Arc<[u8]>, separator: u8) -> impl Iterator<Item = (u64, Vec<String>)> + Send {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(Cursor::new(bytes.clone()));
    reader.into_records().flatten().map(move |record| {
        // The position is that of any empty lines above the row.
        let (line, offset) = record.position().map_or((0, 0), |position| {
            (position.line(), position.byte() as usize)
        });
        let empty_lines = bytes[offset..]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count() as u64;
        (line + empty_lines, cells(&record, separator as char))
    })
}

fn cells(record: &csv::StringRecord, separator: char) -> Vec<String> {
    let mut cells = Vec::new();
    let mut pieces = record.iter();
    while let Some(piece) = pieces.next() {
        let mut cell = piece.to_string();
        // People type a space before an opening quote, and the reader then splits inside the quotes.
        if piece.starts_with(' ') && piece.trim_start().starts_with('"') {
            let mut open = piece.matches('"').count() % 2 == 1;
            while open && let Some(piece) = pieces.next() {
                cell.push(separator);
                cell.push_str(piece);
                open = piece.matches('"').count() % 2 == 0;
            }
            if let Some(inside) = cell
                .trim()
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
            {
                cell = inside.replace("\"\"", "\"");
            }
        }
        // An apostrophe keeps a spreadsheet from taking `-2..2` for a formula.
        let cell = cell.trim();
        cells.push(cell.strip_prefix('\'').unwrap_or(cell).into());
    }
    cells
}
