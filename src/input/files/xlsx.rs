//! Excel workbooks. The first sheet with a header is read.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::header::{self, Header, MAX_TITLE_ROWS};
use super::{Listed, Listing};
use crate::input::InputError;

/// The most that a workbook may unpack to, and the most text in the cells of a sheet.
const MAX_UNPACKED_BYTES: u64 = 128 << 20;
const MAX_COLUMNS: u32 = 256;

/// A cell's text, or why it has none that we can use.
type Cell = Result<String, &'static str>;

/// Only cells that hold something, by row and column, since one far cell would make a full grid huge.
type Sheet = BTreeMap<u32, Vec<(u32, Cell)>>;

pub fn read(bytes: &[u8]) -> Result<Listing, InputError> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    for (position, name) in names.iter().enumerate() {
        let sheet = cells(&mut workbook, name)?;
        let top: Vec<_> = sheet
            .values()
            .take(MAX_TITLE_ROWS + 1)
            .map(|row| texts(row))
            .collect();
        let Some((index, _)) = header::find(&top) else {
            continue;
        };
        let mut header = Header::new(&top[index]).map_err(|error| error.at("header"))?;
        let mut warnings = std::mem::take(&mut header.warnings);
        if position + 1 < names.len() {
            warnings.push(format!("reading the sheet `{name}` only"));
        }
        let systems = sheet
            .iter()
            .skip(index + 1)
            .filter_map(|(number, row)| system(&header, *number, row));
        return Ok(Listing {
            warnings,
            ..Listing::of(systems.collect())
        });
    }
    Err(header::missing())
}

fn system(header: &Header, number: u32, row: &[(u32, Cell)]) -> Option<Listed> {
    let place = format!("row {}", u64::from(number) + 1);
    let unusable = |(column, cell): &(u32, Cell)| {
        let (key, cause) = (
            header.key(*column as usize).filter(|key| *key != "note")?,
            cell.as_ref().err()?,
        );
        Some(InputError::new(format!(
            "{key}: the spreadsheet made this cell {cause}; format it as text and type it again"
        )))
    };
    let (listed, fault) = (
        header.system(place.clone(), &texts(row)),
        row.iter().find_map(unusable),
    );
    if fault.is_some() {
        Some(Listed {
            fault,
            ..listed.unwrap_or_else(|| Listed::new(place))
        })
    } else {
        listed
    }
}

fn texts(row: &[(u32, Cell)]) -> Vec<String> {
    let mut texts = vec![
        String::new();
        row.iter()
            .map(|(column, _)| *column as usize + 1)
            .max()
            .unwrap_or(0)
    ];
    for (column, cell) in row {
        texts[*column as usize] = cell.as_deref().unwrap_or_default().trim().into();
    }
    texts
}

fn cells(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Sheet, InputError> {
    let (mut sheet, mut size) = (Sheet::new(), 0);
    let mut reader = match workbook.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(sheet),
        reader => reader.map_err(damaged)?,
    };
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::String(text) => Ok(text.clone()),
            DataRef::SharedString(text) => Ok(text.to_string()),
            DataRef::Int(n) => Ok(n.to_string()),
            DataRef::Float(x) if x.abs() >= 1e15 => Err("a rounded number"),
            DataRef::Float(x) => Ok(x.to_string()),
            DataRef::Bool(truth) => Ok(truth.to_string()),
            DataRef::Error(_) => Err("a formula with an error"),
            _ => Err("a date"),
        };
        let (row, column) = cell.get_position();
        size += text.as_ref().map_or(0, String::len) as u64 + 32;
        if size > MAX_UNPACKED_BYTES {
            return Err(too_large());
        }
        if column >= MAX_COLUMNS {
            return Err(InputError::new(format!(
                "the sheet `{name}` is past the limit of {MAX_COLUMNS} columns"
            )));
        }
        sheet.entry(row).or_default().push((column, text));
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
    InputError::new(format!(
        "unpacked, the workbook is past the limit of {} MB",
        MAX_UNPACKED_BYTES >> 20
    ))
}

fn damaged(error: impl std::fmt::Display) -> InputError {
    InputError::new(format!(
        "not a readable xlsx workbook ({error}); save it as xlsx or CSV"
    ))
}
