//! The weight function and the local conversion, in the layout of Legerský and Svobodová's program.

use std::io::Write;

use num_bigint::BigUint;

use super::windows::{RowCount, Windows, stages};
use super::{ExportError, Subject};
use crate::algebra::Element;
use crate::certificate::StateId;

fn write_header(
    out: &mut dyn Write,
    columns: usize,
    ahead: usize,
    last: &str,
) -> Result<(), ExportError> {
    for column in 0..columns {
        match ahead as i64 - column as i64 {
            0 => write!(out, "w_j; ")?,
            offset => write!(out, "w_j{offset:+}; ")?,
        }
    }
    Ok(writeln!(out, "{last}")?)
}

/// Every cell starts with a space, which also keeps a spreadsheet from taking `-omega` for a formula.
fn cells(elements: &[Element], end: char) -> Vec<String> {
    elements
        .iter()
        .map(|element| format!(" {element}{end}"))
        .collect()
}

fn check_size(count: &RowCount, row_bytes: usize, limit: u64) -> Result<(), ExportError> {
    if count.rows <= limit.into() {
        return Ok(());
    }
    let bytes =
        num_traits::ToPrimitive::to_f64(&(&count.rows * row_bytes)).unwrap_or(f64::INFINITY);
    let units = ["bytes", "kB", "MB", "GB", "TB", "PB"];
    let room = match (bytes.log10() / 3.0) as usize {
        unit if unit < units.len() => {
            format!("{:.0} {}", bytes / 1000f64.powi(unit as i32), units[unit])
        }
        _ => "exabytes or more".into(),
    };
    let bound = if count.exact { "" } else { "at least " };
    Err(ExportError::TooLarge {
        size: format!("the table has {bound}{} rows (roughly {room})", count.rows),
        limit,
    })
}

fn row_bytes(digits: &[String], columns: usize) -> usize {
    (columns + 1) * digits.iter().map(String::len).sum::<usize>() / digits.len()
}

/// One row for each shortest window that decides the carry.
pub fn weight_function(
    subject: &Subject,
    max_rows: u64,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let machine = subject.machine("a weight function")?;
    let (windows, columns) = (
        Windows::new(machine, &stages(machine, subject.memory())?),
        subject.memory().max(1),
    );
    let (digits, carries) = (
        cells(&subject.conversion().input, ';'),
        cells(&machine.carries, '\n'),
    );
    let mut count = windows.count(&max_rows.into());
    if !count.exact && count.rows <= max_rows.into() {
        // Too many kinds of window to merge, so count rows one by one.
        let mut rows = 0;
        let listed = windows.rows(|_, _| {
            rows += 1;
            if rows > max_rows { Err(()) } else { Ok(()) }
        });
        count = RowCount {
            rows: rows.into(),
            exact: listed.is_ok(),
        };
    }
    check_size(&count, row_bytes(&digits, columns), max_rows)?;
    write_header(out, columns, 0, "weight coefficient")?;
    let mut line = String::new();
    windows.rows(|window, carry| {
        line.clear();
        line.extend(window.iter().map(|&digit| digits[digit as usize].as_str()));
        line.extend(std::iter::repeat_n(" ;", columns - window.len()));
        line.push_str(&carries[carry as usize]);
        Ok(out.write_all(line.as_bytes())?)
    })
}

/// One row for each window of memory + 1 digits, with the digit that it writes.
pub fn local_conversion(
    subject: &Subject,
    max_rows: u64,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let (machine, conversion) = (subject.machine("a conversion table")?, subject.conversion());
    let (digits, columns) = (cells(&conversion.input, ';'), subject.memory() + 1);
    let count = RowCount {
        rows: BigUint::from(digits.len()).pow(columns as u32),
        exact: true,
    };
    check_size(&count, row_bytes(&digits, columns), max_rows)?;
    write_header(out, columns, conversion.anticipation, "output digit")?;
    let (written, outputs) = (
        subject.written_digits(machine),
        cells(&conversion.alphabet, '\n'),
    );
    let (mut window, mut line) = (vec![0; columns], String::new());
    loop {
        let state = window[1..]
            .iter()
            .rev()
            .fold(StateId::START, |state, &digit| machine.row(state)[digit]);
        line.clear();
        line.extend(window.iter().map(|&digit| digits[digit].as_str()));
        line.push_str(&outputs[written(state, window[0])]);
        out.write_all(line.as_bytes())?;
        let Some(column) = window.iter().rposition(|&digit| digit + 1 < digits.len()) else {
            return Ok(());
        };
        window[column] += 1;
        window[column + 1..].fill(0);
    }
}
