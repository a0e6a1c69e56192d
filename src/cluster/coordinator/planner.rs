//! Walks the plan: passes over what the store knows, queues the rest, and climbs ladders as results come in.

use std::collections::VecDeque;
use std::collections::hash_map::Entry as Slot;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Shared;
use super::queue::{READY_JOBS, Task};
use super::recorder::Finished;
use super::tracker::Tracker;
use crate::cluster::ClusterError;
use crate::input::Job;
use crate::store::{
    self, Addition, JobKey, Key, Known, Lookup, Order, ResultReader, StoreError, StoredResult,
};
use crate::sweep::{Entry, Ladder, Rung};

/// About the most memory that jobs in flight may take.
const MAX_OPEN_BYTES: usize = 64 << 20;

/// Entries to pass before the planner looks at its events again.
const STRIDE: usize = 256;

pub enum Event {
    /// These results are on disk.
    Stored(Vec<(Receipt, StoredResult)>),
    /// The queue is running low.
    Hungry,
    Failed(ClusterError),
}

/// Travels with a job, and returns to the planner with its result.
#[derive(Clone, Copy)]
pub struct Receipt {
    /// The number of the rising ladder that waits for it.
    climb: Option<u64>,
    /// About the memory that the job takes.
    pub bytes: usize,
    /// Whether a worker was needed.
    ran: bool,
}

/// A rising ladder that is under way.
struct Climb {
    rungs: Box<dyn Iterator<Item = Rung> + Send>,
    /// The entries of the present rung that are still to be queued.
    rung: Option<Rung>,
    steps: u32,
    awaited: usize,
    solved: bool,
    ran: bool,
}

/// A job that waits for the same work under another name.
type Follower = (Box<Job>, Order, Receipt);

pub struct Planner {
    shared: Arc<Shared>,
    lookup: Lookup,
    pub reader: ResultReader,
    pub tracker: Tracker,
    ladders: Option<Box<dyn Iterator<Item = Ladder> + Send>>,
    ladder_count: u64,
    climbs: FxHashMap<u64, Climb>,
    /// Climbs that can go on now.
    runnable: VecDeque<u64>,
    running: FxHashMap<JobKey, Vec<Follower>>,
    open_count: usize,
    open_bytes: usize,
    for_workers: Vec<Task>,
    for_recorder: Finished,
}

impl Planner {
    pub fn new(
        shared: Arc<Shared>,
        lookup: Lookup,
        ladders: Box<dyn Iterator<Item = Ladder> + Send>,
        tracker: Tracker,
    ) -> Result<Self, StoreError> {
        Ok(Self {
            reader: ResultReader::open(&lookup.folder)?,
            shared,
            lookup,
            tracker,
            ladders: Some(ladders),
            ladder_count: 0,
            climbs: FxHashMap::default(),
            runnable: VecDeque::new(),
            running: FxHashMap::default(),
            open_count: 0,
            open_bytes: 0,
            for_workers: Vec::new(),
            for_recorder: Vec::new(),
        })
    }

    pub fn is_finished(&self) -> bool {
        self.ladders.is_none() && self.climbs.is_empty() && self.open_count == 0
    }

    /// Takes a few steps. Says whether more could be taken at once.
    pub fn advance(&mut self) -> Result<bool, StoreError> {
        let (mut steps, wanted) = (0, self.shared.queue.len() < READY_JOBS);
        // However large the jobs, there are enough in flight for every worker.
        let fewest = 2 * self.shared.worker_count() + 2;
        let start = std::time::Instant::now();
        let more = loop {
            if !wanted
                || (self.open_bytes > MAX_OPEN_BYTES && self.open_count >= fewest)
                || !self.step()?
            {
                break false;
            }
            steps += 1;
            if steps == STRIDE || start.elapsed().as_millis() >= 20 {
                break true;
            }
        };
        self.shared.queue.push(&mut self.for_workers);
        self.shared.record(std::mem::take(&mut self.for_recorder));
        Ok(more)
    }

    /// Ladders that are under way go before new ones, so that few are open at a time.
    fn step(&mut self) -> Result<bool, StoreError> {
        if let Some(&number) = self.runnable.front() {
            return self.climb(number).map(|()| true);
        }
        let Some(ladder) = self.ladders.as_mut().and_then(Iterator::next) else {
            self.ladders = None;
            self.tracker.set_total(self.ladder_count);
            return Ok(false);
        };
        let number = self.ladder_count;
        match ladder {
            Ladder::Skipped(cause) => {
                self.tracker.skip(cause);
                return Ok(true);
            }
            Ladder::Single(entry) => self.open(
                entry,
                Order {
                    sweep: self.tracker.number(),
                    ladder: number,
                    step: 0,
                },
                None,
            )?,
            Ladder::Rising(rungs) => {
                self.climbs.insert(
                    number,
                    Climb {
                        rungs,
                        rung: None,
                        steps: 0,
                        awaited: 0,
                        solved: false,
                        ran: false,
                    },
                );
                self.runnable.push_back(number);
            }
        }
        self.ladder_count += 1;
        Ok(true)
    }

