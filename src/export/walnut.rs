//! The machine in Walnut's text format: a word automaton that shows the carry, or a transducer that writes digits.

use std::io::Write;

use super::{ExportError, Subject};
use crate::algebra::Element;

/// Walnut's symbols are 32-bit integers. Such digits stand for themselves; other sets are numbered, with 0 for 0.
struct Symbols<'a> {
    elements: &'a [Element],
    numbers: Vec<i32>,
    renumbered: bool,
}

impl<'a> Symbols<'a> {
    fn new(elements: &'a [Element]) -> Self {
        let own: Option<Vec<i32>> = elements
            .iter()
            .map(|x| x.as_integer()?.try_into().ok())
            .collect();
        let mut counter = 1..;
        let renumbered = own.is_none();
        let number = |x: &Element| {
            if x.is_zero() {
                0
            } else {
                counter.next().unwrap_or(0)
            }
        };
        Self {
            elements,
            numbers: own.unwrap_or_else(|| elements.iter().map(number).collect()),
            renumbered,
        }
    }

    /// Indices of the elements by rising symbol, each symbol once.
    fn order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.numbers.len()).collect();
        order.sort_by_key(|&index| self.numbers[index]);
        order.dedup_by_key(|index| self.numbers[*index]);
        order
    }

    fn write_legend(&self, kind: &str, out: &mut dyn Write) -> std::io::Result<()> {
        if !self.renumbered {
            return writeln!(out, "# Each {kind} stands for itself.");
        }
        self.order().into_iter().try_for_each(|at| {
            writeln!(out, "# {kind} {} = {}", self.numbers[at], self.elements[at])
        })
    }
}

pub fn write(subject: &Subject, transducer: bool, out: &mut dyn Write) -> Result<(), ExportError> {
    let (machine, conversion) = (subject.machine("Walnut's format")?, subject.conversion());
    let input = Symbols::new(&conversion.input);
    let output = Symbols::new(if transducer {
        &conversion.alphabet
    } else {
        &machine.carries
    });
    let order = input.order();
    let symbols: Vec<_> = order
        .iter()
        .map(|&digit| input.numbers[digit].to_string())
        .collect();
    writeln!(out, "{{{}}}", symbols.join(", "))?;
    subject.write_comment("#", out)?;
    let (kind, does) = match transducer {
        true => (
            "output digit",
            "A transducer. It writes one digit for each that it reads",
        ),
        false => (
            "carry",
            "A word automaton. A state's output is the carry out of the last digit read",
        ),
    };
    writeln!(
        out,
        "# {does}.\n# Digits are read least significant first; {} zeros clear the carry.",
        subject.memory()
    )?;
    input.write_legend("input digit", out)?;
    output.write_legend(kind, out)?;
    let written = subject.written_digits(machine);
    for state in machine.states() {
        match transducer {
            true => writeln!(out, "\n{state}")?,
            false => writeln!(out, "\n{state} {}", output.numbers[machine.shown[state]])?,
        }
        for (&digit, symbol) in order.iter().zip(&symbols) {
            let target = machine.row(state)[digit];
            match transducer {
                true => writeln!(
                    out,
                    "{symbol} -> {target} / {}",
                    output.numbers[written(state, digit)]
                )?,
                false => writeln!(out, "{symbol} -> {target}")?,
            }
        }
    }
    Ok(())
}
