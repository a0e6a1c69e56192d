//! The modules of one circuit, in the order in which they stand in its file.

use std::io::{self, Write};

use super::design::Design;
use super::{adder, bench, formula, machine};
use crate::budget::Meter;
use crate::certificate::Algorithm;
use crate::export::error::ExportError;
use crate::export::options::ExportOptions;
use crate::export::subject::{Subject, VerifiedMachine};
use crate::export::unrolled::UnrolledMachine;

const DEFAULT_PREFIX: &str = "paradd";

pub fn write_circuit(
    subject: &Subject,
    options: &ExportOptions,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let adder = subject.adder(meter).map_err(ExportError::no_adder)?;
    let prefix = options.prefix.as_deref().unwrap_or(DEFAULT_PREFIX);
    let design = Design::new(prefix, &adder);
    match adder.converters[0].algorithm {
        Algorithm::Machine(machine) => {
            let memory = adder.memories[0];
            let unrolled = UnrolledMachine::new(VerifiedMachine { machine, memory }, meter)?;
            check_size(&unrolled, options.max_rows)?;
            write_top(subject, &design, out)?;
            machine::write_pass(&design, &unrolled, &machine.carries, meter, out)?;
        }
        Algorithm::Formula(formula) => {
            write_top(subject, &design, out)?;
            formula::write_pass(&design, formula, out)?;
        }
    }
    Ok(bench::write_bench(&design, out)?)
}

fn check_size(unrolled: &UnrolledMachine, limit: u64) -> Result<(), ExportError> {
    let rows = unrolled.transition_count();
    if rows as u64 > limit {
        let size = format!("the circuit's tables have {rows} rows");
        return Err(ExportError::TooLarge { size, limit });
    }
    Ok(())
}

fn write_top(subject: &Subject, design: &Design, out: &mut dyn Write) -> io::Result<()> {
    subject.write_comment("//", out)?;
    design.digit_codes.write_legend(design.adder.digits, out)?;
    adder::write_adder(design, out)
}
