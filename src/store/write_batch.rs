//! The results that one write will put in the journal, each combined with what was known before.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::certificates::encode_certificate;
use super::entry::{Entry, NewResult, StoredResult};
use super::error::StoreError;
use super::growth::{Combined, Version, combine};
use super::index::Indexed;
use super::key::{JobKey, ResultKey};
use super::reader::ResultReader;

pub struct WriteBatch<'a> {
    pub accepted: Vec<Accepted<'a>>,
    pub certificates: Vec<u8>,
    /// The offset at which `certificates` will be written.
    certificates_start: u64,
    index_of_key: FxHashMap<ResultKey, usize>,
    jobs: FxHashSet<JobKey>,
}

pub struct Accepted<'a> {
    /// Unlike the result's own, it points at the certificate.
    pub entry: Entry,
    pub result: Cow<'a, NewResult>,
    /// Whether neither the store nor this batch had a result for its job.
    pub is_first_of_job: bool,
}

/// The indices are into the accepted results.
pub enum Decision {
    Accepted(usize),
    KnownFromBatch(usize),
    Known(StoredResult),
}

impl<'a> WriteBatch<'a> {
    pub fn new(certificates_start: u64) -> Self {
        Self {
            accepted: Vec::new(),
            certificates: Vec::new(),
            certificates_start,
            index_of_key: FxHashMap::default(),
            jobs: FxHashSet::default(),
        }
    }

    /// `indexed` is what the store holds for the result's key.
    pub fn offer(
        &mut self,
        result: &'a NewResult,
        indexed: Indexed,
        reader: &mut ResultReader,
    ) -> Result<Decision, StoreError> {
        let key = result.entry.key;
        let mut offered = Cow::Borrowed(result);
        let mut read = |stored: StoredResult| {
            let entry = stored.entry;
            reader
                .record(&stored)
                .map(|record| Version { entry, record })
        };
        // A search under another name that was cut short may still have found more.
        if let Some(best) = indexed.best
            && best.entry.key != key
            && best.entry.limit.is_some()
        {
            let combined = self.combine(read(best)?, &offered);
            offered = Cow::Owned(with_version(&offered, &combined));
        }

        let known = match (self.index_of_key.get(&key), indexed.own) {
            (Some(&index), _) => {
                let Accepted { entry, result, .. } = &self.accepted[index];
                let (entry, record) = (*entry, result.record());
                Some((Version { entry, record }, Decision::KnownFromBatch(index)))
            }
            (None, Some(own)) => Some((read(own)?, Decision::Known(own))),
            (None, None) => None,
        };
        if let Some((known, unchanged)) = known {
            let combined = self.combine(known, &offered);
            if !combined.is_news {
                return Ok(unchanged);
            }
            offered = Cow::Owned(with_version(&offered, &combined));
        }
        let is_first_of_job = self.jobs.insert(key.job) && indexed.best.is_none();
        Ok(self.accept(offered, is_first_of_job))
    }

    fn combine(&self, known: Version, offered: &NewResult) -> Combined {
        let version = Version {
            entry: self.entry_of(offered),
            record: offered.record(),
        };
        combine(known, version, offered.is_retry)
    }

    /// Its entry, if it is the next to be accepted.
    fn entry_of(&self, result: &NewResult) -> Entry {
        let mut entry = result.entry;
        if result.packed_certificate.is_some() {
            entry.certificate = Some(self.certificates_start + self.certificates.len() as u64);
        }
        entry
    }

    pub fn accept(&mut self, result: Cow<'a, NewResult>, is_first_of_job: bool) -> Decision {
        let entry = self.entry_of(&result);
        if let Some(packed) = &result.packed_certificate {
            encode_certificate(&entry.key.job, packed, &mut self.certificates);
        }
        let index = self.accepted.len();
        self.index_of_key.insert(entry.key, index);
        self.accepted.push(Accepted {
            entry,
            result,
            is_first_of_job,
        });
        Decision::Accepted(index)
    }
}

fn with_version(offered: &NewResult, combined: &Combined) -> NewResult {
    let mut result = NewResult::of_record(combined.version.entry, &combined.version.record);
    result.is_retry = offered.is_retry;
    result.fits_first_format &= offered.fits_first_format;
    if combined.has_offered_answer {
        result
            .packed_certificate
            .clone_from(&offered.packed_certificate);
    }
    result
}
