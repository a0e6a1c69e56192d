//! What the coordinator's threads and tasks have in common.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use tokio::sync::watch;

use super::messages::{Audit, CheckedResult, Instruction, PlannerEvent, UncheckedAnswers};
use super::options::SweepOptions;
use super::queue::JobQueue;
use super::roster::Roster;
use crate::budget::Budget;
use crate::bug::catch_bug;
use crate::cluster::error::ClusterError;
use crate::cluster::launch::{LocalWorker, Parent};
use crate::cluster::protocol::Capability;
use crate::cluster::runtime::random_number;
use crate::search::Answer;
use crate::store::{Limit, SweepState};

pub struct Shared {
    /// For each job. Its flag is set when the run ends, which cancels the checkers' work.
    pub budget: Budget,
    /// The same budget, as the store keeps it.
    pub limit: Limit,
    pub lease: Duration,
    pub queue: JobQueue,
    pub roster: Roster,
    /// Sessions and the server end when it is no longer `Running`.
    pub state: watch::Sender<SweepState>,
    pub local_workers: Vec<Arc<LocalWorker>>,
    has_had_session: AtomicBool,
    user: Sender<String>,
    planner: Sender<PlannerEvent>,
    checkers: Sender<Instruction<UncheckedAnswers>>,
    auditor: Sender<Instruction<Audit>>,
    recorder: Sender<Instruction<Vec<CheckedResult>>>,
}

/// The other ends of the channels.
pub struct Inboxes {
    pub user: Receiver<String>,
    pub planner: Receiver<PlannerEvent>,
    pub checkers: Receiver<Instruction<UncheckedAnswers>>,
    pub auditor: Receiver<Instruction<Audit>>,
    pub recorder: Receiver<Instruction<Vec<CheckedResult>>>,
}

impl Shared {
    pub fn new(options: &SweepOptions, budget: Budget) -> (Arc<Self>, Inboxes) {
        let (user, user_inbox) = channel();
        let (planner, planner_inbox) = channel();
        let (checkers, checkers_inbox) = channel();
        let (auditor, auditor_inbox) = channel();
        let (recorder, recorder_inbox) = channel();
        // Local workers are known by their names, so no other worker may guess those.
        let run = random_number() as u32;
        let local_workers = (1..=options.local_worker_count()).map(|number| {
            let name = format!("local-{run:08x}-{number}");
            LocalWorker::new(name, Parent::Coordinator)
        });
        let shared = Self {
            limit: Limit::of(&budget),
            budget,
            lease: options.lease,
            queue: JobQueue::new(planner.clone()),
            state: watch::Sender::new(SweepState::Running),
            local_workers: local_workers.collect(),
            has_had_session: AtomicBool::new(false),
            user,
            planner,
            checkers,
            auditor,
            roster: Roster::default(),
            recorder,
        };
        let inboxes = Inboxes {
            user: user_inbox,
            planner: planner_inbox,
            checkers: checkers_inbox,
            auditor: auditor_inbox,
            recorder: recorder_inbox,
        };
        (Arc::new(shared), inboxes)
    }

    pub fn worker_joins(&self, capability: Capability) {
        self.has_had_session.store(true, Ordering::Relaxed);
        self.queue.add_worker(capability);
    }

    pub fn worker_leaves(&self, capability: Capability) {
        self.queue.remove_worker(capability);
    }

    pub fn worker_count(&self) -> usize {
        self.queue.worker_count()
    }

    pub fn has_any_worker_joined(&self) -> bool {
        self.has_had_session.load(Ordering::Relaxed)
    }

    pub fn cancel(&self) {
        self.budget.cancel.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.budget.is_cancelled()
    }

    /// The budget, if it cut the search for this answer short.
    pub fn limit_spent_on(&self, answer: &Answer) -> Option<Limit> {
        answer
            .limit_reached
            .then(|| self.limit.spent_by(answer.cut_short_by))
    }

    /// The caller's thread passes the message on.
    pub fn tell_user(&self, message: String) {
        send(&self.user, message);
    }

    pub fn tell_planner(&self, event: PlannerEvent) {
        send(&self.planner, event);
    }

    pub fn send_to_checker(&self, unchecked: UncheckedAnswers) {
        if !unchecked.answers.is_empty() {
            self.queue.add_backlog(unchecked.bytes());
            send(&self.checkers, Instruction::Process(unchecked));
        }
    }

    pub fn send_to_recorder(&self, results: Vec<CheckedResult>) {
        if !results.is_empty() {
            let sizes = results.iter().map(|checked| checked.result.bytes());
            self.queue.add_backlog(sizes.sum());
            send(&self.recorder, Instruction::Process(results));
        }
    }

    /// It then sees to the workers that have been caught out.
    pub fn wake_recorder(&self) {
        send(&self.recorder, Instruction::Process(Vec::new()));
    }

    pub fn send_to_auditor(&self, audit: Audit) {
        send(&self.auditor, Instruction::Process(audit));
    }

    pub fn end_auditor(&self) {
        send(&self.auditor, Instruction::End);
    }

    pub fn end_one_checker(&self) {
        send(&self.checkers, Instruction::End);
    }

    pub fn end_recorder(&self) {
        send(&self.recorder, Instruction::End);
    }

    /// Starts a thread. The sweep would wait for ever for one that panicked, so that ends the
    /// sweep, and the thread gives `None`.
    pub fn spawn_thread<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self) -> T + Send + 'static,
    ) -> JoinHandle<Option<T>> {
        let shared = self.clone();
        thread::spawn(move || match catch_bug(|| work(&shared)) {
            Ok(value) => Some(value),
            Err(_) => {
                shared.tell_planner(PlannerEvent::Failed(ClusterError::Internal));
                None
            }
        })
    }
}

fn send<T>(channel: &Sender<T>, message: T) {
    // The receiver is gone only when the sweep is ending, and then a job is left for the next run.
    let _ = channel.send(message);
}
