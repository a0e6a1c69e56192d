//! Looks results up in sled, while another thread writes.

use super::entry::StoredResult;
use super::error::StoreError;
use super::filter::Filter;
use super::folder::StoreFolder;
use super::index::{Index, Indexed};
use super::key::ResultKey;
use super::limit::Limit;
use super::reader::ResultReader;
use super::retry::Retry;
use super::selection::Selection;
use super::tables::ResultTables;
use crate::search::Outcome;

/// What makes a sweep run a job again.
pub struct Demands {
    /// The present budget.
    pub limit: Limit,
    pub retry: Retry,
}

/// What a store knows about a job.
pub enum Known {
    /// Nothing that a run under the present budget could not improve on.
    Nothing,
    Done(StoredResult),
    /// The work was done under another name.
    UnderOtherName(StoredResult),
}

impl Known {
    /// Whether the job has a result other than `undecided`.
    pub fn is_decided(&self) -> bool {
        match self {
            Self::Nothing => false,
            Self::Done(stored) | Self::UnderOtherName(stored) => {
                stored.entry.outcome != Outcome::Undecided
            }
        }
    }
}

#[derive(Clone)]
pub struct Lookup {
    pub(super) index: Index,
    pub(super) tables: ResultTables,
    pub folder: StoreFolder,
    /// What lies beyond it was stored in this run.
    pub(super) journal_length_at_start: u64,
}

impl Lookup {
    pub fn find(
        &self,
        key: &ResultKey,
        demands: &Demands,
        reader: &mut ResultReader,
    ) -> Result<Known, StoreError> {
        let Indexed { best, own } = self.index.find(key)?;
        let is_old =
            |result: &StoredResult| result.place.frame_start < self.journal_length_at_start;
        let mut is_retried = false;
        if !demands.retry.is_empty()
            && let Some(result) = own.or(best).filter(is_old)
        {
            is_retried = demands.retry.selects(&reader.record(&result)?);
        }
        let is_final = |result: &StoredResult| {
            !is_old(result) || !(is_retried || result.entry.is_worth_retrying(demands.limit))
        };
        Ok(match (own.filter(is_final), best.filter(is_final)) {
            (Some(own), Some(best)) if best.entry.improves_on(&own.entry) => {
                Known::UnderOtherName(best)
            }
            (Some(own), _) => Known::Done(own),
            (None, Some(best)) => Known::UnderOtherName(best),
            (None, None) => Known::Nothing,
        })
    }

    /// The same result where it now lies, if it still stands.
    pub fn find_again(&self, result: &StoredResult) -> Result<Option<StoredResult>, StoreError> {
        let standing = self.index.find(&result.entry.key)?.own;
        Ok(standing.filter(|standing| standing.entry == result.entry))
    }

    /// The standing results that are about faulty input.
    pub fn faults(&self) -> Result<Vec<StoredResult>, StoreError> {
        self.index.faults()
    }

    pub fn select(&self, filter: &Filter) -> Result<Selection, StoreError> {
        Selection::from_tables(&self.folder, &self.tables, filter)
    }
}
