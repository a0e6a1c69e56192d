//! The modules of one circuit, in the order in which they stand in its file.

use std::io::Write;

use super::design::{Design, PassModule};
use super::{adder, bench, formula, machine};
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::certificate::{Algorithm, Rounding};
use crate::export::error::ExportError;
use crate::export::options::ExportOptions;
use crate::export::subject::Subject;
use crate::export::unrolled::UnrolledMachine;

const DEFAULT_PREFIX: &str = "paradd";

/// What a pass finds its carries with.
enum Logic<'a> {
    Tables {
        machine: UnrolledMachine,
        carries: &'a [Element],
    },
    Formula(&'a Rounding),
}

pub fn write_circuit(
    subject: &Subject,
    options: &ExportOptions,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let adder = subject.adder(meter)?;
    let prefix = options.prefix.as_deref().unwrap_or(DEFAULT_PREFIX);
    let design = Design::new(prefix, &adder);
    let logic = design.modules_in_use().map(|it| Logic::of(it, meter));
    let logic: Vec<Logic> = logic.collect::<Result<_, _>>()?;
    check_size(&logic, options.max_rows)?;

    subject.write_comment("//", out)?;
    design.digit_codes.write_legend(adder.digits, out)?;
    adder::write_adder(&design, out)?;
    for (module, logic) in design.modules_in_use().zip(&logic) {
        match logic {
            Logic::Tables { machine, carries } => {
                machine::write_pass(&design, module, machine, carries, meter, out)?;
            }
            Logic::Formula(formula) => formula::write_pass(&design, module, formula, out)?,
        }
    }
    Ok(bench::write_bench(&design, out)?)
}

impl<'a> Logic<'a> {
    fn of(module: &PassModule<'a>, meter: &mut Meter) -> Result<Self, Stop> {
        Ok(match module.converter.algorithm {
            Algorithm::Machine(machine) => Self::Tables {
                machine: UnrolledMachine::new(machine, module.window, meter)?,
                carries: &machine.carries,
            },
            Algorithm::Formula(formula) => Self::Formula(formula),
        })
    }

    fn row_count(&self) -> usize {
        match self {
            Self::Tables { machine, .. } => machine.transition_count(),
            Self::Formula(_) => 0,
        }
    }
}

fn check_size(logic: &[Logic], limit: u64) -> Result<(), ExportError> {
    let rows: usize = logic.iter().map(Logic::row_count).sum();
    if rows as u64 > limit {
        let size = format!("the circuit's tables have {rows} rows");
        return Err(ExportError::TooLarge { size, limit });
    }
    Ok(())
}
