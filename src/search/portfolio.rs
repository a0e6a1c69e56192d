//! Runs the techniques in rounds of growing length under one budget.
//!
//! Turns are counted in steps, and the first finding in the list's order wins. So the answer depends on neither the
//! clock nor the number of threads, unless a limit is reached.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::technique::{Finding, Origin, Problem, Progress, Technique};
use super::{Answer, Outcome};
use crate::budget::{Meter, Stop};
use crate::certificate::Proof;

/// The steps in a turn of the first round: about a millisecond.
const FIRST_TURN: u64 = 1 << 19;
const GROWTH: u64 = 3;
/// Shorter turns are not worth handing to other threads.
const PARALLEL_TURN: u64 = 1 << 22;
/// With a provisional answer in hand, no turn is longer than this.
const LAST_TURN_FOR_A_MACHINE: u64 = 1 << 26;
const LAST_TURN_FOR_ONE_PASS: u64 = 1 << 24;
const LAST_TURN_FOR_A_PLAIN_PROOF: u64 = 1 << 23;

/// Verifies a finding and makes the answer of it.
pub type Conclude<'a> = dyn Fn(&Problem, Box<Finding>, &mut Meter) -> Result<Answer, Stop> + 'a;

pub struct Task {
    pub problem: Arc<Problem>,
    pub technique: Box<dyn Technique>,
    /// Its turns are this many times shorter than the round's.
    pub handicap: u64,
}

pub struct Portfolio<'a> {
    conclude: &'a Conclude<'a>,
    /// The answer to give if nothing better comes, and the longest turn to spend on that hope.
    provisional: Option<(Answer, u64)>,
    /// Tasks that have ended, kept for what they ruled out.
    ended: Vec<Task>,
    notes: Vec<String>,
    memory_ran_out: bool,
    log: &'a mut Option<Vec<String>>,
}

/// What a task's turn means for the rest.
enum Sequel {
    Answer(Box<Answer>),
    Again(Task),
    /// These have their first turn in this round.
    Successors(Vec<Task>),
}

impl<'a> Portfolio<'a> {
    pub fn new(conclude: &'a Conclude<'a>, log: &'a mut Option<Vec<String>>) -> Self {
        Self {
            conclude,
            provisional: None,
            ended: Vec::new(),
            notes: Vec::new(),
            memory_ran_out: false,
            log,
        }
    }

    /// If the meter limits steps, that limits the length of a turn.
    pub fn run(self, waiting: Vec<Task>, meter: &mut Meter) -> Answer {
        let longest_turn = meter.steps_left();
        meter.uncounted(|meter| self.rounds(waiting, longest_turn, meter))
    }

    fn rounds(mut self, mut waiting: Vec<Task>, longest_turn: u64, meter: &mut Meter) -> Answer {
        let mut steps = FIRST_TURN;
        while !waiting.is_empty()
            && steps
                <= self
                    .provisional
                    .as_ref()
                    .map_or(longest_turn, |&(_, last)| last.min(longest_turn))
        {
            let mut due = std::mem::take(&mut waiting);
            while !due.is_empty() {
                let results = take_turns(&mut due, steps, meter);
                let mut unplayed = due.split_off(results.len());
                let mut successors = Vec::new();
                for (task, result) in due.into_iter().zip(results) {
                    match self.absorb(task, result, steps, meter) {
                        Sequel::Answer(answer) => return *answer,
                        Sequel::Again(task) => waiting.push(task),
                        Sequel::Successors(tasks) => successors.extend(tasks),
                    }
                }
                waiting.retain(|task| self.could_improve(task));
                unplayed.retain(|task| self.could_improve(task));
                successors.append(&mut unplayed);
                due = successors;
                if let Err(stop) = meter.check() {
                    return self.give_up(waiting.into_iter().chain(due), Some(stop));
                }
            }
            steps = steps.saturating_mul(GROWTH);
        }
        self.give_up(waiting.into_iter(), None)
    }

    /// Whether the task could still give a plainer answer than the provisional one.
    fn could_improve(&self, task: &Task) -> bool {
        match &self.provisional {
            Some((answer, _)) if answer.outcome == Outcome::Impossible => {
                task.technique.seeks_plain_proof()
            }
            Some((answer, _)) if answer.passes == Some(1) => {
                !matches!(task.problem.origin, Origin::SmallerInput)
            }
            _ => true,
        }
    }

