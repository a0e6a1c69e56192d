//! Tables as text, with commas, semicolons, tabs or bars between the cells.

use std::io::Cursor;
use std::sync::Arc;

use super::header::{self, Header};
use super::listing::{Listing, Systems};
use crate::input::error::InputError;

/// Of two that do equally well, the later is taken. So a lone column is read with tabs, which
/// leaves a list of digits whole.
const SEPARATORS: [u8; 4] = *b",;|\t";
/// Put after the text as a row of its own. If it does not come back as one, a quote was never
/// closed.
const END_MARK: &str = "\0";

/// The text, as it splits with one separator.
struct CsvText {
    bytes: Arc<[u8]>,
    separator: u8,
}

struct CsvRow {
    line: u64,
    cells: Vec<String>,
    /// Whether it starts with a `#` that is not in quotes.
    is_comment: bool,
}

pub fn read(text: String) -> Result<Listing, InputError> {
    let bytes: Arc<[u8]> = (text + "\n" + END_MARK).into_bytes().into();
    let with_header = |separator| {
        let bytes = bytes.clone();
        let text = CsvText { bytes, separator };
        let header_row = header::find(text.rows().map(|row| row.cells))?;
        Some((text, header_row))
    };
    let choices = SEPARATORS.into_iter().filter_map(with_header);
    let best = choices.max_by_key(|(_, header_row)| header_row.known_headings);
    let (text, header_row) = best.ok_or_else(header::missing)?;
    let header = Header::new(&header_row.headings)?;
    if let Some(last) = text.rows().last()
        && !last.is_end_mark()
    {
        return Err(InputError::new("a double quote is never closed").at_line(last.line));
    }
    let mut warnings = header.warnings.clone();
    let rows = text.rows().skip(header_row.index + 1);
    let mut comments = rows.filter(|row| row.is_comment && row.cells.len() > 1);
    if let Some(first) = comments.next() {
        let (line, count) = (first.line, 1 + comments.count());
        warnings.push(format!(
            "ignoring the rows that start with `#`: {count} from line {line} on"
        ));
    }
    let listing = Listing::lazy(move || text.systems(header.clone(), header_row.index + 1));
    Ok(listing.with_warnings(warnings))
}

impl CsvText {
    fn systems(&self, header: Header, first_row: usize) -> Systems {
        let rows = self.rows().skip(first_row);
        let rows = rows.filter(|row| !row.is_end_mark() && !row.is_comment);
        let system = move |row: CsvRow| header.system(format!("line {}", row.line), &row.cells);
        Box::new(rows.filter_map(system))
    }

    fn rows(&self) -> impl Iterator<Item = CsvRow> + Send + use<> {
        let bytes = self.bytes.clone();
        let separator = self.separator;
        let reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(Cursor::new(bytes.clone()));
        reader.into_records().map(move |record| {
            let record =
                record.expect("the text is UTF-8 in memory, and rows may be of any length");
            let position = record.position().expect("a reader gives each row one");
            // The position is that of any empty lines above the row.
            let from_position = bytes[position.byte() as usize..].iter();
            let empty_lines = from_position.take_while(|&&byte| byte == b'\n').count();
            let mut from_start = bytes[position.byte() as usize..].iter();
            CsvRow {
                is_comment: from_start.find(|byte| !b" \n".contains(byte)) == Some(&b'#'),
                line: position.line() + empty_lines as u64,
                cells: cells(&record, separator.into()),
            }
        })
    }
}

impl CsvRow {
    fn is_end_mark(&self) -> bool {
        self.cells == [END_MARK]
    }
}

fn cells(record: &csv::StringRecord, separator: char) -> Vec<String> {
    let mut cells = Vec::new();
    let mut pieces = record.iter();
    while let Some(piece) = pieces.next() {
        // People type a space before an opening quote. The reader then splits inside the quotes.
        let cell = if piece.starts_with(' ') && piece.trim_start().starts_with('"') {
            &rejoin_quoted(piece, &mut pieces, separator)
        } else {
            piece
        };
        cells.push(header::without_apostrophe(cell.trim()).into());
    }
    cells
}

/// Joins pieces to the first until its quote is closed, and takes the quotes off.
fn rejoin_quoted<'a>(
    first: &str,
    pieces: &mut impl Iterator<Item = &'a str>,
    separator: char,
) -> String {
    let has_odd_quotes = |piece: &str| piece.matches('"').count() % 2 == 1;
    let mut cell = first.to_string();
    let mut is_open = has_odd_quotes(first);
    while is_open && let Some(piece) = pieces.next() {
        cell.push(separator);
        cell.push_str(piece);
        is_open = !has_odd_quotes(piece);
    }
    let after_opening = cell.trim().strip_prefix('"');
    match after_opening.and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) => inside.replace("\"\"", "\""),
        None => cell,
    }
}
