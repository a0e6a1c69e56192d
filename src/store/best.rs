//! The best result for each base.

use std::fmt;

use rustc_hash::FxHashMap;

use super::entry::StoredResult;
use super::error::StoreError;
use super::key::NO_BASE;
use super::results::ResultReader;
use crate::search::Outcome;
use crate::sweep::Record;

/// What a base's best result says about its smallest alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    MeetsBound,
    SmallestFound,
    NoneFound,
}

impl Standing {
    pub fn of(best: &Record) -> Self {
        match (
            best.outcome == Outcome::Solved && best.passes.is_some(),
            best.minimal == Some(true),
        ) {
            (true, true) => Self::MeetsBound,
            (true, false) => Self::SmallestFound,
            (false, _) => Self::NoneFound,
        }
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::MeetsBound => "meets the bound",
            Self::SmallestFound => "smallest found",
            Self::NoneFound => "none found",
        })
    }
}

/// For each base, in the order of `results`: its smallest alphabet that adds, or else the largest that was tried.
pub fn keep_best(
    results: &[StoredResult],
    reader: &mut ResultReader,
) -> Result<Vec<StoredResult>, StoreError> {
    let (mut best, mut rows) = (Vec::<StoredResult>::new(), FxHashMap::default());
    for result in results
        .iter()
        .filter(|result| result.entry.key.job.base != NO_BASE)
    {
        let row = *rows.entry(result.entry.key.job.base).or_insert(best.len());
        match best.get_mut(row) {
            None => best.push(*result),
            Some(holder) if beats(result, holder, reader)? => *holder = *result,
            Some(_) => {}
        }
    }
    Ok(best)
}

fn beats(
    challenger: &StoredResult,
    holder: &StoredResult,
    reader: &mut ResultReader,
) -> Result<bool, StoreError> {
    let (size, size_to_beat) = (challenger.entry.alphabet_size, holder.entry.alphabet_size);
    Ok(match (challenger.entry.adds, holder.entry.adds) {
        (true, true) if size == size_to_beat => {
            cost(&reader.record(challenger)?) < cost(&reader.record(holder)?)
        }
        (true, true) => size < size_to_beat,
        (false, false) => size > size_to_beat,
        (adds, _) => adds,
    })
}

/// Among equally small alphabets, the plainest adder is the best.
fn cost(record: &Record) -> impl Ord + use<> {
    (
        record.block,
        record.anticipation,
        record.passes,
        record.states.is_none(),
        record.memory,
        record.states,
    )
}
