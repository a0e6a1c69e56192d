//! Counts a sweep's results, and estimates the time left.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::store::{Limit, Order, Progress, ResultReader, State, StoreError, StoredResult};

/// The most solved systems that a summary lists.
const LISTED: usize = 50;
/// The most bases whose smallest alphabet is kept for the summary.
const TRACKED_BASES: usize = 4096;

/// The pace is taken over this much of the recent past, so that it follows workers that come and go.
const PACE_WINDOW: Duration = Duration::from_secs(600);
/// The window stretches until it holds this many finished systems.
const PACE_SYSTEMS: u64 = 20;

pub struct Tracker {
    progress: Progress,
    /// What an earlier run had done. A resumed run starts from there, while it passes over the plan again.
    done_before: u64,
    done: u64,
    /// Those of `done` that took work. Only they tell how long the rest will take.
    worked: u64,
    pace: VecDeque<(Instant, u64)>,
    /// Set by whoever first counts the plan to its end.
    pub total: Arc<OnceLock<u64>>,
    skipped: BTreeMap<&'static str, u64>,
    first_solved: BTreeMap<Order, StoredResult>,
    solved_count: usize,
    smallest: FxHashMap<[u8; 8], (Order, StoredResult)>,
}

impl Tracker {
    pub fn resume(earlier: Progress, file: String, build: String, limit: Limit) -> Self {
        let same_plan = earlier.build == build;
        let budget_raised = earlier.limit.is_none_or(|before| limit.exceeds(before));
        let total = earlier
            .total
            .filter(|_| same_plan)
            .map_or_else(OnceLock::new, OnceLock::from);
        let Progress {
            id,
            number,
            done,
            file_seconds,
            ..
        } = earlier;
        Self {
            progress: Progress {
                id,
                number,
                file,
                file_seconds,
                build,
                limit: Some(limit),
                ..Progress::default()
            },
            done_before: if budget_raised { 0 } else { done },
            done: 0,
            worked: 0,
            pace: VecDeque::new(),
            total: Arc::new(total),
            skipped: BTreeMap::new(),
            first_solved: BTreeMap::new(),
            solved_count: 0,
            smallest: FxHashMap::default(),
        }
    }

    pub fn number(&self) -> u32 {
        self.progress.number
    }

    pub fn set_total(&self, total: u64) {
        let _ = self.total.set(total);
    }

    pub fn skip(&mut self, cause: &'static str) {
        *self.skipped.entry(cause).or_default() += 1;
    }

    pub fn finish_ladder(&mut self, took_work: bool) {
        self.done += 1;
        self.worked += u64::from(took_work);
    }

    pub fn count(&mut self, result: &StoredResult, order: Order, ran: bool) {
        *self
            .progress
            .outcomes
            .entry(result.entry.outcome)
            .or_default() += 1;
        self.progress.ran += u64::from(ran);
        if !result.entry.adds {
            return;
        }
        self.solved_count += 1;
        if self.solved_count <= LISTED {
            self.first_solved.insert(order, *result);
        }
        let base = result.entry.key.job.base();
        if self.smallest.len() < TRACKED_BASES || self.smallest.contains_key(&base) {
            let holder = self.smallest.entry(base).or_insert((order, *result));
            if (result.entry.alphabet_size, order) < (holder.1.entry.alphabet_size, holder.0) {
                *holder = (order, *result);
            }
        }
    }

    /// The progress as it is now.
    pub fn snapshot(&mut self, state: State, workers: usize, address: &str) -> &mut Progress {
        let total = self.total.get().copied();
        let done = if state == State::Finished {
            self.done
        } else {
            self.done.max(self.done_before)
        };
        let seconds_each = self.seconds_each(workers);
        let progress = &mut self.progress;
        (
            progress.state,
            progress.done,
            progress.total,
            progress.workers,
        ) = (state, done, total, workers);
        progress.seconds_left = total
            .zip(seconds_each)
            .map(|(total, each)| total.saturating_sub(done) as f64 * each);
        progress.address = Some(address.into());
        progress.skipped = self
            .skipped
            .iter()
            .map(|(cause, count)| (cause.to_string(), *count))
            .collect();
        progress
    }

    fn seconds_each(&mut self, workers: usize) -> Option<f64> {
        let now = Instant::now();
        if workers == 0 {
            self.pace.clear();
            return None;
        }
        if self.pace.back().is_none_or(|&(time, worked)| {
            worked < self.worked && now - time > Duration::from_secs(1)
        }) {
            self.pace.push_back((now, self.worked));
        }
        while self.pace.get(1).is_some_and(|&(time, worked)| {
            now - time > PACE_WINDOW && worked + PACE_SYSTEMS < self.worked
        }) {
            self.pace.pop_front();
        }
        let &(start, worked) = self.pace.front()?;
        (self.worked > worked).then(|| (now - start).as_secs_f64() / (self.worked - worked) as f64)
    }

    /// Fills in the solved systems that the summary lists.
    pub fn list_successes(&mut self, reader: &mut ResultReader) -> Result<(), StoreError> {
        let smallest: BTreeMap<Order, StoredResult> = self.smallest.values().copied().collect();
        let listed = if self.solved_count <= LISTED {
            &self.first_solved
        } else {
            &smallest
        };
        self.progress.successes = listed
            .values()
            .take(LISTED)
            .map(|result| reader.record(result))
            .collect::<Result<_, _>>()?;
        Ok(())
    }
}
