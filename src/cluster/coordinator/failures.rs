//! What becomes of a job that got no usable answer, and of a worker that gave a wrong one.

use super::messages::{Audit, CheckedResult, PendingJob};
use super::roster::{Worker, WorkerId};
use super::shared::Shared;
use crate::search::Answer;
use crate::store::Limit;
use crate::sweep::Record;

/// A job is given up when this many different workers have failed while they held it. Fewer may be
/// bad luck, such as nodes that Slurm takes back.
const MAX_FAILURES: usize = 5;
/// If this many workers answer a job wrongly, the fault may be ours, and it must not cost them all.
const MAX_WRONG_ANSWERS: usize = 3;

/// Queues the jobs of a failed worker again, and gives up those that have failed too often.
/// `failure` says what the worker did.
pub fn retry_or_give_up(jobs: Vec<PendingJob>, worker: &Worker, failure: &str, shared: &Shared) {
    let mut to_retry = Vec::new();
    let mut given_up = Vec::new();
    for mut job in jobs {
        if count_with(&mut job.failed_workers, worker) < MAX_FAILURES {
            to_retry.push(job);
            continue;
        }
        let reason = format!(
            "given up after {MAX_FAILURES} workers died or failed while running it; \
             the last {failure}"
        );
        // Every budget exceeds that limit, so the next run tries again.
        given_up.push(undecided(&job, reason, Limit::ZERO));
    }
    shared.queue.put_back(to_retry);
    shared.send_to_recorder(given_up);
}

/// A wrong answer is the worker's fault, so it never makes us give the job up.
pub fn retry_after_wrong_answer(mut job: PendingJob, worker: &Worker, shared: &Shared) {
    if count_with(&mut job.wrong_workers, worker) < MAX_WRONG_ANSWERS {
        shared.queue.put_back(vec![job]);
    } else {
        shared.send_to_auditor(Audit::Disputed(job));
    }
}

fn count_with(workers: &mut Vec<WorkerId>, worker: &Worker) -> usize {
    if !workers.contains(&worker.id) {
        workers.push(worker.id.clone());
    }
    workers.len()
}

/// Has the worker's results withdrawn, apart from those with a certificate. For the rest of the
/// run, only such results are taken from a worker of its name.
///
/// A local worker is this program, and shares its name with its successors, so it is let off.
pub fn catch_out(worker: &Worker, offence: &str, shared: &Shared) {
    let name = &worker.id.name;
    if !worker.is_local && shared.roster.catch(name) {
        shared.tell_user(format!(
            "warning: the worker {name} {offence}; its results without a certificate are dropped, \
             and their jobs run again"
        ));
        shared.wake_recorder();
    }
}

/// It counts as cut short by `limit`, so that a run with a higher one tries it again.
pub fn undecided(pending: &PendingJob, reason: String, limit: Limit) -> CheckedResult {
    let record = Record::new(&pending.job, &Answer::undecided(reason), 0.0);
    pending.checked(&record, Some(limit), None)
}
