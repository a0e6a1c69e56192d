//! Tasks that share the turns of one technique, which sets them problems of its own.
//!
//! They take turns in rounds as the portfolio's tasks do, but on one thread, and starting from
//! short turns whenever the group is formed.

use std::collections::VecDeque;
use std::sync::Arc;

use super::task::{FIRST_TURN, GROWTH, Task};
use crate::budget::{Meter, Stop};
use crate::search::finding::Finding;
use crate::search::problem::Problem;
use crate::search::technique::Report;

pub struct TaskGroup {
    due: VecDeque<Task>,
    next_round: Vec<Task>,
    round_steps: u64,
    /// What ended tasks have handed to their successors.
    handed_bytes: usize,
    /// The limit that ended some task.
    limit_met: Option<Stop>,
}

impl TaskGroup {
    pub fn new(tasks: Vec<Task>) -> Self {
        Self {
            due: tasks.into(),
            next_round: Vec::new(),
            round_steps: FIRST_TURN,
            handed_bytes: 0,
            limit_met: None,
        }
    }

    pub fn held_bytes(&self) -> usize {
        self.handed_bytes + Task::held_bytes(self.due.iter().chain(&self.next_round))
    }

    /// The next finding with its problem, or `None` once all tasks have ended. If a limit ended one
    /// of them, that limit is returned instead.
    pub fn next_finding(
        &mut self,
        meter: &mut Meter,
    ) -> Result<Option<(Finding, Arc<Problem>)>, Stop> {
        let bytes_at_start = self.held_bytes();
        while let Some(mut task) = self.next_task() {
            let bytes_gained =
                (self.held_bytes() + task.technique.held_bytes()).saturating_sub(bytes_at_start);
            let result = meter.scope(|meter| {
                meter.hold(bytes_gained);
                task.take_turn(self.round_steps, meter)
            });
            match result {
                Ok(Report::Found(finding) | Report::FoundForReserve { finding, .. }) => {
                    return Ok(Some((finding, task.problem)));
                }
                Ok(Report::HandsOver { successors, bytes }) => {
                    self.handed_bytes += bytes;
                    for successor in task.successors(successors).into_iter().rev() {
                        self.due.push_front(successor);
                    }
                }
                Ok(Report::Exhausted) => {}
                Err(stop @ (Stop::Memory | Stop::Size { .. })) => self.limit_met = Some(stop),
                Err(Stop::Turn | Stop::Time | Stop::Steps | Stop::Cancelled) => {
                    // If the group's own turn is over, the task has not had all of its.
                    if let Err(stop) = meter.check() {
                        self.due.push_front(task);
                        return Err(stop);
                    }
                    self.next_round.push(task);
                }
            }
        }
        self.limit_met.map_or(Ok(None), Err)
    }

    fn next_task(&mut self) -> Option<Task> {
        if self.due.is_empty() {
            self.due.extend(self.next_round.drain(..));
            self.round_steps = self.round_steps.saturating_mul(GROWTH);
        }
        self.due.pop_front()
    }
}