    fn climb(&mut self, number: u64) -> Result<(), StoreError> {
        let Some(climb) = self.climbs.get_mut(&number) else {
            return Ok(());
        };
        if let Some(entry) = climb.rung.as_mut().and_then(Iterator::next) {
            (climb.steps, climb.awaited) = (climb.steps.saturating_add(1), climb.awaited + 1);
            let order = Order {
                sweep: self.tracker.number(),
                ladder: number,
                step: climb.steps,
            };
            return self.open(entry, order, Some(number));
        }
        climb.rung = if climb.awaited == 0 && !climb.solved {
            climb.rungs.next()
        } else {
            None
        };
        if climb.rung.is_none() {
            self.runnable.pop_front();
            if climb.awaited == 0 {
                self.tracker.finish_ladder(climb.ran);
                self.climbs.remove(&number);
            }
        }
        Ok(())
    }

    fn open(&mut self, entry: Entry, order: Order, climb: Option<u64>) -> Result<(), StoreError> {
        let bytes = if let Entry::Job(job) = &entry {
            footprint(job)
        } else {
            2048
        };
        let receipt = Receipt {
            climb,
            bytes,
            ran: false,
        };
        (self.open_count, self.open_bytes) = (self.open_count + 1, self.open_bytes + bytes);
        match entry {
            Entry::Job(job) => self.admit(job, order, receipt)?,
            Entry::Rejected(record) => {
                let entry = store::Entry::new(Key::of_rejected(&record), order, &record, None);
                self.for_recorder
                    .push((receipt, Addition::new(entry, &record, None)));
            }
        }
        Ok(())
    }

    fn admit(&mut self, job: Box<Job>, order: Order, receipt: Receipt) -> Result<(), StoreError> {
        let key = Key::of_job(&job);
        let vacancy = match self.running.entry(key.job) {
            Slot::Occupied(followers) => {
                followers.into_mut().push((job, order, receipt));
                return Ok(());
            }
            Slot::Vacant(vacancy) => vacancy,
        };
        match self.lookup.find(&key, self.shared.limit)? {
            Known::Done(result) => self.close(receipt, &result, order),
            Known::Shared(result) => {
                let (record, mut entry) =
                    (self.reader.record(&result)?.restated(&job), result.entry);
                (entry.key, entry.order) = (key, order);
                self.for_recorder
                    .push((receipt, Addition::new(entry, &record, None)));
            }
            Known::Nothing => {
                vacancy.insert(Vec::new());
                self.for_workers.push(Task {
                    job,
                    key,
                    order,
                    receipt: Receipt {
                        ran: true,
                        ..receipt
                    },
                    failures: 0,
                });
            }
        }
        Ok(())
    }

    pub fn absorb(&mut self, stored: Vec<(Receipt, StoredResult)>) -> Result<(), StoreError> {
        for (receipt, result) in stored {
            self.close(receipt, &result, result.entry.order);
            if receipt.ran {
                for (job, order, receipt) in self
                    .running
                    .remove(&result.entry.key.job)
                    .unwrap_or_default()
                {
                    self.admit(job, order, receipt)?;
                }
            }
        }
        Ok(())
    }

    fn close(&mut self, receipt: Receipt, result: &StoredResult, order: Order) {
        (self.open_count, self.open_bytes) = (self.open_count - 1, self.open_bytes - receipt.bytes);
        self.tracker.count(result, order, receipt.ran);
        match receipt
            .climb
            .and_then(|number| Some((number, self.climbs.get_mut(&number)?)))
        {
            None => self.tracker.finish_ladder(receipt.ran),
            Some((number, climb)) => {
                climb.awaited -= 1;
                climb.solved |= result.entry.adds;
                climb.ran |= receipt.ran;
                if climb.awaited == 0 && climb.rung.is_none() {
                    self.runnable.push_back(number);
                }
            }
        }
    }
}

/// About the memory that a job takes: mostly its digits, before and after blocking.
fn footprint(job: &Job) -> usize {
    let system = &job.system;
    let blocks = system
        .alphabet()
        .len()
        .saturating_pow(system.block() as u32)
        .min(crate::system::MAX_DIGITS);
    let digits = system.alphabet().len() + blocks + system.input().map_or(0, <[_]>::len);
    2048 + digits * (48 + 8 * system.ring().degree())
        + job.name.len()
        + job.note.as_ref().map_or(0, |note| note.get().len())
}
