//! The Extending Window Method of Legerský and Svobodová (arXiv:1801.01062).
//!
//! Phase 1 finds a set Q of carries that is enough for every input. Phase 2 looks at more and more digits to the
//! right until one carry is left. We depart from the paper in never building its table; see `automaton`.

pub mod automaton;
pub mod choice;
pub mod cover;
pub mod pairs;
pub mod phase1;
pub mod phase2;

use num_bigint::BigUint;

use self::automaton::Automaton;
use self::choice::PaperChoice;
use self::cover::with_sets;
use self::phase2::Convergence;
use super::Phase2;
use super::geometry::Geometry;
use crate::budget::{Meter, Stop};
use crate::certificate::Machine;
use crate::system::{CarryTable, DigitId};

/// How Phase 2 ended.
pub enum Ending {
    /// `open_windows[k]` counts the windows of length k that leave several carries.
    Adder {
        machine: Machine,
        open_windows: Vec<BigUint>,
    },
    /// One period of an input on which the carry never settles, least significant digit first.
    Cycle(Vec<DigitId>),
    /// It converges, but a string of zeros gets a carry other than 0.
    ZerosCarry,
}

pub fn run_phase2(
    table: &CarryTable,
    method: Phase2,
    geometry: &Geometry,
    meter: &mut Meter,
) -> Result<Ending, Stop> {
    let choice = PaperChoice::new(method, table, geometry);
    meter.scope(|meter| {
        with_sets!(table, meter, |sets| {
            let mut automaton = Automaton::new(table, sets, choice);
            let memory = match automaton.decide(meter)? {
                Convergence::Cycle(word) => return Ok(Ending::Cycle(word)),
                Convergence::Memory(memory) => memory,
            };
            let open_windows = automaton.open_windows(memory, meter)?;
            Ok(automaton
                .machine(memory, meter)?
                .map_or(Ending::ZerosCarry, |machine| Ending::Adder {
                    machine,
                    open_windows,
                }))
        })
    })
}

/// The rows of the paper's table for each window length: the windows that settle just there.
pub fn table_rows(open_windows: &[BigUint], digits: usize) -> Vec<String> {
    open_windows
        .windows(2)
        .map(|pair| (&pair[0] * digits - &pair[1]).to_string())
        .collect()
}
