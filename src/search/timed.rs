//! Parts of a run that `benches/` times on their own. They are built only with the feature
//! `benchmarks`.

use super::ewm::{Automaton, Convergence, PaperChoice, phase1_table, with_sets};
use super::exact::adder_of_memory;
use super::geometry::Geometry;
use super::obstruction::survivors;
use super::options::{Norm, Pair};
use super::problem::Problem;
use crate::budget::Budget;
use crate::system::System;

/// The memory under 1d+2b, without the rows, the machine or its check.
pub fn decide(system: &System) -> Option<usize> {
    let meter = &mut Budget::default().start();
    let problem = Problem::asked(system, system.conversion(meter).ok()?);
    let geometry = Geometry::new(&problem.conversion, Norm::Beta);
    let Pair { phase1, phase2 } = Pair::DEFAULT;
    let table = phase1_table(&mut problem.explore(), phase1, &geometry, meter).ok()??;
    let choice = PaperChoice::new(phase2, &table, &geometry);
    let convergence = with_sets!(&table, meter, |sets| {
        Automaton::new(&table, sets, choice).decide(meter)
    });
    match convergence.ok()? {
        Convergence::Memory(memory) => Some(memory),
        Convergence::Cycle(_) => None,
    }
}

/// Exact search alone, on carries that are pruned beforehand. It says whether a memory is refuted.
pub fn refuter(system: &System) -> Option<impl Fn(usize) -> bool + use<>> {
    let meter = &mut Budget::default().start();
    let problem = Problem::asked(system, system.conversion(meter).ok()?);
    let table = survivors(&problem, meter).ok()?;
    Some(move |memory| {
        let meter = &mut Budget::default().start();
        matches!(adder_of_memory(&table, memory, meter), Ok(None))
    })
}
