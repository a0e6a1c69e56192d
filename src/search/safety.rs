//! The paper's method for bases that are not expanding algebraic integers. This is not in the
//! paper.
//!
//! Phase 1 need not end for such a base, because a poor choice of carry can grow for ever. So it is
//! kept to the *safe* carries: those from which every input can be answered for ever without
//! leaving the bounded graph. They are the winning positions of a safety game.
//!
//! If the base has a conjugate inside the unit circle, no carry is safe without anticipation. So
//! the input digits are multiplied by β^t, which makes them small under that conjugate. Each t from
//! 0 up gets its turn, until the one-sided techniques find an adder on its safe carries.

use std::sync::Arc;

use super::finding::Finding;
use super::portfolio::{Task, TaskGroup};
use super::problem::{Problem, ProblemKind};
use super::technique::{Report, Technique};
use crate::budget::{Meter, Stop};
use crate::system::{Anticipation, BaseKind, CarryBounds, Conversion, MAX_SHIFT, SharedCarryGraph};

/// Makes the tasks that work on the safe carries of one shift.
pub type OnSafeCarries = Box<dyn Fn(&Arc<Problem>) -> Vec<Task> + Send>;

/// A further shift makes the game easier but the graph larger, so only a few are searched at a
/// time.
const SHIFTS_AT_A_TIME: usize = 2;

pub struct SafetyGame {
    on_safe_carries: OnSafeCarries,
    next_shift: usize,
    /// The tasks of each shift whose carry 0 is safe, and which is not refuted.
    groups: Vec<TaskGroup>,
}

impl SafetyGame {
    pub fn new(on_safe_carries: OnSafeCarries) -> Self {
        Self {
            on_safe_carries,
            next_shift: 0,
            groups: Vec::new(),
        }
    }

    /// Plays the game for the next shift. Says whether the problem allows that shift.
    fn add_next_shift(&mut self, problem: &Problem, meter: &mut Meter) -> Result<bool, Stop> {
        let lookahead = problem.kind.lookahead.expect("the problem is two-sided");
        if Anticipation::UpTo(self.next_shift) > lookahead || self.next_shift > MAX_SHIFT {
            return Ok(false);
        }
        let shifted = Conversion {
            anticipation: self.next_shift,
            ..problem.conversion.clone()
        };
        meter.tick(2000 + 100 * shifted.input.len())?;
        let bounds = CarryBounds::of(&shifted);
        let graph = SharedCarryGraph::within(bounds.clone());
        let safe = meter.scope(|meter| graph.explore(&shifted).closure(meter)?.safe_part(meter))?;
        if let Some(safe) = safe {
            let on_safe = problem.one_sided_within(shifted, bounds.narrowed_to(safe.carries()));
            self.groups
                .push(TaskGroup::new((self.on_safe_carries)(&on_safe)));
        }
        self.next_shift += 1;
        Ok(true)
    }
}

impl Technique for SafetyGame {
    fn name(&self) -> &'static str {
        "the paper's method on safe carries"
    }

    /// For an expanding algebraic integer, Phase 1 ends by itself.
    fn applies_to(&self, kind: ProblemKind) -> bool {
        !kind.is_one_sided() && kind.base != BaseKind::ExpandingInteger
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let mut place = 0;
        while place < SHIFTS_AT_A_TIME {
            if place == self.groups.len() {
                match self.add_next_shift(problem, meter) {
                    Ok(true) => continue,
                    Ok(false) if place == 0 => return Ok(Report::Exhausted),
                    Err(stop) if place == 0 => return Err(stop),
                    Ok(false) | Err(_) => break,
                }
            }
            let steps = meter.steps_left() / (SHIFTS_AT_A_TIME - place) as u64;
            match meter.turn(steps, |meter| self.groups[place].next_finding(meter)) {
                Ok(Some((finding, shifted))) if finding.proof.is_adder() => {
                    let method = finding.method;
                    let converters = finding.into_converters(&shifted.conversion);
                    return Ok(Report::Found(Finding::of_converters(converters, method)));
                }
                Err(Stop::Turn) => place += 1,
                Err(stop @ (Stop::Time | Stop::Steps | Stop::Cancelled)) => return Err(stop),
                // This shift is refuted, or out of reach.
                Ok(_) | Err(Stop::Memory | Stop::Size { .. }) => drop(self.groups.remove(place)),
            }
        }
        Err(Stop::Turn)
    }

    fn held_bytes(&self) -> usize {
        self.groups.iter().map(TaskGroup::held_bytes).sum()
    }
}
