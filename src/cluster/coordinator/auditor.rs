//! Runs a sample of the workers' `undecided` jobs again, on one thread of the coordinator.
//!
//! A second worker's word would be worth no more than the first's. An answer is shown to be false
//! only if the job is settled here with far less than the worker had, so an audit is cheap.

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::failures::catch_out;
use super::messages::{Audit, Instruction, PendingJob, PlannerEvent, Sample};
use super::roster::Worker;
use super::shared::Shared;
use crate::budget::{Budget, LimitKind};
use crate::cluster::protocol::VERSION;
use crate::cluster::runtime::random_number;
use crate::search::{Answer, Outcome};
use crate::store::pack;
use crate::sweep::{Record, run_job};

/// So many of a session's first answers are sampled, and then one in so many at random.
const SAMPLING: u64 = 32;
/// Bounds the memory of the samples that wait.
const MAX_OPEN_AUDITS: usize = 1024;

/// An audit of a search that a limit cut short gets this much less of each limit.
const MARGIN: u32 = 16;
/// A busy host can keep a sound worker from its job for most of a shorter time limit.
const LEAST_TELLING_TIME: Duration = Duration::from_secs(5);
/// An audit of a search that ended by itself may take this long, whatever the limit.
const LEAST_AUDIT_TIME: Duration = Duration::from_secs(1);
/// A sample that has waited this long is dropped, so that audits never hold up a sweep's end.
const LONGEST_WAIT: Duration = Duration::from_secs(10);

/// Passes some `undecided` answers on to the auditor.
pub fn sample(pending: &PendingJob, answer: &Answer, worker: &Arc<Worker>, shared: &Shared) {
    let is_chosen =
        || worker.count_unproved_answer() < SAMPLING || random_number().is_multiple_of(SAMPLING);
    if answer.outcome == Outcome::Undecided
        && !worker.is_local
        && searches_as_we_do(worker, pending)
        && is_chosen()
        && let Some(budget) = audit_budget(pending, answer, &shared.budget)
        && shared.roster.open_audit(MAX_OPEN_AUDITS)
    {
        shared.send_to_auditor(Audit::Sample(Sample {
            job: pending.job.clone(),
            worker: worker.clone(),
            budget,
            taken: Instant::now(),
        }));
    }
}

/// With anticipation, another version may well settle less than this one.
fn searches_as_we_do(worker: &Worker, pending: &PendingJob) -> bool {
    let job = &pending.job;
    worker.version.as_deref() == Some(VERSION)
        || job.options.named_method().is_some()
        || job.system.one_sided_shift() == Some(0)
}

/// `None` if settling the job here would show nothing.
fn audit_budget(pending: &PendingJob, answer: &Answer, of_job: &Budget) -> Option<Budget> {
    let time = of_job.time.map(|time| time / MARGIN);
    if !answer.limit_reached {
        let time = Some(time.unwrap_or_default().max(LEAST_AUDIT_TIME));
        return Some(Budget {
            time,
            ..of_job.clone()
        });
    }
    let may_have_been_starved =
        |limit: Duration| limit < LEAST_TELLING_TIME && pending.leased.elapsed() >= limit;
    let may_be_about_time = matches!(answer.cut_short_by, None | Some(LimitKind::Time));
    if may_be_about_time && of_job.time.is_some_and(may_have_been_starved) {
        return None;
    }
    Some(Budget {
        time: time.or(Some(LONGEST_WAIT)),
        steps: of_job.steps.map(|steps| steps / u64::from(MARGIN)),
        memory_bytes: of_job.memory_bytes / MARGIN as usize,
        ..of_job.clone()
    })
}

pub fn run_auditor(
    inbox: &Receiver<Instruction<Audit>>,
    pool: &rayon::ThreadPool,
    shared: &Shared,
) {
    while let Ok(Instruction::Process(audit)) = inbox.recv() {
        match audit {
            Audit::Sample(sample) => {
                pool.install(|| judge(&sample, shared));
                if shared.roster.close_audit() {
                    shared.tell_planner(PlannerEvent::Wake);
                }
            }
            Audit::Disputed(pending) => pool.install(|| settle(&pending, shared)),
        }
    }
}

fn judge(sample: &Sample, shared: &Shared) {
    if sample.taken.elapsed() > LONGEST_WAIT || shared.roster.is_caught(&sample.worker.id.name) {
        return;
    }
    let outcome = sample.job.solve(&sample.budget).outcome;
    if outcome != Outcome::Undecided {
        let name = &sample.job.name;
        let offence = format!("answered `undecided` for {name}, which is `{outcome}`");
        catch_out(&sample.worker, &offence, shared);
    }
}

/// Gives the job the coordinator's own answer.
fn settle(pending: &PendingJob, shared: &Shared) {
    let (mut record, mut answer) = run_job(&pending.job, &shared.budget);
    if shared.is_cancelled() {
        return;
    }
    let packed = answer.certificate.take().map(pack);
    if packed == Some(None) {
        let too_large = Answer::undecided("its certificate is too large for a sweep");
        record = Record::new(&pending.job, &too_large, record.seconds);
    }
    record.worker = Some("coordinator".into());
    record.worker_version = Some(VERSION.into());
    let limit = shared.limit_spent_on(&answer);
    shared.send_to_recorder(vec![pending.checked(&record, limit, packed.flatten())]);
}