    fn absorb(
        &mut self,
        task: Task,
        result: Result<Progress, Stop>,
        steps: u64,
        meter: &mut Meter,
    ) -> Sequel {
        if let Some(log) = self.log {
            let news = match &result {
                Ok(Progress::Found(finding) | Progress::Provisional(finding, _)) => {
                    format!("a finding by {}", finding.method)
                }
                Ok(_) => task.technique.ruled_out().unwrap_or_else(|| "done".into()),
                Err(stop) => task
                    .technique
                    .ruled_out()
                    .unwrap_or_else(|| stop.to_string()),
            };
            log.push(format!(
                "{}{}, {} steps: {news}",
                task.technique.name(),
                task.problem.label(),
                steps / task.handicap
            ));
        }
        let mut successors = Vec::new();
        let ending = result.and_then(|progress| match progress {
            Progress::Exhausted => Ok(None),
            Progress::HandsOver(techniques, bytes) => meter
                .reserve(bytes)
                .map(|()| successors = techniques)
                .map(|()| None),
            Progress::Found(finding) => match self.settle(&task.problem, finding, meter)? {
                Some(answer)
                    if matches!(task.problem.origin, Origin::SmallerInput)
                        && answer.outcome == Outcome::Solved =>
                {
                    task.problem.is_closed.store(true, Ordering::Relaxed);
                    self.provisional = Some((answer, steps.max(LAST_TURN_FOR_ONE_PASS)));
                    Ok(None)
                }
                answer => Ok(answer),
            },
            Progress::Provisional(finding, techniques) => {
                if let Some(answer) = self.settle(&task.problem, finding, meter)? {
                    let is_adder = answer.outcome == Outcome::Solved;
                    let last_turn = if is_adder {
                        LAST_TURN_FOR_A_MACHINE
                    } else {
                        LAST_TURN_FOR_A_PLAIN_PROOF
                    };
                    self.provisional.get_or_insert((answer, last_turn));
                    successors = techniques;
                }
                Ok(None)
            }
        });
        match ending {
            Ok(Some(answer)) => return Sequel::Answer(Box::new(answer)),
            Err(Stop::Turn | Stop::Time | Stop::Cancelled) => return Sequel::Again(task),
            Ok(None) => {}
            Err(stop) => {
                self.memory_ran_out |= stop == Stop::Memory;
                self.notes.push(format!(
                    "{}{} stopped because {stop}",
                    task.technique.name(),
                    task.problem.label()
                ));
            }
        }
        let successor = |technique: Box<dyn Technique>| Task {
            problem: task.problem.clone(),
            handicap: task.handicap * technique.handicap(),
            technique,
        };
        let successors = successors.into_iter().map(successor).collect();
        self.ended.push(task);
        Sequel::Successors(successors)
    }

    /// The verified answer, if the finding settles the question.
    fn settle(
        &mut self,
        problem: &Problem,
        finding: Box<Finding>,
        meter: &mut Meter,
    ) -> Result<Option<Answer>, Stop> {
        if matches!(finding.proof, Proof::Obstruction(_) | Proof::Elimination(_))
            && !problem.passes_on_impossibility()
        {
            self.notes
                .push(format!("there is no algorithm{}", problem.label()));
            problem.is_closed.store(true, Ordering::Relaxed);
            return Ok(None);
        }
        let answer = meter.scope(|meter| (self.conclude)(problem, finding, meter))?;
        if answer.outcome == Outcome::Undecided {
            self.notes.extend(answer.reason);
            return Ok(None);
        }
        Ok(Some(answer))
    }

    fn give_up(self, unfinished: impl Iterator<Item = Task>, stop: Option<Stop>) -> Answer {
        let limit_reached = stop.is_some() || self.memory_ran_out;
        if let Some((answer, _)) = self.provisional {
            return Answer {
                limit_reached,
                ..answer
            };
        }
        let mut tasks: Vec<_> = self.ended.into_iter().chain(unfinished).collect();
        tasks.retain(|task| matches!(task.problem.origin, Origin::Asked | Origin::Rule { .. }));
        let mut clauses: Vec<_> = stop.iter().map(ToString::to_string).collect();
        clauses.extend(
            tasks
                .iter()
                .filter_map(|task| Some(task.technique.ruled_out()? + &task.problem.label())),
        );
        clauses.extend(self.notes);
        let asked = tasks
            .iter()
            .filter(|task| matches!(task.problem.origin, Origin::Asked));
        let refuted_memory = asked
            .filter_map(|task| task.technique.refuted_memory())
            .max();
        let reason = format!("No adder and no proof was found: {}.", clauses.join("; "));
        Answer {
            limit_reached,
            refuted_memory,
            ..Answer::undecided(reason)
        }
    }
}

/// Gives turns to a leading part of `tasks`, and returns their results. Short turns are given one at a time, so that
/// a task's successors come before its neighbours. Long ones run side by side, and a finding that settles the question
/// cuts short the tasks after it, which could not have won.
fn take_turns(tasks: &mut [Task], steps: u64, meter: &Meter) -> Vec<Result<Progress, Stop>> {
    let count = if steps < PARALLEL_TURN {
        1
    } else {
        tasks.len()
    };
    let ways = rayon::current_num_threads().min(count);
    let superseded: Vec<Arc<AtomicBool>> = (0..count).map(|_| Arc::default()).collect();
    let take_turn = |(index, task): (usize, &mut Task)| {
        if task.problem.is_closed.load(Ordering::Relaxed) {
            return (index, Ok(Progress::Exhausted));
        }
        let mut meter = meter.fork(ways, superseded[index].clone());
        let result = meter.check().and_then(|()| {
            meter.turn(steps / task.handicap, |meter| {
                task.technique.advance(&task.problem, meter)
            })
        });
        if matches!(result, Ok(Progress::Found(_))) && matches!(task.problem.origin, Origin::Asked)
        {
            superseded[index + 1..]
                .iter()
                .for_each(|flag| flag.store(true, Ordering::Relaxed));
        }
        (index, result)
    };
    let turns = tasks[..count].iter_mut().enumerate();
    let mut results: Vec<_> = if ways > 1 {
        turns.par_bridge().map(take_turn).collect()
    } else {
        turns.map(take_turn).collect()
    };
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
