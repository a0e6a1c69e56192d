//! The machine in Walnut's text format: a word automaton that shows the carry, or a transducer that
//! writes digits.

use std::io::{self, Write};

use super::error::ExportError;
use super::notation::serial_numbers;
use super::subject::{Subject, VerifiedMachine, written_digit};
use crate::algebra::Element;
use crate::budget::Meter;
use crate::certificate::StepArithmetic;
use crate::system::DigitId;

const PRODUCT: &str = "Walnut's format";

pub fn write_word_automaton(
    subject: &Subject,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let VerifiedMachine { machine, memory } = subject.machine(PRODUCT)?;
    let summary = "A word automaton. A state's output is the carry out of the last digit read";
    let input = write_head(subject, summary, memory, out)?;
    let carries = Symbols::new(&machine.carries);
    carries.write_legend("carry", out)?;
    for state in machine.states() {
        meter.tick(machine.width)?;
        writeln!(out, "\n{state} {}", carries.numbers[machine.shown[state]])?;
        for (digit, symbol) in &input {
            writeln!(out, "{symbol} -> {}", machine.row(state)[*digit])?;
        }
    }
    Ok(())
}

pub fn write_transducer(
    subject: &Subject,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let VerifiedMachine { machine, memory } = subject.machine(PRODUCT)?;
    let summary = "A transducer. It writes one digit for each that it reads";
    let input = write_head(subject, summary, memory, out)?;
    let alphabet = Symbols::new(&subject.conversion().alphabet);
    alphabet.write_legend("output digit", out)?;
    let arithmetic = StepArithmetic::new(subject.conversion());
    for state in machine.states() {
        meter.tick(machine.width)?;
        writeln!(out, "\n{state}")?;
        for (digit, symbol) in &input {
            let target = machine.row(state)[*digit];
            let written = written_digit(machine, &arithmetic, state, *digit);
            writeln!(out, "{symbol} -> {target} / {}", alphabet.numbers[written])?;
        }
    }
    Ok(())
}

/// Writes the input alphabet and the comments on it. Gives the input digits with their symbols, in
/// the order in which a state lists them.
fn write_head(
    subject: &Subject,
    summary: &str,
    memory: usize,
    out: &mut dyn Write,
) -> io::Result<Vec<(DigitId, String)>> {
    let input = Symbols::new(&subject.conversion().input);
    let order = input.rising_order();
    let spell = |&index: &usize| input.numbers[index].to_string();
    let symbols: Vec<_> = order.iter().map(spell).collect();
    writeln!(out, "{{{}}}", symbols.join(", "))?;
    subject.write_comment("#", out)?;
    writeln!(out, "# {summary}.")?;
    writeln!(
        out,
        "# Digits are read least significant first; {memory} zeros clear the carry."
    )?;
    input.write_legend("input digit", out)?;
    Ok(order.into_iter().map(DigitId::new).zip(symbols).collect())
}

/// Walnut's symbols are 32-bit integers. Such elements stand for themselves; other sets are
/// numbered.
struct Symbols<'a> {
    elements: &'a [Element],
    numbers: Vec<i32>,
    is_numbered: bool,
}

impl<'a> Symbols<'a> {
    fn new(elements: &'a [Element]) -> Self {
        let as_symbol = |element: &Element| i32::try_from(element.as_integer()?).ok();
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
