//! Turns workers' answers into results, on threads that serve no heartbeats.
//!
//! The coordinator writes a record's system from its own copy of the job, and believes `solved` and `impossible` only
//! on a certificate that it has verified.

use std::sync::Mutex;
use std::sync::atomic::Ordering;
use std::sync::mpsc::Receiver;

use tokio::sync::mpsc::UnboundedSender;

use super::Shared;
use super::planner::Receipt;
use super::queue::Task;
use crate::budget::Budget;
use crate::certificate::VerifyError;
use crate::cluster::wire::decode_answer;
use crate::cluster::{locked, proto};
use crate::search::Answer;
use crate::store::{Addition, Entry, check_claim, checking_budget};
use crate::sweep::Record;

/// A job is given up when this many workers have failed while they held it.
const MAX_FAILURES: u32 = 5;

/// One report's answers.
pub struct Claims {
    pub answers: Vec<(Task, proto::Answer)>,
    /// Tells the worker's call why it must end.
    pub refuse: UnboundedSender<String>,
}

impl Claims {
    pub fn bytes(&self) -> usize {
        self.answers
            .iter()
            .map(|(_, answer)| answer.certificate.len())
            .sum()
    }
}

/// Runs until `None` arrives.
pub fn check_claims(inbox: &Mutex<Receiver<Option<Claims>>>, shared: &Shared) {
    let budget = checking_budget(&shared.budget);
    let next = || locked(inbox).recv().ok().flatten();
    while let Some(claims) = next() {
        let bytes = claims.bytes();
        check_report(claims, &budget, shared);
        shared.queue.remove_backlog(bytes);
    }
}

fn check_report(claims: Claims, budget: &Budget, shared: &Shared) {
    let (mut tasks, answers): (Vec<_>, Vec<_>) = claims.answers.into_iter().unzip();
    let mut finished = Vec::with_capacity(tasks.len());
    for (position, answer) in answers.into_iter().enumerate() {
        match check(&tasks[position], answer, budget, shared) {
            Ok(addition) => finished.push((tasks[position].receipt, addition)),
            Err(VerifyError::Unfinished(_)) if budget.cancel.load(Ordering::Relaxed) => break,
            Err(VerifyError::Unfinished(why)) => {
                finished.push(undecided(
                    &tasks[position],
                    format!("its certificate could not be verified: {why}"),
                    shared,
                ));
            }
            // Nothing else in such a report deserves trust.
            Err(error) => {
                let task = tasks.remove(position);
                let _ = claims.refuse.send(format!(
                    "the answer for {} is wrong: {error}",
                    task.job.name
                ));
                shared.queue.put_back(tasks);
                return retry(
                    vec![task],
                    &format!("sent a wrong answer ({error})"),
                    shared,
                );
            }
        }
    }
    shared.record(finished);
}

fn check(
    task: &Task,
    message: proto::Answer,
    budget: &Budget,
    shared: &Shared,
) -> Result<Addition, VerifyError> {
    let seconds = message.seconds;
    let (answer, packed) =
        decode_answer(message).ok_or_else(|| VerifyError::Malformed("it is no answer".into()))?;
    let record = Record::new(&task.job, &answer, seconds);
    check_claim(&task.job.system, &record, packed.as_deref(), budget)?;
    let entry = Entry::new(
        task.key,
        task.order,
        &record,
        answer.limit_reached.then_some(shared.limit),
    );
    Ok(Addition::new(entry, &record, packed))
}

/// Queues the jobs of a failed worker again, and gives up those that have failed too often.
pub fn retry(mut tasks: Vec<Task>, failure: &str, shared: &Shared) {
    tasks.iter_mut().for_each(|task| task.failures += 1);
    let (hopeless, others): (Vec<_>, _) = tasks
        .into_iter()
        .partition(|task| task.failures >= MAX_FAILURES);
    shared.queue.put_back(others);
    let reason = || {
        format!(
            "given up after {MAX_FAILURES} workers died or failed while running it; the last {failure}"
        )
    };
    shared.record(
        hopeless
            .iter()
            .map(|task| undecided(task, reason(), shared))
            .collect(),
    );
}

/// It counts as cut short by its budget, so that a run with other limits tries it again.
fn undecided(task: &Task, reason: String, shared: &Shared) -> (Receipt, Addition) {
    let record = Record::new(&task.job, &Answer::undecided(reason), 0.0);
    (
        task.receipt,
        Addition::new(
            Entry::new(task.key, task.order, &record, Some(shared.limit)),
            &record,
            None,
        ),
    )
}
