//! What the coordinator's threads and calls have in common.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use tokio::sync::watch;

use super::Settings;
use super::checker::Claims;
use super::planner::Event;
use super::queue::Queue;
use super::recorder::Finished;
use crate::budget::Budget;
use crate::cluster::Notify;
use crate::cluster::launch::Slot;
use crate::store::Limit;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Running,
    Stopped,
    Finished,
}

pub struct Shared {
    /// For each job. Its flag is set when the sweep is told to stop.
    pub budget: Budget,
    pub limit: Limit,
    pub lease: Duration,
    pub notify: Notify,
    pub queue: Queue,
    pub phase: watch::Sender<Phase>,
    pub slots: Vec<Arc<Slot>>,
    pub workers: AtomicUsize,
    pub ever_joined: AtomicBool,
    planner: Sender<Event>,
    checkers: Sender<Option<Claims>>,
    recorder: Sender<Option<Finished>>,
}

pub struct Inboxes {
    pub planner: Receiver<Event>,
    pub checkers: Receiver<Option<Claims>>,
    pub recorder: Receiver<Option<Finished>>,
}

/// Sending fails only when the sweep is ending, and then the job is left for the next run.
impl Shared {
    pub fn new(settings: &Settings, budget: Budget) -> (Arc<Self>, Inboxes) {
        let (planner, checkers, recorder) = (channel(), channel(), channel());
        let slot =
            |number| Slot::under_coordinator(format!("local-{}-{number}", std::process::id()));
        let shared = Self {
            limit: Limit::of(&budget),
            budget,
            lease: settings.lease,
            notify: settings.notify.clone(),
            queue: Queue::new(planner.0.clone()),
            phase: watch::Sender::new(Phase::Running),
            slots: (1..=settings.workers).map(slot).collect(),
            workers: AtomicUsize::new(0),
            ever_joined: AtomicBool::new(false),
            planner: planner.0,
            checkers: checkers.0,
            recorder: recorder.0,
        };
        (
            Arc::new(shared),
            Inboxes {
                planner: planner.1,
                checkers: checkers.1,
                recorder: recorder.1,
            },
        )
    }

    pub fn worker_count(&self) -> usize {
        self.workers.load(Ordering::Relaxed)
    }

    pub fn tell(&self, event: Event) {
        let _ = self.planner.send(event);
    }

    pub fn check(&self, claims: Claims) {
        if !claims.answers.is_empty() {
            self.queue.add_backlog(claims.bytes());
            let _ = self.checkers.send(Some(claims));
        }
    }

    pub fn record(&self, finished: Finished) {
        if !finished.is_empty() {
            self.queue
                .add_backlog(finished.iter().map(|(_, addition)| addition.bytes()).sum());
            let _ = self.recorder.send(Some(finished));
        }
    }

    /// One checker ends, once it has done what was sent before.
    pub fn end_checker(&self) {
        let _ = self.checkers.send(None);
    }

    pub fn end_recorder(&self) {
        let _ = self.recorder.send(None);
    }

    /// Runs a thread's work. The sweep would wait for ever for one that panicked, so that ends it.
    pub fn guard<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let failure = || {
            crate::cluster::ClusterError::Failed(
                "an internal error stopped the sweep; run it again".into(),
            )
        };
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
            .map_err(|_| self.tell(Event::Failed(failure())))
            .ok()
    }
}
