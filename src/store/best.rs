//! The best result for each base, for `query --best`, the report and a sweep's summary alike.
//!
//! The greater `Merit` wins. Of two equal merits, a barrier wins, and then the result that is
//! listed first. That is a total order on stored results, so the winner does not depend on the
//! order in which they are offered.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::entry::StoredResult;
use super::error::StoreError;
use super::key::BaseKey;
use super::reader::ResultReader;
use crate::search::Merit;

#[derive(Default)]
pub struct BestPerBase {
    /// In the order in which the bases were first offered.
    best: Vec<BestSoFar>,
    index_of_base: FxHashMap<BaseKey, usize>,
}

struct BestSoFar {
    result: StoredResult,
    /// Read from its record at the first tie.
    merit: Option<Merit>,
}

impl BestPerBase {
    /// Says whether the result is its base's best so far. One without a system never is.
    pub fn offer(
        &mut self,
        result: &StoredResult,
        reader: &mut ResultReader,
    ) -> Result<bool, StoreError> {
        if result.entry.size_merit().is_none() {
            return Ok(false);
        }
        let mut offered = BestSoFar {
            result: *result,
            merit: None,
        };
        let base = result.entry.key.job.base;
        let Some(&index) = self.index_of_base.get(&base) else {
            self.index_of_base.insert(base, self.best.len());
            self.best.push(offered);
            return Ok(true);
        };
        let is_better = offered.beats(&mut self.best[index], reader)?;
        if is_better {
            self.best[index] = offered;
        }
        Ok(is_better)
    }

    pub fn results(&self) -> impl Iterator<Item = StoredResult> {
        self.best.iter().map(|best| best.result)
    }
}

impl BestSoFar {
    fn beats(&mut self, other: &mut Self, reader: &mut ResultReader) -> Result<bool, StoreError> {
        let own_entry = self.result.entry;
        let other_entry = other.result.entry;
        let mut by_merit = own_entry.size_merit().cmp(&other_entry.size_merit());
        // Only two adders on equally many digits differ in more than their entries show.
        if by_merit == Ordering::Equal && own_entry.adds {
            by_merit = self.merit(reader)?.cmp(&other.merit(reader)?);
        }
        let by_barrier = own_entry.has_barrier.cmp(&other_entry.has_barrier);
        let by_listing = other_entry.listing_order().cmp(&own_entry.listing_order());
        Ok(by_merit.then(by_barrier).then(by_listing) == Ordering::Greater)
    }

    fn merit(&mut self, reader: &mut ResultReader) -> Result<Option<Merit>, StoreError> {
        if self.merit.is_none() {
            self.merit = reader.record(&self.result)?.merit();
        }
        Ok(self.merit)
    }
}
