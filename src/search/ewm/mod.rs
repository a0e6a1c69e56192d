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
pub use named::{NamedEnding, NamedRun, carry_growth};
pub use pairs::Pairs;
pub use phase1::phase1_table;
#[cfg(test)]
pub use phase2::{Phase2Ending, run_phase2};
pub use sets::{SetId, Sets};
pub use sparse_sets::SparseSets;

/// Evaluates `$body` with `$sets` bound to the fastest kind of [`Sets`] for the table. It is a macro
/// because the body is compiled once for each kind.
macro_rules! with_sets {
    ($table:expr, $meter:expr, |$sets:ident| $body:expr) => {{
        use $crate::search::ewm::{BitSets, SparseSets};
        match $table.carry_count() {
            ..=64 => BitSets::<1>::new($table, $meter).and_then(|$sets| $body),
            65..=128 => BitSets::<2>::new($table, $meter).and_then(|$sets| $body),
            129..=256 => BitSets::<4>::new($table, $meter).and_then(|$sets| $body),
            _ => SparseSets::new($table, $meter).and_then(|$sets| $body),
        }
    }};
}
pub(crate) use with_sets;
