//! Looks results up in the index, while another thread writes.

use super::entry::{Limit, StoredResult};
use super::error::StoreError;
use super::folder::StoreFolder;
use super::index::{Index, Indexed};
use super::key::ResultKey;
use super::selection::{Filter, Selection};
use crate::search::Outcome;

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
    pub folder: StoreFolder,
}

impl Lookup {
    /// `limit` is the present budget.
    pub fn find(&self, key: &ResultKey, limit: Limit) -> Result<Known, StoreError> {
        let Indexed { best, own } = self.index.find(key)?;
        let is_final = |result: &StoredResult| !result.entry.is_worth_retrying(limit);
        Ok(match (own.filter(is_final), best.filter(is_final)) {
            (Some(own), Some(best)) if best.entry.improves_on(&own.entry) => {
                Known::UnderOtherName(best)
            }
            (Some(own), _) => Known::Done(own),
            (None, Some(best)) => Known::UnderOtherName(best),
            (None, None) => Known::Nothing,
        })
    }

    /// The index spares a query for one base its pass over the journal.
    pub fn select(&self, filter: &Filter) -> Result<Selection, StoreError> {
        match filter.base_key() {
            Some(base) => Selection::among(&self.folder, self.index.results_of(&base)?, filter),
            None => Selection::open(self.folder.path(), filter),
        }
    }
}
