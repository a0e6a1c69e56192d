//! Answering a job from a barrier that the store holds for its system.
//!
//! A barrier was verified when it was stored, and it holds for every anticipation. So it is enough
//! to check that its claim answers the job's question.

use super::entry::{Entry, NewResult, SweepPosition};
use super::error::StoreError;
use super::key::{ResultKey, SystemKey};
use super::lookup::Lookup;
use super::packing::pack;
use super::reader::ResultReader;
use crate::budget::Budget;
use crate::certificate::{Certificate, Claim, Question};
use crate::input::Job;
use crate::search::check_rule;
use crate::system::System;

/// Whether a barrier may stand in for the job's search. One that names the paper's method asks what
/// that method does.
pub fn takes_barrier(job: &Job) -> bool {
    job.options.named_method().is_none()
}

impl Lookup {
    /// The job's result, if a stored barrier answers it. `budget` is for listing its input digits.
    pub fn answer_by_barrier(
        &self,
        job: &Job,
        position: SweepPosition,
        reader: &mut ResultReader,
        budget: &Budget,
    ) -> Result<Option<NewResult>, StoreError> {
        if !self.index.has_barriers() || !takes_barrier(job) {
            return Ok(None);
        }
        let system = &job.system;
        for stored in self.index.barriers_of(&SystemKey::of(system))? {
            let Some(barrier) = reader.certificate(&stored)? else {
                continue;
            };
            // A job whose rule a search would reject must get that answer.
            if !answers(&barrier, system, budget) || check_rule(system, &job.options).is_err() {
                continue;
            }
            // A certificate's checksum ties it to one job, so this job gets a copy.
            let Some(packed) = pack(barrier) else {
                continue;
            };
            let record = reader.record(&stored)?.restated(job);
            let entry = Entry::new(ResultKey::of_job(job), position, &record, None);
            return Ok(Some(NewResult::new(system, entry, &record, Some(packed))));
        }
        Ok(None)
    }
}

/// If the input digits cannot be listed, the job is left to a search, which says why.
fn answers(barrier: &Certificate, system: &System, budget: &Budget) -> bool {
    let Ok(asked) = system.conversion(&mut budget.start()) else {
        return false;
    };
    let claim = Claim::impossible(&barrier.conversion, &barrier.proof);
    claim.answers(&Question::of(system, &asked)).is_ok()
}
