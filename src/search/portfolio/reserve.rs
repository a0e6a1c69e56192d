//! A verified answer that is kept in reserve while the search looks for a better one.
//!
//! Three answers are held back. A formula waits for a machine, from which more can be exported. An
//! adder in passes waits for one that adds at once. An elimination waits for an obstruction, which
//! more people can check. The wait is bounded by the length of the turns, so it is the same on
//! every computer.

use super::task::Task;
use crate::search::answer::{Answer, Outcome};
use crate::search::merit::Merit;

/// About a tenth of a second, so that a system with a formula never holds up a sweep.
const LONGEST_TURN_FOR_A_MACHINE: u64 = 1 << 26;
/// Shorter than for a machine, since the answer in hand is already one.
const LONGEST_TURN_FOR_ONE_PASS: u64 = 1 << 24;
/// The shortest wait, since the answer stays the same and only its proof gets plainer.
const LONGEST_TURN_FOR_AN_OBSTRUCTION: u64 = 1 << 23;

pub struct Reserve {
    pub answer: Answer,
    pub merit: Merit,
    /// No turn longer than this is spent on a better answer.
    pub longest_turn: u64,
}

impl Reserve {
    /// A formula or an elimination.
    pub fn until_plainer(answer: Answer, merit: Merit) -> Self {
        let longest_turn = match answer.outcome {
            Outcome::Solved => LONGEST_TURN_FOR_A_MACHINE,
            _ => LONGEST_TURN_FOR_AN_OBSTRUCTION,
        };
        Self {
            answer,
            merit,
            longest_turn,
        }
    }

    /// An adder in passes, found in a round with turns of `round_steps`.
    pub fn until_one_pass(answer: Answer, merit: Merit, round_steps: u64) -> Self {
        Self {
            answer,
            merit,
            longest_turn: round_steps.max(LONGEST_TURN_FOR_ONE_PASS),
        }
    }

    /// Drops the tasks that are of no more use. The others no longer yield to easier problems.
    pub fn adjust(&self, tasks: &mut Vec<Task>) {
        tasks.retain(|task| self.waits_for(task));
        for task in tasks {
            task.share.late_divisor = 1;
        }
    }

    /// Whether the task could still find what this answer waits for.
    fn waits_for(&self, task: &Task) -> bool {
        if self.answer.outcome == Outcome::Impossible {
            return task.technique.seeks_only_an_obstruction();
        }
        if task.technique.seeks_only_a_barrier() {
            return false;
        }
        let adds_at_once = self.answer.passes == Some(1);
        !(adds_at_once && task.problem.is_for_passes())
    }
}
