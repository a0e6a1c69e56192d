//! One job, from its message to the message of its answer. Whatever happens, there is an answer.

use std::time::{Duration, Instant};

use crate::budget::Budget;
use crate::bug::catch_bug;
use crate::cluster::protocol::proto;
use crate::cluster::wire::{JobDecoder, TimedAnswer, encode_answer};
use crate::search::{Answer, Options};
use crate::store::{MAX_CERTIFICATE_BYTES, pack};
use crate::system::System;

/// A search looks at the clock often. If it overruns its limit by this share and this time besides,
/// the process was suspended, and the job has not had its time.
const OVERRUN_SHARE_DIVISOR: u32 = 4;
const OVERRUN_MARGIN: Duration = Duration::from_millis(500);

/// `search::solve`, or a test's stand-in for it.
pub type SearchFunction = fn(&System, &Options, &Budget) -> Answer;

pub fn attempt(
    job: proto::Job,
    decoder: &mut JobDecoder,
    budget: &Budget,
    search: SearchFunction,
) -> proto::Answer {
    let ticket = job.ticket;
    // The decoder changes in one step, so a panic leaves it whole.
    let timed = catch_bug(|| match decoder.decode(job) {
        Ok((system, options)) => solve_and_pack(|| search(&system, &options, budget), budget),
        Err(error) => failure(format!("the worker could not read the job: {error}")),
    });
    let timed = timed.unwrap_or_else(|bug| failure(bug.to_string()));
    encode_answer(ticket, timed)
}

fn solve_and_pack(search: impl Fn() -> Answer, budget: &Budget) -> TimedAnswer {
    let mut start = Instant::now();
    let mut answer = search();
    if answer.limit_reached && was_suspended(start.elapsed(), budget) {
        start = Instant::now();
        answer = search();
    }
    let mut timed = TimedAnswer {
        seconds: start.elapsed().as_secs_f64(),
        answer,
        packed_certificate: None,
    };
    if let Some(certificate) = timed.answer.certificate.take() {
        timed.packed_certificate = pack(certificate);
        if timed.packed_certificate.is_none() {
            let megabytes = MAX_CERTIFICATE_BYTES >> 20;
            timed.answer = Answer::undecided(format!(
                "its certificate is past a sweep's limit of {megabytes} MB; use `paradd solve`"
            ));
        }
    }
    timed
}

fn was_suspended(time: Duration, budget: &Budget) -> bool {
    let Some(limit) = budget.time else {
        return false;
    };
    time.saturating_sub(limit) > limit / OVERRUN_SHARE_DIVISOR + OVERRUN_MARGIN
}

/// It counts as cut short by its budget, so that a run with a higher limit tries it again.
fn failure(reason: String) -> TimedAnswer {
    let mut answer = Answer::undecided(reason);
    answer.limit_reached = true;
    TimedAnswer {
        answer,
        seconds: 0.0,
        packed_certificate: None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cluster::wire::encode_job;
    use crate::input::Description;
    use crate::search::solve;

    #[test]
    fn a_panic_in_a_search_leaves_its_job_undecided_and_the_next_job_runs() {
        let job = Description::new("2", "-1..1").job().unwrap();
        let decoder = &mut JobDecoder::default();
        let budget = Budget::default();

        let broken: SearchFunction = |_, _, _| panic!("a broken invariant");
        let first = attempt(encode_job(1, &job), decoder, &budget, broken);
        assert_eq!(first.ticket, 1);
        assert_eq!(first.outcome(), proto::Outcome::Undecided);
        assert!(first.reason().contains("a bug in paradd"));

        let second = attempt(encode_job(2, &job), decoder, &budget, solve);
        assert_eq!(second.outcome(), proto::Outcome::Solved);
    }
}
