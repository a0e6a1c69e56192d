//! What a query asks of a result.

use std::ops::RangeInclusive;

use super::entry::Entry;
use super::key::{BaseKey, base_key};
use crate::input::DigitSet;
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
    pub alphabet: Option<DigitSet>,
    /// Any of these as the anticipation that was asked for, or any at all if there are none.
    pub anticipations: Vec<Anticipation>,
}

impl Filter {
    pub(super) fn base_key(&self) -> Option<BaseKey> {
        self.base_polynomial.as_deref().map(base_key)
    }

    pub(super) fn admits_base(&self) -> impl Fn(&Entry) -> bool + use<> {
        let base = self.base_key();
        move |entry| base.is_none_or(|base| entry.key.job.base == base)
    }

    pub(super) fn admits_size(&self, entry: &Entry) -> bool {
        let Some(sizes) = &self.sizes else {
            return true;
        };
        entry
            .alphabet_size
            .is_some_and(|size| sizes.contains(&size))
    }

    pub(super) fn needs_records(&self) -> bool {
        self.name.is_some()
            || self.alphabet.is_some()
            || self.base_spelling.is_some()
            || !self.anticipations.is_empty()
    }

    /// The alphabet aside, which takes an `AlphabetMatcher`.
    pub(super) fn admits_record(&self, record: &Record) -> bool {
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

    pub(super) fn admits_outcome(&self, entry: &Entry) -> bool {
        let has_outcome = self.outcomes.is_empty() || self.outcomes.contains(&entry.outcome);
        has_outcome && (entry.minimal || !self.minimal)
    }
}
