//! Parts of a run that `benches/` times on their own. They are built only with the feature `benchmarks`.

use super::ewm::automaton::Automaton;
use super::ewm::choice::PaperChoice;
use super::ewm::cover::with_sets;
use super::ewm::phase1::{Growth, grow};
use super::ewm::phase2::Convergence;
use super::exact::adder_of_memory;
use super::geometry::Geometry;
use super::obstruction::survivors;
use super::{Norm, Phase1, Phase2};
use crate::budget::Budget;
use crate::system::{Candidates, System};

/// The memory under 1d+2b, without the rows, the machine or its check.
pub fn decide(system: &System) -> Option<usize> {
    let meter = &mut Budget::default().start();
    let conversion = system.conversion(meter).ok()?;
    let (geometry, mut candidates) = (
        Geometry::new(&conversion, Norm::Beta),
        Candidates::new(&conversion),
    );
    let Growth::Closed { carries, .. } = grow(&mut candidates, Phase1::D, &geometry, meter).ok()?
    else {
        return None;
    };
    let table = &candidates.table(carries, meter).ok()?;
    let choice = PaperChoice::new(Phase2::B, table, &geometry);
    match with_sets!(table, meter, |sets| Automaton::new(table, sets, choice)
        .decide(meter))
    .ok()?
    {
        Convergence::Memory(memory) => Some(memory),
        Convergence::Cycle(_) => None,
    }
}

/// Exact search alone, on carries that are pruned beforehand. It says whether this memory is refuted.
pub fn refuter(system: &System) -> Option<impl Fn(usize) -> bool + use<>> {
    let meter = &mut Budget::default().start();
    let table = survivors(&system.conversion(meter).ok()?, meter).ok()?;
    Some(move |memory| {
        matches!(
            adder_of_memory(&table, memory, &mut Budget::default().start()),
            Ok(None)
        )
    })
}
