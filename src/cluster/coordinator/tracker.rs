//! Counts a sweep's results, and turns the counts into its progress.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::messages::Bookkeeping;
use super::options::SweepOptions;
use super::successes::Successes;
use super::throughput::Throughput;
use crate::store::{
    Limit, StoreError, StoreFolder, StoredResult, SweepPosition, SweepProgress, SweepState,
};
use crate::sweep::{Plan, flags_id};

pub struct Tracker {
    progress: SweepProgress,
    /// What an earlier run had done. Progress starts from there, while this run passes over the
    /// plan again.
    done_before: u64,
    done: u64,
    /// The number of items. It is set by whoever first counts the plan to its end.
    pub total: Arc<OnceLock<u64>>,
    skipped: BTreeMap<&'static str, u64>,
    throughput: Throughput,
    successes: Successes,
}

impl Tracker {
    /// `earlier` is the sweep's note from its last run, or a blank one.
    pub fn resume(
        earlier: SweepProgress,
        options: &SweepOptions,
        plan: &Plan,
        folder: &StoreFolder,
    ) -> Result<Self, StoreError> {
        let limit = Limit::of(&options.budget(plan.limits()));
        let is_budget_raised = earlier.limit.is_none_or(|before| limit.exceeds(before));
        let starts_anew =
            is_budget_raised || !options.retry.is_empty() || earlier.state == SweepState::Finished;
        let total = match earlier.total {
            // The budget decides which alphabets can be generated.
            Some(total)
                if options.is_same_build(&earlier.build) && earlier.limit == Some(limit) =>
            {
                OnceLock::from(total)
            }
            _ => OnceLock::new(),
        };
        let progress = SweepProgress {
            id: earlier.id,
            number: earlier.number,
            file: options.file.display().to_string(),
            flags: flags_id(&options.overrides),
            file_seconds: plan.time_limit(),
            file_steps: plan.step_limit(),
            // Empty for none.
            build: options.build.clone().unwrap_or_default(),
            limit: Some(limit),
            ..SweepProgress::default()
        };
        Ok(Self {
            progress,
            done_before: if starts_anew { 0 } else { earlier.done },
            done: 0,
            total: Arc::new(total),
            skipped: BTreeMap::new(),
            throughput: Throughput::default(),
            successes: Successes::new(folder, plan.seeks_smallest_alphabets())?,
        })
    }

    /// Forgets all counts but that of the jobs run, for another pass over the plan.
    pub fn start_again(&mut self, folder: &StoreFolder) -> Result<(), StoreError> {
        self.progress.outcomes.clear();
        self.progress.barriers = 0;
        self.progress.given_up = 0;
        self.done_before = 0;
        self.done = 0;
        self.skipped.clear();
        self.successes.clear(folder)
    }

    pub fn position(&self, item: u64, step: u32) -> SweepPosition {
        let sweep = self.progress.number;
        SweepPosition { sweep, item, step }
    }

    pub fn set_address(&mut self, address: String) {
        self.progress.address = Some(address);
    }

    pub fn set_total(&self, total: u64) {
        self.total.get_or_init(|| total);
    }

    pub fn count_skipped(&mut self, cause: &'static str) {
        *self.skipped.entry(cause).or_default() += 1;
    }

    /// Counts an item of the plan whose results are all on disk.
    pub fn count_item(&mut self, needed_worker: bool) {
        self.done += 1;
        if needed_worker {
            self.throughput.count_item();
        }
    }

    pub fn count_result(
        &mut self,
        result: &StoredResult,
        bookkeeping: Bookkeeping,
    ) -> Result<(), StoreError> {
        let outcomes = &mut self.progress.outcomes;
        *outcomes.entry(result.entry.outcome).or_default() += 1;
        self.progress.barriers += u64::from(result.entry.has_barrier);
        self.progress.given_up += u64::from(result.entry.limit == Some(Limit::ZERO));
        self.progress.ran += u64::from(bookkeeping.needed_worker);
        if result.entry.adds {
            self.successes.add(result, bookkeeping.position)?;
        }
        Ok(())
    }

    /// Fills in the results that the summary lists.
    pub fn list_successes(&mut self) -> Result<(), StoreError> {
        self.progress.successes = self.successes.records()?;
        Ok(())
    }

    /// The progress at this moment.
    pub fn progress(&mut self, state: SweepState, workers: usize) -> &mut SweepProgress {
        let progress = &mut self.progress;
        progress.state = state;
        progress.workers = workers;
        progress.total = self.total.get().copied();
        progress.done = match state {
            SweepState::Finished => self.done,
            SweepState::Running | SweepState::Stopped => self.done.max(self.done_before),
        };
        progress.seconds_left = match (progress.total, self.throughput.seconds_per_item(workers)) {
            (Some(total), Some(each)) => Some(total.saturating_sub(progress.done) as f64 * each),
            _ => None,
        };
        let skipped = self.skipped.iter();
        progress.skipped = skipped.map(|(&cause, &n)| (cause.into(), n)).collect();
        progress
    }
}
