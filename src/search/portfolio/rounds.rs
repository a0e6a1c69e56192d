//! The loop over rounds, and what each turn's result means for it.

use std::convert::Infallible;

use super::reserve::Reserve;
use super::task::{FIRST_TURN, GROWTH, Task, take_turns};
use crate::budget::{Meter, Stop};
use crate::search::answer::{Answer, Outcome, reason_of_clauses};
use crate::search::conclusion::{Request, Unconcluded};
use crate::search::finding::Finding;
use crate::search::log::Log;
use crate::search::problem::{Origin, Problem};
use crate::search::technique::{Report, Technique};

pub struct Portfolio<'a> {
    request: &'a Request<'a>,
    log: &'a mut Log,
    reserve: Option<Reserve>,
    /// What techniques ruled out, as clauses for the reason of an `undecided`.
    ruled_out: Vec<String>,
    refuted_memory: Option<usize>,
    /// Further clauses, on easier problems and on limits.
    notes: Vec<String>,
    memory_ran_out: bool,
}

enum RoundOutcome {
    Answered(Box<Answer>),
    /// These tasks go on in the next round.
    Continues(Vec<Task>),
    /// The budget ended the round, and left these tasks unfinished.
    Stopped(Stop, Vec<Task>),
}

enum TurnOutcome {
    Answered(Box<Answer>),
    /// The task goes on in the next round.
    Unfinished,
    /// The task has ended. Its successors get their first turn in this round.
    Ended(Vec<Box<dyn Technique>>),
}

impl<'a> Portfolio<'a> {
    pub fn new(request: &'a Request<'a>, log: &'a mut Log) -> Self {
        Self {
            request,
            log,
            reserve: None,
            ruled_out: Vec::new(),
            refuted_memory: None,
            notes: Vec::new(),
            memory_ran_out: false,
        }
    }

    /// If the meter is in a turn, that limits the length of a round's turns, and not their total.
    pub fn run(self, tasks: Vec<Task>, meter: &mut Meter) -> Answer {
        let longest_turn = meter.steps_left();
        meter.outside_turn(|meter| self.run_rounds(tasks, longest_turn, meter))
    }

    fn run_rounds(mut self, mut tasks: Vec<Task>, longest_turn: u64, meter: &mut Meter) -> Answer {
        let mut steps = FIRST_TURN;
        while !tasks.is_empty() && steps <= longest_turn && self.is_worth_a_round(steps) {
            tasks = match self.run_round(tasks, steps, meter) {
                RoundOutcome::Answered(answer) => return *answer,
                RoundOutcome::Continues(tasks) => tasks,
                RoundOutcome::Stopped(stop, tasks) => return self.give_up(tasks, Some(stop)),
            };
            steps = steps.saturating_mul(GROWTH);
        }
        self.give_up(tasks, None)
    }

    fn is_worth_a_round(&self, steps: u64) -> bool {
        let reserve = self.reserve.as_ref();
        reserve.is_none_or(|reserve| steps <= reserve.longest_turn)
    }

    /// Gives one turn to each task, and to each successor that appears on the way.
    fn run_round(&mut self, mut due: Vec<Task>, steps: u64, meter: &mut Meter) -> RoundOutcome {
        let mut next_round = Vec::new();
        while !due.is_empty() {
            let held_bytes = Task::held_bytes(due.iter().chain(&next_round));
            let Ok::<_, Infallible>(results) = meter.scope(|meter| {
                meter.hold(held_bytes);
                Ok(take_turns(&mut due, steps, meter))
            });
            let mut still_due = due.split_off(results.len());
            let mut successors = Vec::new();
            for (task, result) in due.into_iter().zip(results) {
                self.log.note(|| describe_turn(&task, &result, steps));
                match self.judge_turn(&task, result, steps, meter) {
                    TurnOutcome::Answered(answer) => return RoundOutcome::Answered(answer),
                    TurnOutcome::Unfinished => next_round.push(task),
                    TurnOutcome::Ended(techniques) => {
                        successors.extend(task.successors(techniques));
                        self.note_what_it_ruled_out(&task);
                    }
                }
            }
            if let Some(reserve) = &self.reserve {
                reserve.adjust(&mut next_round);
                reserve.adjust(&mut still_due);
            }
            due = successors;
            due.extend(still_due);
            if let Err(stop) = meter.check() {
                next_round.extend(due);
                return RoundOutcome::Stopped(stop, next_round);
            }
        }
        RoundOutcome::Continues(next_round)
    }

    fn judge_turn(
        &mut self,
        task: &Task,
        result: Result<Report, Stop>,
        steps: u64,
        meter: &mut Meter,
    ) -> TurnOutcome {
        let outcome = match result {
            Ok(report) => self.take_report(&task.problem, report, steps, meter),
            Err(stop) => Err(stop.into()),
        };
        match outcome {
            Ok(outcome) => outcome,
            // The round itself notices the end of the time, and a cancellation.
            Err(Unconcluded::Stopped(Stop::Turn | Stop::Time | Stop::Steps | Stop::Cancelled)) => {
                TurnOutcome::Unfinished
            }
            Err(Unconcluded::Stopped(stop)) => {
                self.memory_ran_out |= stop == Stop::Memory;
                self.notes
                    .push(format!("{} stopped because {stop}", task.name()));
                TurnOutcome::Ended(Vec::new())
            }
            Err(unverified @ Unconcluded::Unverified { .. }) => {
                self.memory_ran_out = true;
                self.notes.push(unverified.to_string());
                TurnOutcome::Ended(Vec::new())
            }
            // A wrong finding is a bug. Another technique's answer must not hide it.
            Err(wrong @ Unconcluded::Wrong { .. }) => TurnOutcome::Answered(Box::new(wrong.into())),
        }
    }

