//! The results that a sweep's summary lists: the best for each of the first bases, or all that
//! add if they are few and the goal is not the smallest alphabet.

use rustc_hash::FxHashMap;

use crate::store::{
    BaseKey, BestPerBase, ResultReader, StoreError, StoreFolder, StoredResult, SweepPosition,
};
use crate::sweep::Record;

/// About a screenful.
const MAX_LISTED: usize = 50;
/// Far more than are listed, since results do not arrive in the order of the plan.
const MAX_TRACKED_BASES: usize = 4096;

pub struct Successes {
    reader: ResultReader,
    wants_only_best: bool,
    /// The first to arrive, with one more than can be listed to show that there are too many.
    first: Vec<(SweepPosition, StoredResult)>,
    best: BestPerBase,
    /// Where this sweep has each base's best result.
    position_of_best: FxHashMap<BaseKey, SweepPosition>,
}

impl Successes {
    pub fn new(folder: &StoreFolder, wants_only_best: bool) -> Result<Self, StoreError> {
        Ok(Self {
            reader: ResultReader::open(folder)?,
            wants_only_best,
            first: Vec::new(),
            best: BestPerBase::default(),
            position_of_best: FxHashMap::default(),
        })
    }

    pub fn clear(&mut self, folder: &StoreFolder) -> Result<(), StoreError> {
        *self = Self::new(folder, self.wants_only_best)?;
        Ok(())
    }

    /// Takes a result that adds.
    pub fn add(
        &mut self,
        result: &StoredResult,
        position: SweepPosition,
    ) -> Result<(), StoreError> {
        if self.first.len() <= MAX_LISTED {
            self.first.push((position, *result));
        }
        let base = result.entry.key.job.base;
        let is_tracked = self.position_of_best.len() < MAX_TRACKED_BASES
            || self.position_of_best.contains_key(&base);
        if is_tracked && self.best.offer(result, &mut self.reader)? {
            self.position_of_best.insert(base, position);
        }
        Ok(())
    }

    /// In the order of the sweep.
    pub fn records(&mut self) -> Result<Vec<Record>, StoreError> {
        let mut listed = self.first.clone();
        if self.wants_only_best || listed.len() > MAX_LISTED {
            let position = |best: &StoredResult| self.position_of_best[&best.entry.key.job.base];
            let best = self.best.results();
            listed = best.map(|best| (position(&best), best)).collect();
        }
        listed.sort_by_key(|&(position, _)| position);
        listed.truncate(MAX_LISTED);
        let results = listed.iter().map(|(_, result)| result);
        results.map(|result| self.reader.record(result)).collect()
    }
}
