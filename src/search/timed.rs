//! A part of a run that `benches/` times on its own. It is built only with the feature `benchmarks`.

use super::ewm::automaton::Automaton;
use super::ewm::choice::PaperChoice;
use super::ewm::cover::with_sets;
use super::ewm::phase1::{Growth, grow};
use super::ewm::phase2::Convergence;
use super::geometry::Geometry;
use super::{Norm, Phase1, Phase2};
use crate::budget::Budget;
use crate::system::{Candidates, System};

/// The memory under 1d+2b, without the rows, the machine or its check.
pub fn decide(system: &System) -> Option<usize> {
    let meter = &mut Budget::default().start();
    let conversion = system.conversion(meter).ok()?;
    let (geometry, mut candidates) = (Geometry::new(&conversion, Norm::Beta), Candidates::new(&conversion));
    let Growth::Closed { carries, .. } = grow(&mut candidates, Phase1::D, &geometry, meter).ok()? else { return None };
    let table = &candidates.table(carries, meter).ok()?;
    let choice = PaperChoice::new(Phase2::B, table, &geometry);
    match with_sets!(table, meter, |sets| Automaton::new(table, sets, choice).decide(meter)).ok()? {
        Convergence::Memory(memory) => Some(memory),
        Convergence::Cycle(_) => None,
    }
}
