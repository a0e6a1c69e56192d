//! The check that every result from outside passes before it is stored.

use std::time::Duration;

use super::packing::unpack;
use crate::budget::{Budget, DEFAULT_MEMORY_BYTES};
use crate::certificate::{Verdict, VerifyError};
use crate::search::Outcome;
use crate::sweep::Record;
use crate::system::System;

/// Whoever found a certificate verified it within the search's budget. This allows for a far slower machine.
pub fn checking_budget(search: &Budget) -> Budget {
    let time = search
        .time
        .map(|time| time.saturating_mul(10).max(Duration::from_secs(60)));
    Budget {
        time,
        memory_bytes: search.memory_bytes.max(DEFAULT_MEMORY_BYTES),
        cancel: search.cancel.clone(),
    }
}

/// Checks that `solved` and `impossible` come with a right certificate about `system`, which bears out the figures.
pub fn check_claim(
    system: &System,
    record: &Record,
    packed: Option<&[u8]>,
    budget: &Budget,
) -> Result<(), VerifyError> {
    let outcome = record.outcome;
    let wrong = |why: String| Err(VerifyError::Wrong(why));
    let packed = match (
        matches!(outcome, Outcome::Solved | Outcome::Impossible),
        packed,
    ) {
        (true, Some(packed)) => packed,
        (false, None) => return Ok(()),
        (true, None) => return wrong(format!("the outcome `{outcome}` comes with no certificate")),
        (false, Some(_)) => {
            return wrong(format!("the outcome `{outcome}` comes with a certificate"));
        }
    };
    let verdict = unpack(packed)?.settles(system, budget)?;
    let agrees = match verdict {
        // The paper's r may be above the memory that the minimal machine needs.
        Verdict::Adder {
            memory,
            states,
            passes,
        } => {
            outcome == Outcome::Solved
                && record.memory >= Some(memory)
                && (record.states, record.passes) == (states, passes)
        }
        Verdict::Impossible { .. } => outcome == Outcome::Impossible,
    };
    if agrees {
        Ok(())
    } else {
        wrong(format!(
            "the result disagrees with what its certificate proves ({verdict})"
        ))
    }
}
