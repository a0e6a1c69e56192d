//! The jobs that a worker holds, the thread that runs them, and how many it asks for.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::budget::Budget;
use crate::cluster::wire::{JobDecoder, encode_answer};
use crate::cluster::{PIECE_BYTES, locked, proto};
use crate::search::{Answer, solve};
use crate::store::{MAX_CERTIFICATE_BYTES, pack};

/// A worker holds about this much work and reports when half is done, so that it never waits for the next lease.
const SECONDS_IN_HAND: f64 = 0.1;
const MAX_CAPACITY: usize = 1024;

/// Jobs that wait behind one that has run this long are handed back, for idle workers to take.
const LONG_JOB: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Bench {
    state: Mutex<State>,
    jobs_arrived: Condvar,
    pub report_due: tokio::sync::Notify,
}

#[derive(Default)]
struct State {
    budget: Budget,
    waiting: VecDeque<proto::Job>,
    /// The ticket of the running job, and its start.
    running: Option<(u64, Instant)>,
    answers: Vec<proto::Answer>,
    pace: Pace,
}

/// Recent jobs and their time, with older ones counting for less and less.
#[derive(Default)]
struct Pace {
    jobs: f64,
    seconds: f64,
}

impl Pace {
    fn add(&mut self, seconds: f64) {
        let kept = (-seconds / (2.0 * SECONDS_IN_HAND)).exp();
        (self.jobs, self.seconds) = (self.jobs * kept + 1.0, self.seconds * kept + seconds);
    }

    /// It grows no faster than the evidence for it.
    fn capacity(&self) -> usize {
        let affordable = (SECONDS_IN_HAND * self.jobs / self.seconds.max(1e-9)).ceil();
        (affordable.min(4.0 * self.jobs) as usize).clamp(1, MAX_CAPACITY)
    }
}

impl Bench {
    pub fn set_budget(&self, budget: Budget) {
        locked(&self.state).budget = budget;
    }

    pub fn add(&self, jobs: Vec<proto::Job>) {
        locked(&self.state).waiting.extend(jobs);
        self.jobs_arrived.notify_one();
    }

    /// Drops all work, and cancels the running job.
    pub fn clear(&self) {
        let mut state = locked(&self.state);
        state.budget.cancel.store(true, Ordering::Relaxed);
        (state.waiting, state.answers, state.running) = Default::default();
    }

    pub fn running_ticket(&self) -> Option<u64> {
        locked(&self.state).running.map(|(ticket, _)| ticket)
    }

    /// Takes the answers so far, and the jobs that are more than this worker should hold.
    pub fn report(&self) -> proto::Report {
        let mut state = locked(&self.state);
        let stuck = state
            .running
            .is_some_and(|(_, start)| start.elapsed() > LONG_JOB);
        let capacity = if stuck { 1 } else { state.pace.capacity() };
        let keep = if stuck {
            0
        } else {
            state.waiting.len().min(2 * capacity)
        };
        let handed_back = state.waiting.drain(keep..).map(|job| job.ticket).collect();
        proto::Report {
            answers: std::mem::take(&mut state.answers),
            handed_back,
            capacity: capacity as u32,
        }
    }

    pub fn run_jobs(&self) {
        let (mut decoder, mut state) = (JobDecoder::default(), locked(&self.state));
        loop {
            let Some(job) = state.waiting.pop_front() else {
                state = self
                    .jobs_arrived
                    .wait(state)
                    .unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            let (budget, start) = (state.budget.clone(), Instant::now());
            state.running = Some((job.ticket, start));
            drop(state);
            let answer = run(job, &mut decoder, &budget);
            state = locked(&self.state);
            // A cancelled job's answer would wrongly say that its budget was spent.
            if !budget.cancel.load(Ordering::Relaxed) {
                let bulky = answer.certificate.len() > PIECE_BYTES;
                state.running = None;
                state.pace.add(start.elapsed().as_secs_f64());
                state.answers.push(answer);
                if bulky || state.answers.len() >= state.waiting.len() {
                    self.report_due.notify_one();
                }
            }
        }
    }
}

fn run(job: proto::Job, decoder: &mut JobDecoder, budget: &Budget) -> proto::Answer {
    let ticket = job.ticket;
    let attempt = catch_unwind(AssertUnwindSafe(|| {
        let (system, options) = decoder.decode(job)?;
        let timed = || {
            let start = Instant::now();
            (solve(&system, &options, budget), start.elapsed())
        };
        let (answer, time) = timed();
        // So great an overrun means that the process was suspended, and the job has not had its time.
        let overran = budget.time.is_some_and(|limit| {
            time.saturating_sub(limit) > limit / 4 + Duration::from_millis(500)
        });
        Ok(if answer.limit_reached && overran {
            timed()
        } else {
            (answer, time)
        })
    }));
    let failed = |why: String| {
        (
            Answer {
                limit_reached: true,
                ..Answer::undecided(why)
            },
            Duration::ZERO,
        )
    };
    let (mut answer, time) = match attempt {
        Ok(Ok(finished)) => finished,
        Ok(Err::<_, String>(why)) => failed(format!("the worker could not read the job: {why}")),
        Err(_) => failed("the search failed with an internal error; please report it".into()),
    };
    let packed = answer.certificate.take().map_or(Some(Vec::new()), pack);
    if packed.is_none() {
        let megabytes = MAX_CERTIFICATE_BYTES >> 20;
        answer = Answer::undecided(format!(
            "its certificate is past a sweep's limit of {megabytes} MB; use `paradd solve`"
        ));
    }
    encode_answer(
        ticket,
        answer,
        time.as_secs_f64(),
        packed.unwrap_or_default(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn capacity_follows_the_pace_of_recent_jobs() {
        let mut pace = Pace::default();
        assert_eq!(pace.capacity(), 1);
        (0..10_000).for_each(|_| pace.add(1e-5));
        assert_eq!(pace.capacity(), MAX_CAPACITY);
        pace.add(30.0);
        assert_eq!(pace.capacity(), 1);
        (0..1000).for_each(|_| pace.add(0.01));
        assert!((10..=11).contains(&pace.capacity()));
    }
}
