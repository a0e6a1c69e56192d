//! A technique at work on a problem, and how tasks take their turns.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use crate::budget::{Meter, Stop};
use crate::search::problem::Problem;
use crate::search::technique::{Report, Technique};

/// Shorter turns are not worth handing to other threads.
const SHORTEST_PARALLEL_TURN: u64 = 1 << 22;

pub struct Task {
    pub problem: Arc<Problem>,
    pub technique: Box<dyn Technique>,
    /// Its turns are this many times shorter than the round's.
    pub budget_divisor: u64,
}

impl Task {
    /// A task for each of the techniques that applies to the problem.
    pub fn for_each(
        mut techniques: Vec<Box<dyn Technique>>,
        problem: &Arc<Problem>,
        budget_divisor: u64,
    ) -> Vec<Self> {
        techniques.retain(|technique| technique.applies_to(problem.kind));
        let task = |technique| Self {
            problem: problem.clone(),
            technique,
            budget_divisor,
        };
        techniques.into_iter().map(task).collect()
    }

    /// Such as `exact search in passes`.
    pub fn name(&self) -> String {
        format!("{}{}", self.technique.name(), self.problem.qualifier())
    }

    fn take_turn(&mut self, round_steps: u64, meter: &mut Meter) -> Result<Report, Stop> {
        if self.problem.is_closed() {
            return Ok(Report::Exhausted);
        }
        meter.check()?;
        meter.turn(round_steps / self.budget_divisor, |meter| {
            self.technique.advance(&self.problem, meter)
        })
    }
}

/// Gives turns to the first task or to all of them, and returns their results in order.
///
/// Short turns are given one at a time, so that a task's successors come before the tasks after it.
/// Long turns run side by side. A finding for the question itself then cuts short the tasks after
/// it, which could not have won.
pub fn take_turns(tasks: &mut [Task], steps: u64, meter: &Meter) -> Vec<Result<Report, Stop>> {
    let count = if steps < SHORTEST_PARALLEL_TURN {
        1
    } else {
        tasks.len()
    };
    let threads = rayon::current_num_threads().min(count);
    let is_superseded: Vec<Arc<AtomicBool>> = (0..count).map(|_| Arc::default()).collect();
    let take_turn = |(place, task): (usize, &mut Task)| {
        let mut meter = meter.fork(threads, is_superseded[place].clone());
        let result = task.take_turn(steps, &mut meter);
        if matches!(result, Ok(Report::Found(_))) && task.problem.is_asked() {
            for later in &is_superseded[place + 1..] {
                later.store(true, Ordering::Relaxed);
            }
        }
        (place, result)
    };

    let turns = tasks[..count].iter_mut().enumerate();
    let mut results: Vec<_> = if threads > 1 {
        // Unlike a parallel iterator over the slice, this starts the tasks in their order.
        turns.par_bridge().map(take_turn).collect()
    } else {
        turns.map(take_turn).collect()
    };
    results.sort_by_key(|&(place, _)| place);
    results.into_iter().map(|(_, result)| result).collect()
}
