//! Excel workbooks. The first visible sheet with a header is read.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{CellErrorType, DataRef, Dimensions, Reader, SheetVisible, Xlsx};

use super::header::{self, Header};
use super::listing::{Listed, Listing};
use super::raised_text;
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

const RETYPE: &str = "format it as text and type it again";

#[derive(Clone)]
struct SheetCell {
    column: usize,
    text: Result<String, LostText>,
}

#[derive(Clone, Copy)]
struct LostText {
    /// What the cell is instead.
    what: &'static str,
    advice: &'static str,
}

fn lost(what: &'static str, advice: &'static str) -> Result<String, LostText> {
    Err(LostText { what, advice })
}

/// Only the cells that hold something, by their row from 0, since one far cell would make a full
/// grid huge.
type Sheet = BTreeMap<u32, Vec<SheetCell>>;

pub fn read(bytes: &[u8]) -> Result<Listing, InputError> {
    check_unpacked_size(bytes)?;
    let written_out = raised_text::written_out(bytes).map_err(damaged)?;
    let bytes = written_out.as_deref().unwrap_or(bytes);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    let visible = sheets
        .iter()
        .filter(|it| it.visible == SheetVisible::Visible);
    for name in visible.map(|it| &it.name) {
        let mut sheet = read_sheet(&mut workbook, name)?;
        let Some(header_row) = header::find(sheet.values().map(|row| texts(row))) else {
            continue;
        };
        let header = Header::new(&header_row.headings)?;
        let mut warnings = header.warnings.clone();
        if sheets.len() > 1 {
            warnings.push(format!("reading the sheet `{name}` only"));
        }
        let header_number = *sheet
            .keys()
            .nth(header_row.index)
            .expect("the header is a row");
        let mut rows = sheet.split_off(&header_number.saturating_add(1));
        rows.retain(|_, row| !is_comment(row));
        let merged = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
        fill_merged_cells(&mut rows, &merged)?;
        let systems = rows
            .iter()
            .filter_map(|(&number, row)| system(&header, number, row));
        return Ok(Listing::of(systems.collect()).with_warnings(warnings));
    }
    Err(header::missing())
}

fn is_comment(row: &[SheetCell]) -> bool {
    let starts_so = |text: &String| text.starts_with('#') && text != "#N/A";
    row.first()
        .is_some_and(|it| it.column == 0 && it.text.as_ref().is_ok_and(starts_so))
}

/// Only the first of merged cells holds their value. It counts for each row, but for only one key.
fn fill_merged_cells(rows: &mut Sheet, merged: &[Dimensions]) -> Result<(), InputError> {
    let mut bytes = 0;
    for Dimensions {
        start: (top, left),
        end: (bottom, right),
    } in merged
    {
        let is_first = |cell: &&SheetCell| cell.column == *left as usize;
        let Some(first) = rows
            .get(top)
            .and_then(|row| row.iter().find(is_first))
            .cloned()
        else {
            continue;
        };
        for (_, row) in rows.range_mut(*top..=*top.max(bottom)) {
            for column in *left..=(MAX_COLUMNS - 1).min(*right) {
                let text = match column == *left {
                    true => first.text.clone(),
                    false => lost(
                        "merged with the one on its left",
                        "give each key a cell of its own",
                    ),
                };
                count_bytes(&text, &mut bytes)?;
                row.push(SheetCell {
                    column: column as usize,
                    text,
                });
            }
        }
    }
    Ok(())
}

fn count_bytes(text: &Result<String, LostText>, bytes: &mut u64) -> Result<(), InputError> {
    *bytes += BYTES_PER_CELL + text.as_ref().map_or(0, String::len) as u64;
    if *bytes > MAX_UNPACKED_BYTES {
        return Err(too_large());
    }
    Ok(())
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
        Err(LostText { what, advice }) if key != "note" => {
            let cause = format!("this cell is {what}; {advice}");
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
        texts[cell.column] =
            header::without_apostrophe(cell.text.as_deref().unwrap_or("").trim()).into();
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
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let text = match &cell.value {
            DataRef::Empty if cell.formula.is_some() => lost(
                "a formula with no saved value",
                "open the workbook and save it again",
            ),
            DataRef::Empty => continue,
            DataRef::String(text) => Ok(text.clone()),
            DataRef::SharedString(text) => Ok(text.to_string()),
            DataRef::Int(n) => Ok(n.to_string()),
            DataRef::Float(x) if x.abs() >= ROUNDED_FROM => lost("a rounded number", RETYPE),
            DataRef::Float(x) => Ok(x.to_string()),
            DataRef::Bool(truth) => Ok(truth.to_string()),
            DataRef::Error(CellErrorType::NA) => Ok("#N/A".into()),
            DataRef::Error(_) => lost("a formula with an error", RETYPE),
            _ => lost("a date", RETYPE),
        };
        count_bytes(&text, &mut bytes)?;
        let (row, column) = cell.pos;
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
