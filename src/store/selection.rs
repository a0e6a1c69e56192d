//! Choosing among a store's results: from sled's tables if they can be had, and otherwise from the
//! journal, which needs no lock and no right to write.

use std::path::Path;

use super::alphabets::{AlphabetMatcher, is_told_by_tag};
use super::best::BestPerBase;
use super::damage::Damage;
use super::entry::{StoredResult, keep_standing};
use super::error::StoreError;
use super::filter::Filter;
use super::folder::StoreFolder;
use super::inventory::Inventory;
use super::mark::Mark;
use super::reader::ResultReader;
use super::tables::{ResultTables, read_tables};
use crate::sweep::Record;

/// The results that a store held when it was opened and that pass a filter, in the order of their
/// sweeps.
pub struct Selection {
    pub matches: Vec<StoredResult>,
    pub reader: ResultReader,
    pub damage: Damage,
}

impl Selection {
    pub fn open(store: &Path, filter: &Filter) -> Result<Self, StoreError> {
        let folder = StoreFolder::open(store)?;
        match read_tables(&folder, |tables| Self::unfiltered(&folder, tables, filter)) {
            Some(selection) => selection.filtered_after_tags(filter),
            None => Self::from_journal(&folder, filter),
        }
    }

    /// For the process that holds the tables.
    pub(super) fn from_tables(
        folder: &StoreFolder,
        tables: &ResultTables,
        filter: &Filter,
    ) -> Result<Self, StoreError> {
        Self::unfiltered(folder, tables, filter)?.filtered_after_tags(filter)
    }

    /// Every version of the results that have the base and the tags asked for.
    fn unfiltered(
        folder: &StoreFolder,
        tables: &ResultTables,
        filter: &Filter,
    ) -> Result<Self, StoreError> {
        let mut reader = ResultReader::open(folder)?;
        Ok(Self {
            matches: tables.select(filter, &mut reader.held)?,
            reader,
            damage: Damage::remembered(folder),
        })
    }

    pub(super) fn from_journal(folder: &StoreFolder, filter: &Filter) -> Result<Self, StoreError> {
        let reader = ResultReader::open(folder)?;
        let selection = match sound_results(folder, &reader, filter)? {
            Some(matches) => Self {
                matches,
                reader,
                damage: Damage::remembered(folder),
            },
            None => {
                let mut inventory = Inventory::take(folder)?;
                let admits_base = filter.admits_base();
                inventory.standing.retain(|it| admits_base(&it.entry));
                Self {
                    matches: inventory.standing,
                    reader: inventory.reader,
                    damage: inventory.damage,
                }
            }
        };
        selection.filtered(filter)
    }

    fn filtered_after_tags(self, filter: &Filter) -> Result<Self, StoreError> {
        let mut rest = filter.clone();
        rest.alphabet.take_if(|digits| is_told_by_tag(digits));
        self.filtered(&rest)
    }

    /// Applies the filter to results that already have the base that it asks for.
    fn filtered(mut self, filter: &Filter) -> Result<Self, StoreError> {
        keep_standing(&mut self.matches);
        self.matches.retain(|it| filter.admits_size(&it.entry));
        self.matches
            .sort_unstable_by_key(|it| it.entry.listing_order());
        if !filter.best {
            self.matches.retain(|it| filter.admits_outcome(&it.entry));
        }
        if filter.needs_records() {
            let mut alphabet = filter.alphabet.as_ref().map(AlphabetMatcher::new);
            self.retain_by_record(|record| {
                filter.admits_record(record)
                    && alphabet.as_mut().is_none_or(|it| it.matches(record))
            })?;
        }
        if filter.best {
            self.matches = self.best()?;
            self.matches.retain(|it| filter.admits_outcome(&it.entry));
        }
        if filter.minimal {
            // In the entries of the first release, blocks and mere converters count as minimal too.
            self.retain_by_record(|record| record.minimal == Some(true))?;
        }
        Ok(self)
    }

    fn retain_by_record(
        &mut self,
        mut admits: impl FnMut(&Record) -> bool,
    ) -> Result<(), StoreError> {
        for result in std::mem::take(&mut self.matches) {
            if admits(&self.reader.record(&result)?) {
                self.matches.push(result);
            }
        }
        Ok(())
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

/// The journal's results for the base asked for. `None` at any sign of damage.
fn sound_results(
    folder: &StoreFolder,
    reader: &ResultReader,
    filter: &Filter,
) -> Result<Option<Vec<StoredResult>>, StoreError> {
    let acknowledged = Mark::acknowledged(folder);
    let base = filter.base_key();
    let admits_base = filter.admits_base();
    let journal = &reader.journal;
    let mut results = Vec::new();
    let survey = journal.survey(acknowledged.journal, |frame| {
        if base.is_some_and(|base| !frame.may_hold(&base)) {
            return Ok(true);
        }
        let Some(mut found) = journal.entries(frame)? else {
            return Ok(false);
        };
        found.retain(|result| admits_base(&result.entry));
        let is_intact = found.is_empty() || journal.has_intact_records(frame)?;
        results.extend(found);
        Ok(is_intact)
    })?;

    let length = reader.certificates.length()?;
    let is_past_end = |result: &StoredResult| result.entry.certificate >= Some(length);
    let lacks_certificates = acknowledged.certificates > length || results.iter().any(is_past_end);
    let is_sound = survey.damaged_stretches == 0 && !lacks_certificates;
    Ok(is_sound.then_some(results))
}
