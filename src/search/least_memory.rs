//! Finds the least memory of any adder, once one adder is known. This is not in the paper.
//!
//! The least memory lies above the largest that has been refuted, and at or below that of the best
//! adder. Exact search tries each memory in between. A refutation raises the lower end, and an
//! adder lowers the upper end, until nothing is left between them.

use std::ops::Range;

use super::answer::Answer;
use super::conclusion::{Request, Unconcluded};
use super::exact::adder_of_memory;
use super::finding::{Finding, Method};
use super::obstruction::survivors;
use super::problem::Problem;
use crate::budget::{Meter, Stop};
use crate::certificate::Proof;
use crate::system::{CarryTable, Conversion};

/// The steps that each memory gets at first: about ten milliseconds.
const FIRST_TURN: u64 = 1 << 22;
/// Exact search starts anew at each turn, so turns grow fast.
const GROWTH: u64 = 4;

/// The best adder found, with `refuted_memory` set.
pub fn improve(adder: Answer, problem: &Problem, request: &Request, meter: &mut Meter) -> Answer {
    let mut search = LeastMemory {
        problem,
        request,
        best: adder,
        refuted: needs_carries(&problem.conversion).then_some(0),
    };
    match limit_reached(search.close_the_gap(meter)) {
        Ok(stop) => Answer {
            refuted_memory: search.refuted,
            ..search.best.after(stop)
        },
        Err(wrong) => wrong.into(),
    }
}

/// The limit that cut a search for a better adder short, if one did. A wrong finding stays an
/// error: exact search then has a bug, so its refutations cannot be trusted either.
pub fn limit_reached(ending: Result<(), Unconcluded>) -> Result<Option<Stop>, Unconcluded> {
    match ending {
        Ok(()) | Err(Unconcluded::Stopped(Stop::Turn | Stop::Size { .. })) => Ok(None),
        Err(Unconcluded::Stopped(stop)) => Ok(Some(stop)),
        Err(Unconcluded::Unverified { .. }) => Ok(Some(Stop::Memory)),
        Err(wrong @ Unconcluded::Wrong { .. }) => Err(wrong),
    }
}

/// Memory 0 means no carries at all, which will do only if every input digit is in the alphabet.
pub fn needs_carries(conversion: &Conversion) -> bool {
    let is_in_alphabet = |digit| conversion.alphabet.binary_search(digit).is_ok();
    !conversion.entering().iter().all(is_in_alphabet)
}

struct LeastMemory<'a> {
    problem: &'a Problem,
    request: &'a Request<'a>,
    best: Answer,
    refuted: Option<usize>,
}

impl LeastMemory<'_> {
    /// The memories that are still open. Exact search starts at 1.
    fn gap(&self) -> Range<usize> {
        let first = self.refuted.map_or(1, |refuted| refuted + 1);
        first..self.best.memory.expect("an adder has a memory")
    }

    fn close_the_gap(&mut self, meter: &mut Meter) -> Result<(), Unconcluded> {
        let table = survivors(self.problem, meter)?;
        let mut steps = FIRST_TURN;
        while !self.gap().is_empty() {
            self.try_each_memory(&table, steps, meter)?;
            steps = steps.saturating_mul(GROWTH);
        }
        Ok(())
    }

    /// One memory may be hard to decide while the next is easy to solve, so each gets a turn.
    fn try_each_memory(
        &mut self,
        table: &CarryTable,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<(), Unconcluded> {
        for memory in self.gap() {
            match meter.turn(steps, |meter| adder_of_memory(table, memory, meter)) {
                Ok(None) => self.refuted = Some(memory),
                Ok(Some(machine)) => {
                    let finding = Finding::new(Proof::Machine(machine), Method::Exact);
                    self.best = self.request.conclude(self.problem, finding, meter)?;
                    break;
                }
                Err(Stop::Turn) => {}
                // A smaller memory may still fit, and be decided in a longer turn.
                Err(Stop::Memory) if memory > self.gap().start => break,
                Err(stop) => return Err(stop.into()),
            }
        }
        Ok(())
    }
}