    fn take_report(
        &mut self,
        problem: &Problem,
        report: Report,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<TurnOutcome, Unconcluded> {
        let without_successors = TurnOutcome::Ended(Vec::new());
        match report {
            Report::Exhausted => Ok(without_successors),
            Report::HandsOver { successors, bytes } => {
                meter.reserve(bytes)?;
                Ok(TurnOutcome::Ended(successors))
            }
            Report::Found(finding) => {
                let Some(answer) = self.conclude(problem, finding, meter)? else {
                    return Ok(without_successors);
                };
                if problem.is_for_passes() && answer.outcome == Outcome::Solved {
                    problem.close();
                    let merit = self.request.merit(&answer);
                    self.keep_if_better(Reserve::until_one_pass(answer, merit, steps));
                    return Ok(without_successors);
                }
                let answer = self.better_than_reserve(answer);
                Ok(TurnOutcome::Answered(Box::new(answer)))
            }
            Report::FoundForReserve {
                finding,
                successors,
            } => {
                let Some(answer) = self.conclude(problem, finding, meter)? else {
                    return Ok(without_successors);
                };
                let merit = self.request.merit(&answer);
                self.keep_if_better(Reserve::until_plainer(answer, merit));
                Ok(TurnOutcome::Ended(successors))
            }
        }
    }

    /// The verified answer. `None` if the finding only shows that an easier problem is impossible.
    fn conclude(
        &mut self,
        problem: &Problem,
        finding: Finding,
        meter: &mut Meter,
    ) -> Result<Option<Answer>, Unconcluded> {
        let is_impossibility = !finding.proof.is_adder();
        if is_impossibility && !self.request.is_settled_by(&finding, problem) {
            self.notes
                .push(format!("there is no algorithm{}", problem.qualifier()));
            problem.close();
            return Ok(None);
        }
        let conclude = |meter: &mut Meter| self.request.conclude(problem, finding, meter);
        let answer = meter.uncounted(|meter| meter.scope(conclude))?;
        Ok(Some(answer))
    }

    fn keep_if_better(&mut self, candidate: Reserve) {
        let kept = self.reserve.as_ref();
        if kept.is_none_or(|kept| candidate.merit > kept.merit) {
            self.reserve = Some(candidate);
        }
    }

    /// In a one-sided question a machine always beats the answer in reserve. Otherwise a formula
    /// may be the more local.
    fn better_than_reserve(&mut self, answer: Answer) -> Answer {
        let merit = self.request.merit(&answer);
        let is_better = |kept: &mut Reserve| !self.request.is_one_sided() && kept.merit > merit;
        self.reserve
            .take_if(is_better)
            .map_or(answer, |kept| kept.answer)
    }

    fn note_what_it_ruled_out(&mut self, task: &Task) {
        let problem = &task.problem;
        let is_users_problem = matches!(problem.origin, Origin::Asked | Origin::Rule { .. });
        if is_users_problem && let Some(ruled_out) = task.technique.ruled_out() {
            self.ruled_out.push(ruled_out + &problem.qualifier());
        }
        if problem.is_asked() {
            self.refuted_memory = self.refuted_memory.max(task.technique.refuted_memory());
        }
    }

    /// The answer in reserve, or else an `undecided` that says what was ruled out.
    fn give_up(mut self, unfinished: Vec<Task>, stop: Option<Stop>) -> Answer {
        let limit = stop.or(self.memory_ran_out.then_some(Stop::Memory));
        if let Some(reserve) = self.reserve {
            return reserve.answer.after(limit);
        }

        for task in &unfinished {
            self.note_what_it_ruled_out(task);
        }
        let mut clauses: Vec<String> = stop.iter().map(Stop::to_string).collect();
        clauses.extend(self.ruled_out);
        clauses.extend(self.notes);
        let reason = reason_of_clauses(&clauses);
        Answer {
            refuted_memory: self.refuted_memory,
            ..Answer::undecided(reason).after(limit)
        }
    }
}

fn describe_turn(task: &Task, result: &Result<Report, Stop>, round_steps: u64) -> String {
    let ruled_out = task.technique.ruled_out();
    let news = match result {
        Ok(Report::Found(finding) | Report::FoundForReserve { finding, .. }) => {
            format!("a finding by {}", finding.method)
        }
        Ok(_) => ruled_out.unwrap_or_else(|| "done".into()),
        Err(stop) => ruled_out.unwrap_or_else(|| stop.to_string()),
    };
    let steps = task.share.turn(round_steps);
    format!("{}, {steps} steps: {news}", task.name())
}
