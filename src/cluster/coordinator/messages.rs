//! What the coordinator's parts hand to each other, in the order of a job's path.

use std::sync::Arc;
use std::time::Instant;

use tokio::sync::mpsc::UnboundedSender;

use super::roster::{Worker, WorkerId};
use crate::budget::Budget;
use crate::cluster::error::ClusterError;
use crate::cluster::protocol::proto;
use crate::input::Job;
use crate::store::{Entry, Limit, NewResult, ResultKey, StoredResult, SweepPosition, SystemKey};
use crate::sweep::Record;

/// What the planner must know when a job's result is on disk. It travels with the job.
#[derive(Clone, Copy)]
pub struct Bookkeeping {
    /// In this sweep. A result that the store already held has a position of its own.
    pub position: SweepPosition,
    /// Whether the job belongs to a search for the smallest alphabet, which waits for it.
    pub is_in_size_search: bool,
    /// About the memory that the job takes.
    pub bytes: usize,
    pub needed_worker: bool,
    /// Its system, if other jobs on that one wait to see whether it finds a barrier.
    pub awaited_for: Option<SystemKey>,
}

/// A job that the planner has taken from the plan.
pub type OpenJob = (Box<Job>, Bookkeeping);

/// A job that needs a worker: in the queue, or held by a session.
pub struct PendingJob {
    pub job: Box<Job>,
    pub key: ResultKey,
    pub bookkeeping: Bookkeeping,
    /// Whether the sweep was asked to run stored results again.
    pub is_retry: bool,
    /// When a worker last got it.
    pub leased: Instant,
    /// Those that failed while they held it, and those that answered it wrongly.
    pub failed_workers: Vec<WorkerId>,
    pub wrong_workers: Vec<WorkerId>,
}

impl PendingJob {
    pub fn new((job, bookkeeping): OpenJob, key: ResultKey, is_retry: bool) -> Self {
        Self {
            job,
            key,
            bookkeeping,
            is_retry,
            leased: Instant::now(),
            failed_workers: Vec::new(),
            wrong_workers: Vec::new(),
        }
    }

    /// Whether it may be what made a worker fail.
    pub fn is_suspect(&self) -> bool {
        !self.failed_workers.is_empty()
    }

    /// `limit` is the budget, if that cut the search short.
    pub fn checked(
        &self,
        record: &Record,
        limit: Option<Limit>,
        packed_certificate: Option<Vec<u8>>,
    ) -> CheckedResult {
        let entry = Entry::new(self.key, self.bookkeeping.position, record, limit);
        let mut result = NewResult::new(&self.job.system, entry, record, packed_certificate);
        result.is_retry = self.is_retry;
        CheckedResult {
            result,
            bookkeeping: self.bookkeeping,
        }
    }
}

/// The answers of one report, on their way from a session to a checker.
pub struct UncheckedAnswers {
    pub answers: Vec<(PendingJob, proto::Answer)>,
    pub worker: Arc<Worker>,
    /// Tells the session why it must end.
    pub refuse: UnboundedSender<String>,
}

impl UncheckedAnswers {
    pub fn bytes(&self) -> usize {
        let answers = self.answers.iter();
        answers.map(|(_, answer)| answer.certificate.len()).sum()
    }
}

/// What the auditor runs.
pub enum Audit {
    Sample(Sample),
    /// A job that several workers have answered wrongly.
    Disputed(PendingJob),
}

/// A job that a worker has left undecided. Its result is stored all the same.
pub struct Sample {
    pub job: Box<Job>,
    pub worker: Arc<Worker>,
    /// If that settles the job, the worker's answer was false.
    pub budget: Budget,
    pub taken: Instant,
}

/// A result on its way to the recorder.
pub struct CheckedResult {
    pub result: NewResult,
    pub bookkeeping: Bookkeeping,
}

/// What a checker, the auditor or the recorder gets next.
pub enum Instruction<T> {
    Process(T),
    /// One thread ends, once all that was sent before has been taken.
    End,
}

/// What wakes the planner.
pub enum PlannerEvent {
    /// These results are on disk.
    Stored(Vec<(Bookkeeping, StoredResult)>),
    /// The queue is low, or the sweep may be complete.
    Wake,
    /// The sweep cannot go on.
    Failed(ClusterError),
}
