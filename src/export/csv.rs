//! The weight function and the local conversion, in the layout of Legerský and Svobodová's program.
//!
//! Each converter gets a table of its own. `input/weights.rs` reads weight functions back.

use std::io::{self, Write};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::converter::{VerifiedConverter, VerifiedMachine};
use super::error::ExportError;
use super::subject::Subject;
use super::unrolled::UnrolledMachine;
use super::weight_function::{RowCount, WeightFunction};
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::certificate::{StateId, StepArithmetic};
use crate::system::DigitId;

/// The cell of a digit that a short window does not reach.
const BLANK_CELL: &str = " ;";

/// Each is a thousand times the one before.
const SIZE_UNITS: [&str; 6] = ["bytes", "kB", "MB", "GB", "TB", "PB"];

/// A weight function that is ready to be counted and written.
struct WeightRows<'a> {
    verified: VerifiedMachine<'a>,
    function: WeightFunction,
    /// One for each input digit, or for each class of them.
    digit_cells: Vec<String>,
    columns: usize,
}

/// One row for each shortest window that decides the carry.
pub fn write_weight_function(
    subject: &Subject,
    max_rows: u64,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let mut tables = Vec::new();
    let mut size = Size::default();
    for verified in subject.machines("a weight function")? {
        let table = WeightRows::new(verified, meter)?;
        let count = table.function.count_rows(max_rows, meter)?;
        size.add(count, row_bytes(&table.digit_cells, table.columns));
        tables.push(table);
    }
    size.check(max_rows)?;

    for (place, table) in tables.iter().enumerate() {
        if place > 0 {
            writeln!(out)?;
        }
        let converter = &table.verified.converter;
        let (first_position, heading) = match converter.conversion.anticipation {
            // The system of a one-sided table says by which power its digits are multiplied.
            shift if shift > 0 && !subject.certificate.is_one_sided() => {
                (shift, "shifted weight coefficient")
            }
            _ => (converter.delay, "weight coefficient"),
        };
        write_header(table.columns, first_position, heading, out)?;
        table.write(meter, out)?;
    }
    Ok(())
}

impl<'a> WeightRows<'a> {
    fn new(verified: VerifiedMachine<'a>, meter: &mut Meter) -> Result<Self, Stop> {
        let VerifiedMachine { machine, converter } = verified;
        let input = &converter.conversion.input;
        let (unrolled, digit_cells) = if converter.has_classes {
            let classes = machine.digit_classes();
            let by_class = machine.by_class(&classes);
            let cell = |members: Vec<DigitId>| class_cell(members.iter().map(|&w| &input[w]));
            let digit_cells = classes.members().into_iter().map(cell).collect();
            let unrolled = UnrolledMachine::new(&by_class, converter.memory, meter)?;
            (unrolled, digit_cells)
        } else {
            let unrolled = UnrolledMachine::new(machine, converter.memory, meter)?;
            (unrolled, cells(input, ';'))
        };
        Ok(Self {
            verified,
            function: WeightFunction::new(&unrolled),
            digit_cells,
            columns: converter.memory.max(1),
        })
    }

    fn write(&self, meter: &mut Meter, out: &mut dyn Write) -> Result<(), ExportError> {
        let digit_cells = &self.digit_cells;
        let carry_cells = cells(&self.verified.machine.carries, '\n');
        let mut rows = self.function.rows();
        let mut line = String::new();
        while let Some((window, carry)) = rows.next_row() {
            meter.tick(self.columns)?;
            line.clear();
            line.extend(window.iter().map(|&digit| digit_cells[digit].as_str()));
            line.extend(std::iter::repeat_n(BLANK_CELL, self.columns - window.len()));
            line.push_str(&carry_cells[carry]);
            out.write_all(line.as_bytes())?;
        }
        Ok(())
    }
}

/// One row for each window that decides a digit, with the digit that it writes.
pub fn write_conversion(
    subject: &Subject,
    max_rows: u64,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let machines = subject.machines("a conversion table")?;
    let mut size = Size::default();
    for VerifiedMachine { machine, converter } in &machines {
        let columns = conversion_columns(converter);
        let count = RowCount {
            rows: num_traits::pow(BigUint::from(machine.width), columns),
            is_exact: true,
        };
        let digit_cells = cells(&converter.conversion.input, ';');
        size.add(count, row_bytes(&digit_cells, columns));
    }
    size.check(max_rows)?;

    for (place, &verified) in machines.iter().enumerate() {
        if place > 0 {
            writeln!(out)?;
        }
        write_conversion_table(verified, meter, out)?;
    }
    Ok(())
}

/// The windows of two neighbouring carries, and the digit of the step between them.
fn conversion_columns(converter: &VerifiedConverter) -> usize {
    converter.trailing_zeros() + 1
}

fn write_conversion_table(
    verified: VerifiedMachine,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let VerifiedMachine { machine, converter } = verified;
    let conversion = converter.conversion;
    let columns = conversion_columns(&converter);
    let digit_cells = cells(&conversion.input, ';');
    let output_cells = cells(&conversion.alphabet, '\n');

    write_header(columns, converter.anticipation(), "output digit", out)?;
    let arithmetic = StepArithmetic::new(conversion);
    let mut window = vec![DigitId::new(0); columns];
    let mut line = String::new();
    loop {
        meter.tick(columns)?;
        let mut state = StateId::START;
        for &digit in window[1..].iter().rev() {
            state = machine.row(state)[digit];
        }
        let carry_in = machine.carry(state);
        let carry_out = machine.carry(machine.row(state)[window[0]]);
        let written = arithmetic.written_digit(window[converter.delay], carry_in, carry_out);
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

/// Such as `-7 | 2..4`.
fn class_cell<'a>(digits: impl Iterator<Item = &'a Element>) -> String {
    let mut digits: Vec<_> = digits.collect();
    digits.sort_unstable();
    let are_neighbours = |low: &&Element, high: &&Element| {
        let successor = low.as_integer().and_then(|low| low.checked_add(1));
        successor.is_some() && successor == high.as_integer()
    };
    let spell = |run: &[&Element]| match run {
        [low, .., high] => format!("{low}..{high}"),
        _ => run[0].to_string(),
    };
    let runs: Vec<_> = digits.chunk_by(are_neighbours).map(spell).collect();
    format!(" {};", runs.join(" | "))
}

/// A guess at the length of a row: every cell, the last too, is as long as an average digit's.
fn row_bytes(digit_cells: &[String], columns: usize) -> usize {
    let total: usize = digit_cells.iter().map(String::len).sum();
    (columns + 1) * total / digit_cells.len()
}

/// Of all tables in a file together.
#[derive(Default)]
struct Size {
    rows: BigUint,
    bytes: BigUint,
    is_lower_bound: bool,
}

impl Size {
    fn add(&mut self, count: RowCount, row_bytes: usize) {
        self.bytes += &count.rows * row_bytes;
        self.rows += count.rows;
        self.is_lower_bound |= !count.is_exact;
    }

    fn check(&self, limit: u64) -> Result<(), ExportError> {
        if self.rows <= limit.into() {
            return Ok(());
        }
        let qualifier = if self.is_lower_bound { "at least " } else { "" };
        let room = spell_size(&self.bytes);
        Err(ExportError::TooLarge {
            size: format!(
                "the table has {qualifier}{} rows (roughly {room})",
                self.rows
            ),
            limit,
        })
    }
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
