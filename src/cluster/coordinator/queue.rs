//! The jobs that wait for a worker, and which workers may take them.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Mutex, MutexGuard};

use tokio::sync::Notify;

use super::messages::{PendingJob, PlannerEvent};
use crate::cluster::protocol::{Capability, MAX_JOBS_HELD, PIECE_BYTES};
use crate::cluster::runtime::locked;

/// The planner keeps about this many jobs waiting, which fills several of the largest leases.
const FULL_QUEUE: usize = 4 * MAX_JOBS_HELD;
/// Below this the planner is woken, while there are still jobs to lease.
const LOW_QUEUE: usize = FULL_QUEUE / 2;

/// A lease should be about one piece long, and a job takes many times more memory than message.
const LEASE_MEMORY_BYTES: usize = 16 * PIECE_BYTES;

/// No job is leased while more than this waits to be verified and written.
const MAX_BACKLOG_BYTES: usize = 64 << 20;

/// A value for each capability.
#[derive(Default)]
struct ByCapability<T> {
    one_sided: T,
    any_question: T,
}

impl<T> ByCapability<T> {
    fn get(&self, capability: Capability) -> &T {
        match capability {
            Capability::OneSided => &self.one_sided,
            Capability::AnyQuestion => &self.any_question,
        }
    }

    fn get_mut(&mut self, capability: Capability) -> &mut T {
        match capability {
            Capability::OneSided => &mut self.one_sided,
            Capability::AnyQuestion => &mut self.any_question,
        }
    }
}

pub struct JobQueue {
    /// By the capability that the jobs need.
    jobs: Mutex<ByCapability<QueuedJobs>>,
    backlog_bytes: AtomicUsize,
    worker_counts: ByCapability<AtomicUsize>,
    /// By the capability of the sessions that wait, so that none is woken for a job that it cannot
    /// take.
    jobs_arrived: ByCapability<Notify>,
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
    fn is_empty(&self) -> bool {
        self.ready.is_empty() && self.suspects.is_empty()
    }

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

impl ByCapability<QueuedJobs> {
    fn ready_count(&self) -> usize {
        self.one_sided.ready.len() + self.any_question.ready.len()
    }

    fn place_of(&mut self, pending: &PendingJob) -> &mut QueuedJobs {
        self.get_mut(Capability::needed_for(&pending.job.system))
    }

    /// Where a worker that can do every job takes its next ones. Suspects go first. Then it leaves
    /// the one-sided jobs to any workers that can do no others, or else follows the plan's order.
    fn next_for_any_question(&mut self, has_one_sided_workers: bool) -> &mut QueuedJobs {
        let first_position = |jobs: &QueuedJobs| Some(jobs.ready.front()?.bookkeeping.position);
        let first_positions = (
            first_position(&self.one_sided),
            first_position(&self.any_question),
        );
        let takes_one_sided = match first_positions {
            _ if !self.any_question.suspects.is_empty() => false,
            _ if !self.one_sided.suspects.is_empty() => true,
            (Some(one_sided), Some(other)) => !has_one_sided_workers && one_sided < other,
            (one_sided, _) => one_sided.is_some(),
        };
        if takes_one_sided {
            &mut self.one_sided
        } else {
            &mut self.any_question
        }
    }
}

impl JobQueue {
    pub fn new(planner: Sender<PlannerEvent>) -> Self {
        Self {
            jobs: Mutex::default(),
            backlog_bytes: AtomicUsize::new(0),
            worker_counts: ByCapability::default(),
            jobs_arrived: ByCapability::default(),
            planner,
        }
    }

    pub fn add_worker(&self, capability: Capability) {
        self.worker_counts
            .get(capability)
            .fetch_add(1, Ordering::Relaxed);
    }

    pub fn remove_worker(&self, capability: Capability) {
        self.worker_counts
            .get(capability)
            .fetch_sub(1, Ordering::Relaxed);
    }

    pub fn worker_count(&self) -> usize {
        self.workers_with(Capability::OneSided) + self.workers_with(Capability::AnyQuestion)
    }

