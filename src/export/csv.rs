//! The weight function and the local conversion, in the layout of Legerský and Svobodová's program.

use std::io::{self, Write};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::error::ExportError;
use super::subject::{Subject, VerifiedMachine, written_digit};
use super::unrolled::UnrolledMachine;
use super::weight_function::{RowCount, WeightFunction};
use crate::algebra::Element;
use crate::budget::Meter;
use crate::certificate::{StateId, StepArithmetic};
use crate::system::DigitId;

/// The cell of a digit that a short window does not reach.
const BLANK_CELL: &str = " ;";

/// Each is a thousand times the one before.
const SIZE_UNITS: [&str; 6] = ["bytes", "kB", "MB", "GB", "TB", "PB"];

/// One row for each shortest window that decides the carry.
pub fn write_weight_function(
    subject: &Subject,
    max_rows: u64,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let verified = subject.machine("a weight function")?;
    let function = WeightFunction::new(&UnrolledMachine::new(verified, meter)?);
    let columns = verified.memory.max(1);
    let digit_cells = cells(&subject.conversion().input, ';');
    let carry_cells = cells(&verified.machine.carries, '\n');
    let count = function.count_rows(max_rows, meter)?;
    check_size(&count, row_bytes(&digit_cells, columns), max_rows)?;

    write_header(columns, 0, "weight coefficient", out)?;
    let mut rows = function.rows();
    let mut line = String::new();
    while let Some((window, carry)) = rows.next_row() {
        meter.tick(columns)?;
        line.clear();
        line.extend(window.iter().map(|&digit| digit_cells[digit].as_str()));
        line.extend(std::iter::repeat_n(BLANK_CELL, columns - window.len()));
        line.push_str(&carry_cells[carry]);
        out.write_all(line.as_bytes())?;
    }
    Ok(())
}

/// One row for each window of memory + 1 digits, with the digit that it writes.
pub fn write_conversion(
    subject: &Subject,
    max_rows: u64,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let VerifiedMachine { machine, memory } = subject.machine("a conversion table")?;
    let conversion = subject.conversion();
    let columns = memory + 1;
    let digit_cells = cells(&conversion.input, ';');
    let output_cells = cells(&conversion.alphabet, '\n');
    let count = RowCount {
        rows: num_traits::pow(BigUint::from(machine.width), columns),
        is_exact: true,
    };
    check_size(&count, row_bytes(&digit_cells, columns), max_rows)?;

    write_header(columns, conversion.anticipation, "output digit", out)?;
    let arithmetic = StepArithmetic::new(conversion);
    let mut window = vec![DigitId::new(0); columns];
    let mut line = String::new();
    loop {
        meter.tick(columns)?;
        let mut state = StateId::START;
        for &digit in window[1..].iter().rev() {
            state = machine.row(state)[digit];
        }
        let written = written_digit(machine, &arithmetic, state, window[0]);
        line.clear();
        line.extend(window.iter().map(|&digit| digit_cells[digit].as_str()));
        line.push_str(&output_cells[written]);
        out.write_all(line.as_bytes())?;
        if !advance(&mut window, machine.width) {
            return Ok(());
        }
    }
}

/// Moves on to the next window in the order of the digits, and says whether there was one.
fn advance(window: &mut [DigitId], digit_count: usize) -> bool {
    let can_rise = |digit: &DigitId| digit.index() + 1 < digit_count;
    let Some(column) = window.iter().rposition(can_rise) else {
        return false;
    };
    window[column] = DigitId::new(window[column].index() + 1);
    window[column + 1..].fill(DigitId::new(0));
    true
}

/// The first of the digits' columns is position j + `anticipation`.
fn write_header(
    columns: usize,
    anticipation: usize,
    last_heading: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    for column in 0..columns {
        match anticipation as i64 - column as i64 {
            0 => write!(out, "w_j; ")?,
            offset => write!(out, "w_j{offset:+}; ")?,
        }
    }
    writeln!(out, "{last_heading}")
}

/// Every cell starts with a space, which also keeps a spreadsheet from taking `-omega` for a
/// formula.
fn cells(elements: &[Element], end: char) -> Vec<String> {
    let cell = |element| format!(" {element}{end}");
    elements.iter().map(cell).collect()
}

/// A guess at the length of a row: every cell, the last too, is as long as an average digit's.
fn row_bytes(digit_cells: &[String], columns: usize) -> usize {
    let total: usize = digit_cells.iter().map(String::len).sum();
    (columns + 1) * total / digit_cells.len()
}

fn check_size(count: &RowCount, row_bytes: usize, limit: u64) -> Result<(), ExportError> {
    let RowCount { rows, is_exact } = count;
    if *rows <= limit.into() {
        return Ok(());
    }
    let qualifier = if *is_exact { "" } else { "at least " };
    let room = spell_size(&(rows * row_bytes));
    Err(ExportError::TooLarge {
        size: format!("the table has {qualifier}{rows} rows (roughly {room})"),
        limit,
    })
}

fn spell_size(bytes: &BigUint) -> String {
    let bytes = bytes.to_f64();
    let bytes = bytes.expect("too large an integer becomes infinity");
    let thousands = (bytes.log10() / 3.0) as usize;
    match SIZE_UNITS.get(thousands) {
        Some(unit) => format!("{:.0} {unit}", bytes / 1000f64.powi(thousands as i32)),
        None => "exabytes or more".into(),
    }
}
