//! The jobs that a worker holds, and the thread that runs them.

use std::collections::VecDeque;
use std::sync::atomic::Ordering;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::attempt::attempt;
use super::pace::RecentPace;
use crate::budget::Budget;
use crate::cluster::protocol::{PIECE_BYTES, proto};
use crate::cluster::runtime::locked;
use crate::cluster::wire::JobDecoder;
use crate::search::solve;

/// Jobs that wait behind one that has run this long are handed back, for idle workers to take.
const LONG_JOB: Duration = Duration::from_millis(200);
/// A worker keeps up to this many times its capacity, so that jobs are not sent to and fro whenever
/// its pace wavers.
const SURPLUS_FACTOR: usize = 2;

#[derive(Default)]
pub struct JobRunner {
    held: Mutex<HeldWork>,
    /// Wakes the thread that runs jobs.
    work_changed: Condvar,
    /// Wakes the session.
    pub report_due: tokio::sync::Notify,
}

#[derive(Default)]
struct HeldWork {
    /// Each session has its own, and so its own flag to cancel.
    budget: Budget,
    waiting: VecDeque<proto::Job>,
    running: Option<RunningJob>,
    answers: Vec<proto::Answer>,
    pace: RecentPace,
    is_closed: bool,
}

#[derive(Clone, Copy)]
struct RunningJob {
    ticket: u64,
    start: Instant,
}

impl JobRunner {
    pub fn set_budget(&self, budget: Budget) {
        locked(&self.held).budget = budget;
    }

    pub fn add(&self, jobs: Vec<proto::Job>) {
        locked(&self.held).waiting.extend(jobs);
        self.work_changed.notify_one();
    }

    /// Drops all work, and cancels the running job.
    pub fn clear(&self) {
        let mut held = locked(&self.held);
        held.budget.cancel.store(true, Ordering::Relaxed);
        held.waiting.clear();
        held.answers.clear();
        held.running = None;
    }

    /// Makes `run_jobs` return.
    pub fn close(&self) {
        locked(&self.held).is_closed = true;
        self.work_changed.notify_one();
    }

    pub fn running_ticket(&self) -> Option<u64> {
        locked(&self.held).running.map(|job| job.ticket)
    }

    /// Takes the answers so far, and the jobs that are more than this worker should hold.
    pub fn take_report(&self) -> proto::Report {
        let mut held = locked(&self.held);
        let mut capacity = held.pace.capacity();
        let mut kept = held.waiting.len().min(SURPLUS_FACTOR * capacity);
        if let Some(job) = held.running
            && job.start.elapsed() > LONG_JOB
        {
            capacity = 1;
            kept = 0;
        }
        proto::Report {
            answers: std::mem::take(&mut held.answers),
            handed_back: held.waiting.drain(kept..).map(|job| job.ticket).collect(),
            capacity: capacity as u32,
        }
    }

    /// Runs jobs as they come, until the runner is closed.
    pub fn run_jobs(&self) {
        let mut decoder = JobDecoder::default();
        let mut held = locked(&self.held);
        while !held.is_closed {
            let Some(job) = held.waiting.pop_front() else {
                held = self.wait_for_work(held);
                continue;
            };
            let budget = held.budget.clone();
            let start = Instant::now();
            let ticket = job.ticket;
            held.running = Some(RunningJob { ticket, start });
            drop(held);
            let answer = attempt(job, &mut decoder, &budget, solve);
            held = locked(&self.held);
            // A cancelled job's answer would wrongly say that its budget was spent.
            if !budget.cancel.load(Ordering::Relaxed) {
                self.keep_answer(&mut held, answer, start.elapsed());
            }
        }
    }

    fn wait_for_work<'a>(&self, held: MutexGuard<'a, HeldWork>) -> MutexGuard<'a, HeldWork> {
        let woken = self.work_changed.wait(held);
        woken.unwrap_or_else(PoisonError::into_inner)
    }

    fn keep_answer(&self, held: &mut HeldWork, answer: proto::Answer, time: Duration) {
        let is_bulky = answer.certificate.len() > PIECE_BYTES;
        held.running = None;
        held.pace.add_job(time.as_secs_f64());
        held.answers.push(answer);
        let is_half_done = held.answers.len() >= held.waiting.len();
        if is_bulky || is_half_done {
            self.report_due.notify_one();
        }
    }
}