    fn workers_with(&self, capability: Capability) -> usize {
        self.worker_counts.get(capability).load(Ordering::Relaxed)
    }

    pub fn has_only_one_sided_workers(&self) -> bool {
        self.workers_with(Capability::OneSided) > 0
            && self.workers_with(Capability::AnyQuestion) == 0
    }

    /// Whether there are workers, and jobs that none of them can do.
    pub fn lacks_capable_worker(&self) -> bool {
        self.has_only_one_sided_workers() && !locked(&self.jobs).any_question.is_empty()
    }

    /// Jobs that some workers cannot do must not keep the planner from finding work for those.
    pub fn is_full(&self) -> bool {
        let jobs = locked(&self.jobs);
        if self.workers_with(Capability::OneSided) > 0 {
            jobs.one_sided.ready.len() >= FULL_QUEUE
        } else {
            jobs.ready_count() >= FULL_QUEUE
        }
    }

    /// Wakes one session of this capability, which wakes the next if it leaves jobs behind.
    pub fn jobs_arrived(&self, capability: Capability) -> &Notify {
        self.jobs_arrived.get(capability)
    }

    /// Moves new jobs to the end of the queue.
    pub fn append(&self, new_jobs: &mut Vec<PendingJob>) {
        if new_jobs.is_empty() {
            return;
        }
        let mut jobs = locked(&self.jobs);
        for job in new_jobs.drain(..) {
            jobs.place_of(&job).ready.push_back(job);
        }
        self.unlock_and_wake(jobs);
    }

    /// Returned jobs go first, since the next size of their base may be waiting for them.
    pub fn put_back(&self, returned: Vec<PendingJob>) {
        if returned.is_empty() {
            return;
        }
        let mut jobs = locked(&self.jobs);
        for job in returned.into_iter().rev() {
            let place = jobs.place_of(&job);
            if job.is_suspect() {
                place.suspects.push_back(job);
            } else {
                place.ready.push_front(job);
            }
        }
        drop(jobs);
        self.wake_every_session();
    }

    /// The jobs for one lease: up to `max_count` of them, or one suspect.
    pub fn take(
        &self,
        capability: Capability,
        max_count: usize,
        worker_is_idle: bool,
    ) -> Vec<PendingJob> {
        if self.backlog_bytes.load(Ordering::Relaxed) > MAX_BACKLOG_BYTES {
            return Vec::new();
        }
        let mut jobs = locked(&self.jobs);
        let was_low = jobs.ready_count() < LOW_QUEUE;
        let source = match capability {
            Capability::OneSided => &mut jobs.one_sided,
            Capability::AnyQuestion => {
                jobs.next_for_any_question(self.workers_with(Capability::OneSided) > 0)
            }
        };
        let taken = if source.suspects.is_empty() {
            source.take_ready(max_count)
        } else if worker_is_idle {
            source.suspects.drain(..1).collect()
        } else {
            // A busy worker gets no more, so that it becomes idle.
            return Vec::new();
        };
        let is_low = jobs.ready_count() < LOW_QUEUE;
        self.unlock_and_wake(jobs);
        if is_low && !was_low {
            // The planner is gone only when the sweep is ending.
            let _ = self.planner.send(PlannerEvent::Wake);
        }
        taken
    }

    /// Wakes one session of each capability for which there are jobs.
    fn unlock_and_wake(&self, jobs: MutexGuard<ByCapability<QueuedJobs>>) {
        let has_one_sided = !jobs.one_sided.is_empty();
        let has_others = !jobs.any_question.is_empty();
        drop(jobs);
        if has_one_sided {
            self.jobs_arrived.one_sided.notify_one();
        }
        if has_one_sided || has_others {
            self.jobs_arrived.any_question.notify_one();
        }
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
        for sessions in [
            &self.jobs_arrived.one_sided,
            &self.jobs_arrived.any_question,
        ] {
            sessions.notify_waiters();
            // Only this leaves a wake-up for a session that is just about to wait.
            sessions.notify_one();
        }
    }
}
