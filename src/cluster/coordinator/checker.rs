//! Turns workers' answers into results, on threads that serve no heartbeats.
//!
//! The coordinator writes a record's system from its own copy of the job, and believes `solved` and
//! `impossible` only on a certificate that it has verified. It confirms a rejection and a cycle's
//! witness too, and passes a sample of the rest to the `auditor`.

use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex};

use super::auditor::sample;
use super::failures::{catch_out, retry_after_wrong_answer, undecided};
use super::messages::{CheckedResult, Instruction, PendingJob, UncheckedAnswers};
use super::roster::Worker;
use super::shared::Shared;
use crate::budget::Budget;
use crate::bug::catch_bug;
use crate::certificate::VerifyError;
use crate::cluster::protocol::proto;
use crate::cluster::runtime::locked;
use crate::cluster::wire::decode_answer;
use crate::store::{ResultVerifier, verification_budget, verify_result};
use crate::sweep::Record;

const NO_LONGER_TRUSTED: &str =
    "a worker of this name has given a wrong answer, so only those with a certificate are taken";

/// One checker's thread. They all take from one inbox.
pub fn run_checker(inbox: &Mutex<Receiver<Instruction<UncheckedAnswers>>>, shared: &Shared) {
    let checker = Checker::new(shared, verify_result);
    loop {
        let next = locked(inbox).recv();
        let Ok(Instruction::Process(unchecked)) = next else {
            return;
        };
        let bytes = unchecked.bytes();
        checker.check_report(unchecked);
        shared.queue.remove_backlog(bytes);
    }
}

struct Checker<'a> {
    shared: &'a Shared,
    budget: Budget,
    verifier: ResultVerifier,
}

impl<'a> Checker<'a> {
    fn new(shared: &'a Shared, verifier: ResultVerifier) -> Self {
        Self {
            shared,
            budget: verification_budget(&shared.budget),
            verifier,
        }
    }

    fn check_report(&self, report: UncheckedAnswers) {
        let shared = self.shared;
        let worker = &report.worker;
        let limit = shared.limit.spent_by(None);
        let (mut jobs, answers): (Vec<_>, Vec<_>) = report.answers.into_iter().unzip();
        let mut results = Vec::with_capacity(jobs.len());
        for (index, answer) in answers.into_iter().enumerate() {
            let job = &jobs[index];
            match catch_bug(|| self.check_answer(job, answer, worker)) {
                Ok(Ok(result)) => results.push(result),
                Err(bug) => results.push(undecided(job, bug.to_string(), limit)),
                // The run is ending, and the next one will run the rest again.
                Ok(Err(VerifyError::Unfinished(_))) if shared.is_cancelled() => break,
                Ok(Err(VerifyError::Unfinished(cause))) => {
                    let reason = format!("its certificate could not be verified: {cause}");
                    results.push(undecided(job, reason, limit));
                }
                Ok(Err(error)) => {
                    let refusal = format!("the answer for {} is wrong: {error}", job.job.name);
                    catch_out(
                        worker,
                        &format!("gave a wrong answer for {}", job.job.name),
                        shared,
                    );
                    // The session may have ended already.
                    let _ = report.refuse.send(refusal);
                    // Nothing else in such a report deserves trust.
                    let answered_wrongly = jobs.remove(index);
                    shared.queue.put_back(jobs);
                    retry_after_wrong_answer(answered_wrongly, worker, shared);
                    return;
                }
            }
        }
        let is_unproved = |checked: &CheckedResult| checked.result.on_word_of.is_some();
        if shared.roster.is_caught(&worker.id.name) && results.iter().any(is_unproved) {
            let _ = report.refuse.send(NO_LONGER_TRUSTED.into());
            return shared.queue.put_back(jobs);
        }
        shared.send_to_recorder(results);
    }

    fn check_answer(
        &self,
        pending: &PendingJob,
        message: proto::Answer,
        worker: &Arc<Worker>,
    ) -> Result<CheckedResult, VerifyError> {
        let Some(timed) = decode_answer(message) else {
            return Err(VerifyError::Malformed("it is no answer".into()));
        };
        let job = &pending.job;
        let mut record = Record::new(job, &timed.answer, timed.seconds);
        let packed = timed.packed_certificate;
        record.worker = Some(worker.id.name.clone());
        record.worker_version.clone_from(&worker.version);
        (self.verifier)(job, &mut record, packed.as_deref(), &self.budget)?;
        sample(pending, &timed.answer, worker, self.shared);
        let limit = self.shared.limit_spent_on(&timed.answer);
        Ok(pending.checked(&record, limit, packed))
    }
}

#[cfg(test)]
mod tests {
    use tokio::sync::mpsc::unbounded_channel;

    use super::*;
    use crate::cluster::coordinator::messages::Bookkeeping;
    use crate::cluster::coordinator::options::SweepOptions;
    use crate::cluster::launch::WorkerCommand;
    use crate::input::Description;
    use crate::search::Outcome;
    use crate::store::{ResultKey, SweepPosition};

    fn answered_with_cycle(alphabet: &str) -> (PendingJob, proto::Answer) {
        let job = Box::new(Description::new("2", alphabet).job().unwrap());
        let bookkeeping = Bookkeeping {
            position: SweepPosition::default(),
            is_in_size_search: false,
            bytes: 0,
            needed_worker: true,
            awaited_for: None,
        };
        let key = ResultKey::of_job(&job);
        let pending = PendingJob::new((job, bookkeeping), key, false);
        let mut answer = proto::Answer::default();
        answer.set_outcome(proto::Outcome::Cycle);
        (pending, answer)
    }

    #[test]
    fn a_panic_in_verifying_leaves_that_job_undecided_and_blames_no_worker() {
        let options = SweepOptions::new("unread", "unused", WorkerCommand::new("unstarted"));
        let (shared, inboxes) = Shared::new(&options, Budget::default());
        let fails_on_three_digits: ResultVerifier = |job, _, _, _| {
            assert_ne!(job.system.alphabet().len(), 3);
            Ok(())
        };
        let (refuse, mut refusals) = unbounded_channel();
        let answers = ["-1..1", "0..1"].map(answered_with_cycle).into();
        let checker = Checker::new(&shared, fails_on_three_digits);
        let worker = Arc::new(Worker::new(&proto::Hello::default(), false));
        checker.check_report(UncheckedAnswers {
            answers,
            worker,
            refuse,
        });

        let Ok(Instruction::Process(results)) = inboxes.recorder.try_recv() else {
            panic!("nothing was recorded");
        };
        let outcomes = results.iter().map(|checked| checked.result.entry.outcome);
        assert!(outcomes.eq([Outcome::Undecided, Outcome::Cycle]));
        assert!(refusals.try_recv().is_err());
    }
}
