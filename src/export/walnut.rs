//! The machine in Walnut's text format: a word automaton that shows the carry, or a transducer that
//! writes digits.

use std::io::{self, Write};

use super::converter::{VerifiedConverter, VerifiedMachine};
use super::error::ExportError;
use super::notation::serial_numbers;
use super::subject::Subject;
use super::transducer::Transducer;
use crate::algebra::Element;
use crate::budget::Meter;
use crate::certificate::StateId;
use crate::system::DigitId;

/// Gives a warning if converters are left out.
pub fn write_word_automaton(
    subject: &Subject,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<Vec<String>, ExportError> {
    let (VerifiedMachine { machine, converter }, warnings) = first_machine(subject)?;
    let digit = match converter.delay {
        0 => "the last digit read".into(),
        delay => format!("position j - {delay}, once digit j is read"),
    };
    let summary = format!("A word automaton. A state's output is the carry out of {digit}");
    let input = Symbols::new(&converter.conversion.input, i32::MIN);
    let input = write_head(subject, &converter, &input, &summary, out)?;
    let carries = Symbols::new(&machine.carries, i32::MIN);
    carries.write_legend("carry", out)?;
    for state in machine.states() {
        meter.tick(machine.width)?;
        writeln!(out, "\n{state} {}", carries.numbers[machine.shown[state]])?;
        for (digit, symbol) in &input {
            writeln!(out, "{symbol} -> {}", machine.row(state)[*digit])?;
        }
    }
    Ok(warnings)
}

/// Gives a warning if converters are left out.
pub fn write_transducer(
    subject: &Subject,
    max_rows: u64,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<Vec<String>, ExportError> {
    let (verified, warnings) = first_machine(subject)?;
    let transducer = Transducer::new(verified, max_rows, meter)?;
    let summary = "A transducer. It writes one digit for each that it reads";
    // Walnut's `transduce` marks dead states with a negative symbol, and would take a digit for it.
    let input = Symbols::new(&verified.converter.conversion.input, 0);
    let input = write_head(subject, &verified.converter, &input, summary, out)?;
    let alphabet = Symbols::new(&subject.conversion().alphabet, 0);
    alphabet.write_legend("output digit", out)?;
    for state in StateId::all(transducer.state_count()) {
        meter.tick(input.len())?;
        writeln!(out, "\n{state}")?;
        for (digit, symbol) in &input {
            let (target, written) = transducer.step(state, *digit);
            writeln!(out, "{symbol} -> {target} / {}", alphabet.numbers[written])?;
        }
    }
    Ok(warnings)
}

/// A file of Walnut holds one automaton, so any other machines are left out, with a warning.
fn first_machine<'a>(
    subject: &'a Subject,
) -> Result<(VerifiedMachine<'a>, Vec<String>), ExportError> {
    let machines = subject.machines("Walnut's format")?;
    let count = machines.len();
    let warning = (count > 1).then(|| {
        format!(
            "only converter 1 of {count} is written, since a file of Walnut holds one automaton; \
             the option `converter` picks another"
        )
    });
    Ok((machines[0], warning.into_iter().collect()))
}

/// Writes the input alphabet and the comments on it. Gives the input digits with their symbols, in
/// the order in which a state lists them.
fn write_head(
    subject: &Subject,
    converter: &VerifiedConverter,
    input: &Symbols,
    summary: &str,
    out: &mut dyn Write,
) -> io::Result<Vec<(DigitId, String)>> {
    let order = input.rising_order();
    let spell = |&index: &usize| input.numbers[index].to_string();
    let symbols: Vec<_> = order.iter().map(spell).collect();
    writeln!(out, "{{{}}}", symbols.join(", "))?;
    subject.write_comment("#", out)?;
    if let Some(number) = converter.number {
        writeln!(
            out,
            "# This is converter {number}. The others need files of their own."
        )?;
    }
    writeln!(out, "# {summary}.")?;
    if !subject.certificate.is_one_sided() {
        write_step(converter, out)?;
    }
    let zeros = converter.trailing_zeros();
    writeln!(
        out,
        "# Digits are read least significant first; {zeros} zeros clear the carry."
    )?;
    input.write_legend("input digit", out)?;
    Ok(order.into_iter().map(DigitId::new).zip(symbols).collect())
}

/// What the move on digit j writes, and where that belongs.
fn write_step(converter: &VerifiedConverter, out: &mut dyn Write) -> io::Result<()> {
    let position = match converter.anticipation() {
        0 => "j".into(),
        places => format!("j - {places}"),
    };
    let entering = match converter.conversion.anticipation {
        0 => format!("w[{position}]"),
        shift => format!("base^{shift} * w[j]"),
    };
    writeln!(
        out,
        "# Reading w[j] gives z[{position}] = {entering} + carry before - base * carry after."
    )
}

/// Walnut's symbols are 32-bit integers. Such elements stand for themselves; other sets are
/// numbered.
struct Symbols<'a> {
    elements: &'a [Element],
    numbers: Vec<i32>,
    is_numbered: bool,
}

impl<'a> Symbols<'a> {
    /// A set with an integer below `least` is numbered too.
    fn new(elements: &'a [Element], least: i32) -> Self {
        let as_symbol = |element: &Element| {
            i32::try_from(element.as_integer()?)
                .ok()
                .filter(|&n| n >= least)
        };
        if let Some(numbers) = elements.iter().map(as_symbol).collect() {
            return Self {
                elements,
                numbers,
                is_numbered: false,
            };
        }
        let narrow = |number| i32::try_from(number).expect("2³¹ elements do not fit the memory");
        Self {
            elements,
            numbers: serial_numbers(elements).into_iter().map(narrow).collect(),
            is_numbered: true,
        }
    }

    /// Indices of the elements by rising symbol, each symbol once.
    fn rising_order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.numbers.len()).collect();
        order.sort_by_key(|&index| self.numbers[index]);
        order.dedup_by_key(|index| self.numbers[*index]);
        order
    }

    fn write_legend(&self, kind: &str, out: &mut dyn Write) -> io::Result<()> {
        if !self.is_numbered {
            return writeln!(out, "# Each {kind} stands for itself.");
        }
        for index in self.rising_order() {
            let number = self.numbers[index];
            writeln!(out, "# {kind} {number} = {}", self.elements[index])?;
        }
        Ok(())
    }
}
