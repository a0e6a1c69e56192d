//! The Extending Window Method of Legerský and Svobodová (arXiv:1801.01062).
//!
//! Phase 1 finds a set Q of carries that is enough for every input. Phase 2 looks at ever longer
//! windows of digits, and narrows Q down for each, until every window is left with one carry.
//!
//! The paper fills a table with a row for each window, and stops at a chosen length if Phase 2 has
//! not ended by then. We never build that table. `automaton` holds the same sets in finitely many
//! states, so `convergence` can decide whether Phase 2 ends, and `phase2` only counts the rows.

mod automaton;
mod bit_sets;
mod choice;
mod convergence;
mod fastest_sets;
mod named;
mod pairs;
mod phase1;
mod phase2;
mod sets;
mod sparse_sets;

pub use automaton::Automaton;
#[cfg(test)]
pub use automaton::ChainId;
pub use bit_sets::BitSets;
#[cfg(any(test, feature = "benchmarks"))]
pub use choice::PaperChoice;
pub use choice::{Choice, UnmetLists};
pub use convergence::Convergence;
pub(crate) use fastest_sets::with_sets;
pub use named::{NamedEnding, NamedRun, carry_growth};
pub use pairs::Pairs;
pub use phase1::phase1_table;
#[cfg(test)]
pub use phase2::{Phase2Ending, run_phase2};
pub use sets::{SetId, Sets};
pub use sparse_sets::SparseSets;
