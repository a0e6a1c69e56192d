//! What becomes of a job that got no usable answer.

use super::messages::{CheckedResult, PendingJob};
use super::shared::Shared;
use crate::search::Answer;
use crate::sweep::Record;

/// A job is given up when this many workers have failed while they held it. Fewer may be bad luck,
/// such as nodes that Slurm takes back.
const MAX_FAILURES: u32 = 5;

/// Queues the jobs of a failed worker again, and gives up those that have failed too often.
/// `failure` says what the worker did.
pub fn retry_or_give_up(jobs: Vec<PendingJob>, failure: &str, shared: &Shared) {
    let mut to_retry = Vec::new();
    let mut given_up = Vec::new();
    for mut job in jobs {
        job.failures += 1;
        if job.failures < MAX_FAILURES {
            to_retry.push(job);
            continue;
        }
        let reason = format!(
            "given up after {MAX_FAILURES} workers died or failed while running it; \
             the last {failure}"
        );
        given_up.push(undecided(&job, reason, shared));
    }
    shared.queue.put_back(to_retry);
    shared.send_to_recorder(given_up);
}

/// It counts as cut short by its budget, so that a run with a higher limit tries it again.
pub fn undecided(pending: &PendingJob, reason: String, shared: &Shared) -> CheckedResult {
    let record = Record::new(&pending.job, &Answer::undecided(reason), 0.0);
    pending.checked(&record, Some(shared.limit), None)
}
