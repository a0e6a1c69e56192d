//! What the portfolio asks of a technique.

use super::finding::Finding;
use super::problem::{Problem, ProblemKind};
use crate::budget::{Meter, Stop};

/// One way to look for an adder or for a proof. It is given ever longer turns until it ends.
pub trait Technique: Send {
    /// For logs and reasons.
    fn name(&self) -> &'static str;

    /// Whether its argument holds for such a problem. If not, it never gets a turn.
    fn applies_to(&self, kind: ProblemKind) -> bool;

    /// Works until it has something to report, or the meter stops it. After `Stop::Turn` it is
    /// called again with a longer turn.
    ///
    /// What it does may depend on the count of steps, but never on the clock.
    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop>;

    /// Whether it looks only for an obstruction, which is still wanted once an elimination is
    /// known.
    fn seeks_only_an_obstruction(&self) -> bool {
        false
    }

    /// Whether it looks only for a barrier, which is not wanted once an adder is known.
    fn seeks_only_a_barrier(&self) -> bool {
        false
    }

    /// The memory that it has filled in earlier turns and still holds.
    fn held_bytes(&self) -> usize {
        0
    }

    /// What it has ruled out so far, as a clause for the reason of an `undecided`.
    fn ruled_out(&self) -> Option<String> {
        None
    }

    /// The largest memory that it has refuted.
    fn refuted_memory(&self) -> Option<usize> {
        None
    }
}

/// How a technique has ended.
pub enum Report {
    Found(Finding),
    /// This finding is to be kept in reserve while the search looks for a plainer certificate: a
    /// machine rather than a formula, or an obstruction rather than an elimination.
    FoundForReserve {
        finding: Finding,
        successors: Vec<Box<dyn Technique>>,
    },
    /// It has prepared the work of other techniques, which hold this many bytes.
    HandsOver {
        successors: Vec<Box<dyn Technique>>,
        bytes: usize,
    },
    /// It has nothing left to try.
    Exhausted,
}
