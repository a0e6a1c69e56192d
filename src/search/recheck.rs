//! Checking the two outcomes that have no certificate, and yet need no search to be confirmed.

use super::ewm::NamedRun;
use super::log::Log;
use super::options::Options;
use super::posed::{Posed, Unposed};
use crate::budget::{Meter, Stop};
use crate::system::System;

/// Why a search rejects this system, if it does.
pub fn reason_to_reject(
    system: &System,
    options: &Options,
    meter: &mut Meter,
) -> Result<Option<String>, Stop> {
    match Posed::new(system, options, meter) {
        Ok(_) => Ok(None),
        Err(Unposed::Rejected(reason)) => Ok(Some(reason)),
        Err(Unposed::Stopped(stop)) => Err(stop),
    }
}

/// The number of carries after Phase 1, if the options name a method whose Phase 2 never settles on
/// the repetition of `witness`. That is spelled as in an answer.
pub fn carries_of_cycle(
    system: &System,
    options: &Options,
    witness: &[String],
    meter: &mut Meter,
) -> Result<Option<usize>, Stop> {
    let Some(pair) = options.named_method() else {
        return Ok(None);
    };
    let problem = match Posed::new(system, options, meter) {
        Ok(posed) => posed.problem,
        Err(Unposed::Rejected(_)) => return Ok(None),
        Err(Unposed::Stopped(stop)) => return Err(stop),
    };
    let mut log = Log::new(false);
    let mut run = NamedRun::new(&problem, pair, options.norm, &mut log);
    let is_cycle = run.never_settles_on(witness, meter)?;
    Ok(run.carry_count().filter(|_| is_cycle))
}
