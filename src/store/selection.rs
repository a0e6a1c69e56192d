//! Choosing among a store's results. It needs no lock, so it works while a sweep runs.

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::path::Path;

use super::best::BestPerBase;
use super::entry::{Entry, StoredResult};
use super::error::StoreError;
use super::folder::StoreFolder;
use super::journal::Journal;
use super::key::{BaseKey, base_key};
use super::reader::ResultReader;
use crate::search::Outcome;
use crate::sweep::Record;
use crate::system::Anticipation;

/// The default lets every result through.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    /// Any of these, or any at all if there are none.
    pub outcomes: Vec<Outcome>,
    pub minimal: bool,
    /// One result a base, chosen after the filters below and before those above.
    pub best: bool,
    /// The base's minimal polynomial, as a record spells it.
    pub base_polynomial: Option<String>,
    /// The base as a record spells it, spaces aside.
    pub base_spelling: Option<String>,
    /// A result that has no system has no size, and so is in no range.
    pub sizes: Option<RangeInclusive<u32>>,
    pub name: Option<String>,
    /// Any of these as the anticipation that was asked for, or any at all if there are none.
    pub anticipations: Vec<Anticipation>,
}

impl Filter {
    pub(super) fn base_key(&self) -> Option<BaseKey> {
        self.base_polynomial.as_deref().map(base_key)
    }

    fn admits_size(&self, entry: &Entry) -> bool {
        let Some(sizes) = &self.sizes else {
            return true;
        };
        entry
            .alphabet_size
            .is_some_and(|size| sizes.contains(&size))
    }

    fn needs_records(&self) -> bool {
        self.name.is_some() || self.base_spelling.is_some() || !self.anticipations.is_empty()
    }

    fn admits_record(&self, record: &Record) -> bool {
        let squeezed = |text: &str| text.replace([' ', '*'], "");
        let has_name = self.name.as_ref().is_none_or(|name| *name == record.name);
        let has_base = match &self.base_spelling {
            Some(base) => record.base.as_deref().map(squeezed) == Some(squeezed(base)),
            None => true,
        };
        let has_anticipation =
            self.anticipations.is_empty() || self.anticipations.contains(&record.anticipation);
        has_name && has_base && has_anticipation
    }

    fn admits_outcome(&self, entry: &Entry) -> bool {
        let has_outcome = self.outcomes.is_empty() || self.outcomes.contains(&entry.outcome);
        has_outcome && (entry.minimal || !self.minimal)
    }
}

/// The results that a store held when it was opened and that pass a filter, in the order of their
/// sweeps.
pub struct Selection {
    pub matches: Vec<StoredResult>,
    pub reader: ResultReader,
    /// Stretches of the journal that could not be read.
    pub damage: u64,
}

impl Selection {
    pub fn open(store: &Path, filter: &Filter) -> Result<Self, StoreError> {
        let folder = StoreFolder::open(store)?;
        let mut results = Vec::new();
        let damage = read_journal(&folder, filter.base_key(), &mut results)?;
        // Of two results with one key, the later stands.
        results.sort_unstable_by_key(|result| {
            let place = (result.frame_start, result.index_in_frame);
            (result.entry.key, Reverse(place))
        });
        results.dedup_by_key(|result| result.entry.key);
        let selection = Self::among(&folder, results, filter)?;
        Ok(Self {
            damage,
            ..selection
        })
    }

    /// Applies the filter to results that already have the base that it asks for.
    pub(super) fn among(
        folder: &StoreFolder,
        mut matches: Vec<StoredResult>,
        filter: &Filter,
    ) -> Result<Self, StoreError> {
        matches.retain(|result| filter.admits_size(&result.entry));
        matches.sort_unstable_by_key(|result| result.entry.listing_order());
        let mut selection = Self {
            matches,
            reader: ResultReader::open(folder)?,
            damage: 0,
        };
        if filter.needs_records() {
            selection.matches = selection.with_admitted_records(filter)?;
        }
        if filter.best {
            selection.matches = selection.best()?;
        }
        let matches = &mut selection.matches;
        matches.retain(|result| filter.admits_outcome(&result.entry));
        Ok(selection)
    }

    fn with_admitted_records(&mut self, filter: &Filter) -> Result<Vec<StoredResult>, StoreError> {
        let mut admitted = Vec::new();
        for result in &self.matches {
            if filter.admits_record(&self.reader.record(result)?) {
                admitted.push(*result);
            }
        }
        Ok(admitted)
    }

    /// The best of the matches for each base, in the order in which the bases first occur.
    pub fn best(&mut self) -> Result<Vec<StoredResult>, StoreError> {
        let mut best = BestPerBase::default();
        for result in &self.matches {
            best.offer(result, &mut self.reader)?;
        }
        Ok(best.results().collect())
    }
}

/// Collects the results in intact frames, of one base or of all. Gives the number of damaged
/// stretches that it met.
fn read_journal(
    folder: &StoreFolder,
    base: Option<BaseKey>,
    results: &mut Vec<StoredResult>,
) -> Result<u64, StoreError> {
    let journal = Journal::open(&folder.journal())?;
    let survey = journal.survey(|frame| {
        if base.is_some_and(|base| !frame.may_hold(&base)) {
            return Ok(true);
        }
        let Some(mut found) = journal.entries(frame)? else {
            return Ok(false);
        };
        if let Some(base) = base {
            found.retain(|result| result.entry.key.job.base == base);
        }
        let is_intact = found.is_empty() || journal.has_intact_records(frame)?;
        if is_intact {
            results.extend(found);
        }
        Ok(is_intact)
    })?;
    Ok(survey.damaged_stretches)
}
