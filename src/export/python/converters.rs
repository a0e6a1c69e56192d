//! The data of `converters.py`: the converters, and which of them runs each pass.

use std::io::{self, Write};

use super::syntax::{list, vector, write_list};
use crate::certificate::{Algorithm, Machine, Rounding};
use crate::export::converter::VerifiedConverter;
use crate::system::Conversion;

pub fn write_converters(
    converters: &[VerifiedConverter],
    passes: &[usize],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut entries = Vec::new();
    for (index, converter) in converters.iter().enumerate() {
        let conversion = converter.conversion;
        let input = conversion.input.iter().map(vector);
        writeln!(out, "\n# The converter at index {index}.")?;
        write_list(&format!("_INPUT_{index}: list[Vector]"), input, out)?;
        let algorithm = match converter.algorithm {
            Algorithm::Machine(machine) => write_machine(machine, index, out)?,
            Algorithm::Formula(formula) => write_formula(formula, conversion, index, out)?,
        };
        let VerifiedConverter { memory, delay, .. } = converter;
        let shift = conversion.anticipation;
        let figures = format!("shift={shift}, delay={delay}, memory={memory}");
        entries.push(format!("Converter(_INPUT_{index}, {algorithm}, {figures})"));
    }
    writeln!(out)?;
    write_list("CONVERTERS: list[Converter]", entries.into_iter(), out)?;
    writeln!(out, "# For each pass, the index of its converter.")?;
    let passes = passes.iter().map(ToString::to_string);
    write_list("PASS_CONVERTERS: list[int]", passes, out)
}

/// Writes its tables, and gives the expression that joins them.
fn write_machine(machine: &Machine, index: usize, out: &mut dyn Write) -> io::Result<String> {
    let classes = machine.digit_classes();
    let machine = machine.by_class(&classes);
    let columns = classes.class_of.iter().map(ToString::to_string);
    write_list(&format!("_CLASSES_{index}: list[int]"), columns, out)?;
    let carries = machine.states().map(|state| vector(machine.carry(state)));
    write_list(&format!("_CARRY_{index}: list[Vector]"), carries, out)?;
    let rows = machine.states().map(|state| list(machine.row(state)));
    write_list(&format!("_NEXT_{index}: list[list[int]]"), rows, out)?;
    Ok(format!(
        "Machine(_CLASSES_{index}, _CARRY_{index}, _NEXT_{index})"
    ))
}

/// Writes its lists, and gives the expression that joins them.
fn write_formula(
    formula: &Rounding,
    conversion: &Conversion,
    index: usize,
    out: &mut dyn Write,
) -> io::Result<String> {
    let weights = formula.weights.iter().map(ToString::to_string);
    write_list(&format!("_WEIGHTS_{index}: list[int]"), weights, out)?;
    let factors = formula.carry_factors(conversion);
    let factors = factors.iter().map(vector);
    write_list(&format!("_FACTORS_{index}: list[Vector]"), factors, out)?;
    let Rounding { offset, shift, .. } = formula;
    Ok(format!(
        "Formula({offset}, _WEIGHTS_{index}, {shift}, _FACTORS_{index})"
    ))
}
