//! Turns workers' answers into results, on threads that serve no heartbeats.
//!
//! The coordinator writes a record's system from its own copy of the job, and believes `solved` and
//! `impossible` only on a certificate that it has verified.

use std::sync::Mutex;
use std::sync::mpsc::Receiver;

use super::failures::{retry_or_give_up, undecided};
use super::messages::{CheckedResult, Instruction, PendingJob, UncheckedAnswers};
use super::shared::Shared;
use crate::budget::Budget;
use crate::bug::catch_bug;
use crate::certificate::VerifyError;
use crate::cluster::protocol::proto;
use crate::cluster::runtime::locked;
use crate::cluster::wire::decode_answer;
use crate::store::{ResultVerifier, verification_budget, verify_result};
use crate::sweep::Record;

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
        let (mut jobs, answers): (Vec<_>, Vec<_>) = report.answers.into_iter().unzip();
        let mut results = Vec::with_capacity(jobs.len());
        for (index, answer) in answers.into_iter().enumerate() {
            let job = &jobs[index];
            match catch_bug(|| self.check_answer(job, answer)) {
                Ok(Ok(result)) => results.push(result),
                Err(bug) => results.push(undecided(job, bug.to_string(), shared)),
                // The run is ending, and the next one will run the rest again.
                Ok(Err(VerifyError::Unfinished(_))) if shared.is_cancelled() => break,
                Ok(Err(VerifyError::Unfinished(cause))) => {
                    let reason = format!("its certificate could not be verified: {cause}");
                    results.push(undecided(job, reason, shared));
                }
                Ok(Err(error)) => {
                    let refusal = format!("the answer for {} is wrong: {error}", job.job.name);
                    // The session may have ended already.
                    let _ = report.refuse.send(refusal);
                    // Nothing else in such a report deserves trust, but only this job is blamed.
                    let blamed = vec![jobs.remove(index)];
                    shared.queue.put_back(jobs);
                    retry_or_give_up(blamed, &format!("sent a wrong answer ({error})"), shared);
                    return;
                }
            }
        }
        shared.send_to_recorder(results);
    }

    fn check_answer(
        &self,
        pending: &PendingJob,
        message: proto::Answer,
    ) -> Result<CheckedResult, VerifyError> {
        let Some(timed) = decode_answer(message) else {
            return Err(VerifyError::Malformed("it is no answer".into()));
        };
        let job = &pending.job;
        let mut record = Record::new(job, &timed.answer, timed.seconds);
        let packed = timed.packed_certificate;
        (self.verifier)(&job.system, &mut record, packed.as_deref(), &self.budget)?;
        let limit = timed.answer.limit_reached.then_some(self.shared.limit);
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
        let pending = PendingJob {
            key: ResultKey::of_job(&job),
            job,
            bookkeeping: Bookkeeping {
                position: SweepPosition::default(),
                is_in_size_search: false,
                bytes: 0,
                needed_worker: true,
                awaited_for: None,
            },
            failures: 0,
        };
        let mut answer = proto::Answer::default();
        answer.set_outcome(proto::Outcome::Cycle);
        (pending, answer)
    }

    #[test]
    fn a_panic_in_verifying_leaves_that_job_undecided_and_blames_no_worker() {
        let options = SweepOptions::new("unread", "unused", WorkerCommand::new("unstarted"));
        let (shared, inboxes) = Shared::new(&options, Budget::default());
        let fails_on_three_digits: ResultVerifier = |system, _, _, _| {
            assert_ne!(system.alphabet().len(), 3);
            Ok(())
        };
        let (refuse, mut refusals) = unbounded_channel();
        let answers = ["-1..1", "0..1"].map(answered_with_cycle).into();
        let checker = Checker::new(&shared, fails_on_three_digits);
        checker.check_report(UncheckedAnswers { answers, refuse });

        let Ok(Instruction::Process(results)) = inboxes.recorder.try_recv() else {
            panic!("nothing was recorded");
        };
        let outcomes = results.iter().map(|checked| checked.result.entry.outcome);
        assert!(outcomes.eq([Outcome::Undecided, Outcome::Cycle]));
        assert!(refusals.try_recv().is_err());
    }
}
