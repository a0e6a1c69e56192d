//! The check that every result from outside passes before it is stored.

use std::time::Duration;

use super::packing::unpack;
use crate::budget::{Budget, DEFAULT_MEMORY_BYTES};
use crate::certificate::{Proof, Verdict, VerifyError};
use crate::input::Job;
use crate::search::{Outcome, carries_of_cycle, reason_to_reject};
use crate::sweep::Record;
use crate::system::System;

/// Whoever found a certificate verified it within the search's budget. These allow for a far slower
/// or busier machine.
const TIME_FACTOR: u32 = 10;
const LEAST_TIME: Duration = Duration::from_secs(60);

/// [`verify_result`], or a test's stand-in for it.
pub type ResultVerifier = fn(&Job, &mut Record, Option<&[u8]>, &Budget) -> Result<(), VerifyError>;

/// The budget for verifying what was found within `search`.
pub fn verification_budget(search: &Budget) -> Budget {
    let longer = |time: Duration| time.saturating_mul(TIME_FACTOR).max(LEAST_TIME);
    Budget {
        time: search.time.map(longer),
        steps: None,
        memory_bytes: search.memory_bytes.max(DEFAULT_MEMORY_BYTES),
        cancel: search.cancel.clone(),
    }
}

/// Checks that `solved` and `impossible`, and no other outcome, come with a certificate, which
/// settles the job and bears out the figures. The record's locality and anticipations are then
/// those that the certificate proves. A rejection and a cycle are confirmed too.
pub fn verify_result(
    job: &Job,
    record: &mut Record,
    packed_certificate: Option<&[u8]>,
    budget: &Budget,
) -> Result<(), VerifyError> {
    let system = &job.system;
    let outcome = record.outcome;
    let needs_certificate = matches!(outcome, Outcome::Solved | Outcome::Impossible);
    let fault = match (needs_certificate, packed_certificate) {
        (false, None) => return confirm_without_certificate(job, record, budget),
        (false, Some(_)) => format!("the outcome `{outcome}` comes with a certificate"),
        (true, None) => format!("the outcome `{outcome}` comes with no certificate"),
        (true, Some(packed)) => {
            let certificate = unpack(packed)?;
            check_format(&certificate.proof, system)?;
            let verdict = certificate.settles(system, budget)?;
            if bears_out(&verdict, record) {
                record.take_reach_from(&verdict);
                return Ok(());
            }
            format!("the result disagrees with what its certificate proves ({verdict})")
        }
    };
    Err(VerifyError::Wrong(fault))
}

/// A rejection also gets its reason from here. Only a search could confirm `undecided`.
fn confirm_without_certificate(
    job: &Job,
    record: &mut Record,
    budget: &Budget,
) -> Result<(), VerifyError> {
    let Job {
        system, options, ..
    } = job;
    let meter = &mut budget.start();
    let wrong = |fault: &str| VerifyError::Wrong(fault.into());
    match record.outcome {
        Outcome::Rejected => {
            let reason = reason_to_reject(system, options, meter)?;
            record.reason = Some(reason.ok_or_else(|| wrong("there is no reason to reject it"))?);
        }
        Outcome::Cycle => {
            let witness = record.witness.as_deref().unwrap_or_default();
            let carries = carries_of_cycle(system, options, witness, meter)?;
            record.carries = Some(carries.ok_or_else(|| wrong("its witness is no cycle"))?);
        }
        _ => {}
    }
    Ok(())
}

/// The answer to a one-sided question keeps to the four formats that say so. A barrier is the one
/// exception, since a store answers such a question with one that it holds.
fn check_format(proof: &Proof, system: &System) -> Result<(), VerifyError> {
    if matches!(proof, Proof::Converters(_)) && system.one_sided_shift().is_some() {
        return Err(VerifyError::Wrong(format!(
            "a {} is no answer where the anticipation is a number and the base is an expanding \
             algebraic integer",
            proof.format_name()
        )));
    }
    Ok(())
}

fn bears_out(verdict: &Verdict, record: &Record) -> bool {
    match *verdict {
        Verdict::Adder {
            memory,
            states,
            passes,
            ..
        } => {
            record.outcome == Outcome::Solved
                // The paper's r may be above the memory that the minimal machine needs.
                && record.memory >= Some(memory)
                && record.states == states
                && record.passes == passes
        }
        Verdict::Impossible { .. } => record.outcome == Outcome::Impossible,
    }
}
