//! The jobs that wait for a worker.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::Sender;

use tokio::sync::Notify;

use super::messages::{PendingJob, PlannerEvent};
use crate::cluster::protocol::{MAX_JOBS_HELD, PIECE_BYTES};
use crate::cluster::runtime::locked;

/// The planner keeps about this many jobs waiting, which fills several of the largest leases.
const FULL_QUEUE: usize = 4 * MAX_JOBS_HELD;
/// Below this the planner is woken, while there are still jobs to lease.
const LOW_QUEUE: usize = FULL_QUEUE / 2;

/// A lease should be about one piece long, and a job takes many times more memory than message.
const LEASE_MEMORY_BYTES: usize = 16 * PIECE_BYTES;

/// No job is leased while more than this waits to be verified and written.
const MAX_BACKLOG_BYTES: usize = 64 << 20;

pub struct JobQueue {
    jobs: Mutex<QueuedJobs>,
    backlog_bytes: AtomicUsize,
    /// Wakes one session, which wakes the next if it leaves jobs behind.
    pub jobs_arrived: Notify,
    planner: Sender<PlannerEvent>,
}

#[derive(Default)]
struct QueuedJobs {
    ready: VecDeque<PendingJob>,
    /// Jobs that a failed worker held. Each runs alone from then on, so that the next failure has
    /// one suspect.
    suspects: VecDeque<PendingJob>,
}

impl QueuedJobs {
    fn take_ready(&mut self, max_count: usize) -> Vec<PendingJob> {
        let mut count = 0;
        let mut bytes = 0;
        while count < max_count.min(self.ready.len()) && bytes < LEASE_MEMORY_BYTES {
            bytes += self.ready[count].bookkeeping.bytes;
            count += 1;
        }
        self.ready.drain(..count).collect()
    }
}

impl JobQueue {
    pub fn new(planner: Sender<PlannerEvent>) -> Self {
        Self {
            jobs: Mutex::default(),
            backlog_bytes: AtomicUsize::new(0),
            jobs_arrived: Notify::new(),
            planner,
        }
    }

    pub fn is_full(&self) -> bool {
        locked(&self.jobs).ready.len() >= FULL_QUEUE
    }

    /// Moves new jobs to the end of the queue.
    pub fn append(&self, new_jobs: &mut Vec<PendingJob>) {
        if !new_jobs.is_empty() {
            locked(&self.jobs).ready.extend(new_jobs.drain(..));
            self.jobs_arrived.notify_one();
        }
    }

    /// Returned jobs go first, since the next size of their base may be waiting for them.
    pub fn put_back(&self, returned: Vec<PendingJob>) {
        if returned.is_empty() {
            return;
        }
        let mut jobs = locked(&self.jobs);
        for job in returned.into_iter().rev() {
            if job.failures > 0 {
                jobs.suspects.push_back(job);
            } else {
                jobs.ready.push_front(job);
            }
        }
        drop(jobs);
        self.wake_every_session();
    }

    /// The jobs for one lease: up to `max_count` of them, or one suspect.
    pub fn take(&self, max_count: usize, worker_is_idle: bool) -> Vec<PendingJob> {
        if self.backlog_bytes.load(Ordering::Relaxed) > MAX_BACKLOG_BYTES {
            return Vec::new();
        }
        let mut jobs = locked(&self.jobs);
        let was_low = jobs.ready.len() < LOW_QUEUE;
        let taken = if jobs.suspects.is_empty() {
            jobs.take_ready(max_count)
        } else if worker_is_idle {
            jobs.suspects.drain(..1).collect()
        } else {
            // A busy worker gets no more, so that it becomes idle.
            return Vec::new();
        };
        let is_low = jobs.ready.len() < LOW_QUEUE;
        let has_more = !jobs.ready.is_empty() || !jobs.suspects.is_empty();
        drop(jobs);
        if has_more {
            self.jobs_arrived.notify_one();
        }
        if is_low && !was_low {
            // The planner is gone only when the sweep is ending.
            let _ = self.planner.send(PlannerEvent::QueueIsLow);
        }
        taken
    }

    pub fn add_backlog(&self, bytes: usize) {
        self.backlog_bytes.fetch_add(bytes, Ordering::Relaxed);
    }

    pub fn remove_backlog(&self, bytes: usize) {
        let before = self.backlog_bytes.fetch_sub(bytes, Ordering::Relaxed);
        if before > MAX_BACKLOG_BYTES {
            self.wake_every_session();
        }
    }

    fn wake_every_session(&self) {
        self.jobs_arrived.notify_waiters();
        // Only this leaves a wake-up for a session that is just about to wait.
        self.jobs_arrived.notify_one();
    }
}
