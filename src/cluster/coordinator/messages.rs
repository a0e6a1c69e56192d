//! What the coordinator's parts hand to each other, in the order of a job's path.

use tokio::sync::mpsc::UnboundedSender;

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
    /// How many workers failed while they held it.
    pub failures: u32,
}

impl PendingJob {
    /// `limit` is the budget, if that cut the search short.
    pub fn checked(
        &self,
        record: &Record,
        limit: Option<Limit>,
        packed_certificate: Option<Vec<u8>>,
    ) -> CheckedResult {
        let entry = Entry::new(self.key, self.bookkeeping.position, record, limit);
        CheckedResult {
            result: NewResult::new(&self.job.system, entry, record, packed_certificate),
            bookkeeping: self.bookkeeping,
        }
    }
}

/// The answers of one report, on their way from a session to a checker.
pub struct UncheckedAnswers {
    pub answers: Vec<(PendingJob, proto::Answer)>,
    /// Tells the session why it must end.
    pub refuse: UnboundedSender<String>,
}

impl UncheckedAnswers {
    pub fn bytes(&self) -> usize {
        let answers = self.answers.iter();
        answers.map(|(_, answer)| answer.certificate.len()).sum()
    }
}

/// A result on its way to the recorder.
pub struct CheckedResult {
    pub result: NewResult,
    pub bookkeeping: Bookkeeping,
}

/// What a checker or the recorder gets next.
pub enum Instruction<T> {
    Process(T),
    /// One thread ends, once all that was sent before has been taken.
    End,
}

/// What wakes the planner.
pub enum PlannerEvent {
    /// These results are on disk.
    Stored(Vec<(Bookkeeping, StoredResult)>),
    QueueIsLow,
    /// The sweep cannot go on.
    Failed(ClusterError),
}
