//! Excel workbooks. The first sheet with a header is read.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::header::{self, Header};
use super::listing::{Listed, Listing};
use crate::input::error::InputError;

/// The most that a workbook may unpack to, and the most that the cells of a sheet may take. A small
/// archive can otherwise fill the memory.
const MAX_UNPACKED_BYTES: u64 = 128 << 20;
/// What a cell takes besides its text, roughly.
const BYTES_PER_CELL: u64 = 32;
/// Each row is laid out up to its last cell, so one far column would make every row huge.
const MAX_COLUMNS: u32 = 256;
/// A spreadsheet keeps 15 figures of a number.
const ROUNDED_FROM: f64 = 1e15;

struct SheetCell {
    column: usize,
    /// The text, or else what the spreadsheet made of what was typed.
    text: Result<String, &'static str>,
}

/// Only the cells that hold something, by their row from 0, since one far cell would make a full
/// grid huge.
type Sheet = BTreeMap<u32, Vec<SheetCell>>;

pub fn read(bytes: &[u8]) -> Result<Listing, InputError> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    for (position, name) in names.iter().enumerate() {
        let sheet = read_sheet(&mut workbook, name)?;
        let Some(header_row) = header::find(sheet.values().map(|row| texts(row))) else {
            continue;
        };
        let header = Header::new(&header_row.headings)?;
        let mut warnings = header.warnings.clone();
        if position + 1 < names.len() {
            warnings.push(format!("reading the sheet `{name}` only"));
        }
        let rows = sheet.iter().skip(header_row.index + 1);
        let systems = rows.filter_map(|(&number, row)| system(&header, number, row));
        return Ok(Listing::of(systems.collect()).with_warnings(warnings));
    }
    Err(header::missing())
}

fn system(header: &Header, number: u32, row: &[SheetCell]) -> Option<Listed> {
    let place = format!("row {}", u64::from(number) + 1);
    let listed = header.system(place.clone(), &texts(row));
    let Some(fault) = row.iter().find_map(|cell| lost_value(header, cell)) else {
        return listed;
    };
    // Without that cell, the row may have looked blank.
    let mut listed = listed.unwrap_or_else(|| Listed::at(place));
    listed.fault = Some(fault);
    Some(listed)
}

/// The error for a cell that the system needs, but whose text is lost.
fn lost_value(header: &Header, cell: &SheetCell) -> Option<InputError> {
    let key = header.system_key(cell.column)?;
    match cell.text {
        Err(what) if key != "note" => {
            let cause = format!(
                "the spreadsheet made this cell {what}; format it as text and type it again"
            );
            Some(InputError::new(cause).at(key))
        }
        _ => None,
    }
}

/// One text for each column, which is empty where a cell has none.
fn texts(row: &[SheetCell]) -> Vec<String> {
    let mut texts = Vec::new();
    for cell in row {
        texts.resize(texts.len().max(cell.column + 1), String::new());
        texts[cell.column] = cell.text.as_deref().unwrap_or("").trim().into();
    }
    texts
}

fn read_sheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Sheet, InputError> {
    let mut sheet = Sheet::new();
    let mut reader = match workbook.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(sheet),
        reader => reader.map_err(damaged)?,
    };
    let mut bytes = 0;
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::String(text) => Ok(text.clone()),
            DataRef::SharedString(text) => Ok(text.to_string()),
            DataRef::Int(n) => Ok(n.to_string()),
            DataRef::Float(x) if x.abs() >= ROUNDED_FROM => Err("a rounded number"),
            DataRef::Float(x) => Ok(x.to_string()),
            DataRef::Bool(truth) => Ok(truth.to_string()),
            DataRef::Error(_) => Err("a formula with an error"),
            _ => Err("a date"),
        };
        bytes += BYTES_PER_CELL + text.as_ref().map_or(0, String::len) as u64;
        if bytes > MAX_UNPACKED_BYTES {
            return Err(too_large());
        }
        let (row, column) = cell.get_position();
        if column >= MAX_COLUMNS {
            let cause = format!("the sheet `{name}` is past the limit of {MAX_COLUMNS} columns");
            return Err(InputError::past_limit(cause));
        }
        let column = column as usize;
        let cells = sheet.entry(row).or_default();
        cells.push(SheetCell { column, text });
    }
    Ok(sheet)
}

/// Unpacks everything once into nothing, since the sizes that an archive declares may be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), InputError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        if member.size() > left {
            return Err(too_large());
        }
        let size = io::copy(&mut member.take(left + 1), &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn too_large() -> InputError {
    InputError::past_limit(format!(
        "unpacked, the workbook is past the limit of {} MB",
        MAX_UNPACKED_BYTES >> 20
    ))
}

fn damaged(error: impl std::fmt::Display) -> InputError {
    InputError::new(format!(
        "not a readable xlsx workbook ({error}); save it as xlsx or CSV"
    ))
}
