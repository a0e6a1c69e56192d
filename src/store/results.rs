//! Reading a store. It needs no lock, so it works while a sweep runs.

use std::ops::RangeInclusive;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::best::keep_best;
use super::certificates::Certificates;
use super::entry::StoredResult;
use super::error::StoreError;
use super::folder::Folder;
use super::journal::Journal;
use super::key::{BaseKey, base_key};
use super::packing::unpack;
use crate::certificate::Certificate;
use crate::search::Outcome;
use crate::sweep::Record;

/// Results that are close in a sweep's order are close in the journal, so a few frames at hand are enough.
const CACHED_FRAMES: usize = 128;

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
    pub sizes: Option<RangeInclusive<u32>>,
    pub name: Option<String>,
}

impl Filter {
    pub(super) fn base_key(&self) -> Option<BaseKey> {
        self.base_polynomial.as_deref().map(base_key)
    }

    fn admits_text(&self, record: &Record) -> bool {
        let squeezed = |text: &str| text.replace([' ', '*'], "");
        self.name.as_ref().is_none_or(|name| *name == record.name)
            && self
                .base_spelling
                .as_ref()
                .is_none_or(|base| record.base.as_deref().map(squeezed) == Some(squeezed(base)))
    }
}

/// The results that a store held when it was opened, in the order of their sweeps.
pub struct Selection {
    pub matches: Vec<StoredResult>,
    pub reader: ResultReader,
    /// Stretches of the journal that could not be read.
    pub damage: u64,
}

impl Selection {
    pub fn open(store: &Path, filter: &Filter) -> Result<Self, StoreError> {
        let folder = Folder::open(store)?;
        let (journal, base, mut results) = (
            Journal::open(&folder.journal())?,
            filter.base_key(),
            Vec::new(),
        );
        let survey = journal.survey(|frame| {
            if base.is_some_and(|base| !frame.may_hold(&base)) {
                return Ok(true);
            }
            let Some(mut entries) = journal.entries(frame)? else {
                return Ok(false);
            };
            entries.retain(|result| base.is_none_or(|base| result.entry.key.job.base == base));
            let intact = entries.is_empty() || journal.compressed_records(frame)?.is_some();
            results.extend(entries.into_iter().filter(|_| intact));
            Ok(intact)
        })?;
        // Of two results with one key, the later stands.
        results.sort_unstable_by(|a, b| {
            a.entry
                .key
                .cmp(&b.entry.key)
                .then((b.frame, b.position).cmp(&(a.frame, a.position)))
        });
        results.dedup_by_key(|result| result.entry.key);
        Ok(Self {
            damage: survey.damaged_stretches,
            ..Self::among(&folder, results, filter)?
        })
    }

    /// The best of the matches for each base.
    pub fn best(&mut self) -> Result<Vec<StoredResult>, StoreError> {
        keep_best(&self.matches, &mut self.reader)
    }

    pub(super) fn among(
        folder: &Folder,
        mut matches: Vec<StoredResult>,
        filter: &Filter,
    ) -> Result<Self, StoreError> {
        let mut reader = ResultReader::open(folder)?;
        matches.retain(|result| {
            filter
                .sizes
                .as_ref()
                .is_none_or(|sizes| sizes.contains(&result.entry.alphabet_size))
        });
        matches.sort_unstable_by_key(|result| (result.entry.order, result.entry.key));
        if filter.name.is_some() || filter.base_spelling.is_some() {
            let admit = |result: StoredResult| {
                Ok(filter
                    .admits_text(&reader.record(&result)?)
                    .then_some(result))
            };
            matches = matches
                .into_iter()
                .map(admit)
                .filter_map(Result::transpose)
                .collect::<Result<_, StoreError>>()?;
        }
        if filter.best {
            matches = keep_best(&matches, &mut reader)?;
        }
        matches.retain(|StoredResult { entry, .. }| {
            (entry.minimal || !filter.minimal)
                && (filter.outcomes.is_empty() || filter.outcomes.contains(&entry.outcome))
        });
        Ok(Self {
            matches,
            reader,
            damage: 0,
        })
    }
}

/// Fetches records and certificates.
pub struct ResultReader {
    folder: Folder,
    journal: Journal,
    certificates: Certificates,
    frames: FxHashMap<u64, Vec<Vec<u8>>>,
}

impl ResultReader {
    pub fn open(folder: &Folder) -> Result<Self, StoreError> {
        let (journal, certificates) = (
            Journal::open(&folder.journal())?,
            Certificates::open(&folder.certificates())?,
        );
        Ok(Self {
            folder: folder.clone(),
            journal,
            certificates,
            frames: FxHashMap::default(),
        })
    }

    pub fn record(&mut self, result: &StoredResult) -> Result<Record, StoreError> {
        if !self.frames.contains_key(&result.frame) {
            if self.frames.len() == CACHED_FRAMES {
                self.frames.clear();
            }
            self.frames.insert(
                result.frame,
                self.journal.records(result.frame)?.unwrap_or_default(),
            );
        }
        let json = self.frames[&result.frame].get(result.position as usize);
        json.and_then(|json| serde_json::from_slice(json).ok())
            .ok_or_else(|| {
                StoreError::damaged(
                    &self.folder.journal(),
                    format!("the frame at byte {} cannot be read", result.frame),
                )
            })
    }

    pub fn packed_certificate(&self, result: &StoredResult) -> Result<Option<Vec<u8>>, StoreError> {
        let Some(start) = result.entry.certificate else {
            return Ok(None);
        };
        let damaged = || {
            StoreError::damaged(
                &self.certificates.path,
                format!("the one at byte {start} cannot be read"),
            )
        };
        self.certificates
            .read(&result.entry)?
            .ok_or_else(damaged)
            .map(Some)
    }

    /// It was verified when it was stored. It has no name, since several results may share it.
    pub fn certificate(&self, result: &StoredResult) -> Result<Option<Certificate>, StoreError> {
        let certificate = self
            .packed_certificate(result)?
            .map(|packed| unpack(&packed))
            .transpose();
        certificate.map_err(|error| StoreError::damaged(&self.certificates.path, error))
    }
}
