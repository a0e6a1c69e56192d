//! The jobs that wait for a worker.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::Sender;

use tokio::sync::Notify;

use super::planner::{Event, Receipt};
use crate::cluster::locked;
use crate::input::Job;
use crate::store::{Key, Order};

/// The planner keeps about this many jobs waiting.
pub const READY_JOBS: usize = 4096;

/// No job is leased while more than this waits to be verified and written.
const MAX_BACKLOG_BYTES: usize = 64 << 20;

pub struct Task {
    pub job: Box<Job>,
    pub key: Key,
    pub order: Order,
    pub receipt: Receipt,
    /// How many workers failed while they held it.
    pub failures: u32,
}

#[derive(Default)]
struct Waiting {
    ready: VecDeque<Task>,
    /// Jobs that a failed worker held. Each runs alone from then on, so that the next failure has one suspect.
    suspects: VecDeque<Task>,
}

pub struct Queue {
    waiting: Mutex<Waiting>,
    backlog_bytes: AtomicUsize,
    /// Wakes one worker's call, which wakes the next if it leaves jobs behind.
    pub jobs_arrived: Notify,
    planner: Sender<Event>,
}

impl Queue {
    pub fn new(planner: Sender<Event>) -> Self {
        Self {
            waiting: Mutex::default(),
            backlog_bytes: AtomicUsize::new(0),
            jobs_arrived: Notify::new(),
            planner,
        }
    }

    pub fn len(&self) -> usize {
        locked(&self.waiting).ready.len()
    }

    pub fn push(&self, tasks: &mut Vec<Task>) {
        if !tasks.is_empty() {
            locked(&self.waiting).ready.extend(tasks.drain(..));
            self.jobs_arrived.notify_one();
        }
    }

    /// Returned jobs go first, since a ladder may be waiting for them.
    pub fn put_back(&self, tasks: Vec<Task>) {
        if tasks.is_empty() {
            return;
        }
        let mut waiting = locked(&self.waiting);
        for task in tasks.into_iter().rev() {
            if task.failures > 0 {
                waiting.suspects.push_back(task)
            } else {
                waiting.ready.push_front(task)
            }
        }
        drop(waiting);
        self.jobs_arrived.notify_waiters();
        self.jobs_arrived.notify_one();
    }

    /// Up to `count` jobs that weigh about `bytes` at most, or one suspect if the worker is `idle`.
    pub fn take(&self, count: usize, mut bytes: usize, idle: bool) -> Vec<Task> {
        if self.backlog_bytes.load(Ordering::Relaxed) > MAX_BACKLOG_BYTES {
            return Vec::new();
        }
        let mut waiting = locked(&self.waiting);
        let (before, had_suspects) = (waiting.ready.len(), !waiting.suspects.is_empty());
        let tasks: Vec<_> = match (had_suspects, idle) {
            (true, true) => waiting.suspects.pop_front().into_iter().collect(),
            // A busy worker gets no more, so that it becomes idle.
            (true, false) => return Vec::new(),
            (false, _) => {
                let fits = |task: &&Task| {
                    let room = bytes > 0;
                    bytes = bytes.saturating_sub(task.receipt.bytes);
                    room
                };
                let count = waiting.ready.iter().take(count).take_while(fits).count();
                waiting.ready.drain(..count).collect()
            }
        };
        let (after, more) = (
            waiting.ready.len(),
            !waiting.ready.is_empty() || !waiting.suspects.is_empty(),
        );
        drop(waiting);
        if more {
            self.jobs_arrived.notify_one();
        }
        if before >= READY_JOBS / 2 && after < READY_JOBS / 2 {
            let _ = self.planner.send(Event::Hungry);
        }
        tasks
    }

    pub fn add_backlog(&self, bytes: usize) {
        self.backlog_bytes.fetch_add(bytes, Ordering::Relaxed);
    }

    pub fn remove_backlog(&self, bytes: usize) {
        if self.backlog_bytes.fetch_sub(bytes, Ordering::Relaxed) > MAX_BACKLOG_BYTES {
            self.jobs_arrived.notify_waiters();
            self.jobs_arrived.notify_one();
        }
    }
}
