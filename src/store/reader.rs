//! Fetches the record and the certificate of a stored result.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::certificates::CertificateFile;
use super::chunk::HeldRecords;
use super::entry::StoredResult;
use super::error::StoreError;
use super::folder::StoreFolder;
use super::journal::Journal;
use super::packing::unpack;
use crate::certificate::Certificate;
use crate::sweep::Record;

/// Results that are close in a sweep's order are close in the journal, so a few frames at hand are
/// enough.
const CACHED_FRAMES: usize = 128;

/// A result as a query gives it.
pub struct FetchedResult {
    pub record: Record,
    /// If it has one, and certificates were asked for.
    pub packed_certificate: Option<Vec<u8>>,
}

pub struct UnparsedRecord(Vec<u8>);

impl UnparsedRecord {
    pub fn parse(&self, journal: &Path) -> Result<Record, StoreError> {
        parse(&self.0).ok_or_else(|| StoreError::damaged(journal, "a record cannot be read"))
    }
}

fn parse(json: &[u8]) -> Option<Record> {
    // Checking the whole record for UTF-8 is quicker than checking each of its strings.
    serde_json::from_str(str::from_utf8(json).ok()?).ok()
}

pub struct ResultReader {
    pub(super) journal: Journal,
    pub(super) certificates: CertificateFile,
    /// These come before the journal.
    pub(super) held: HeldRecords,
    /// The records of recent frames, as JSON, by the start of the frame.
    frames: FxHashMap<u64, Vec<Vec<u8>>>,
}

impl ResultReader {
    pub fn open(folder: &StoreFolder) -> Result<Self, StoreError> {
        Ok(Self {
            journal: Journal::open(&folder.journal())?,
            certificates: CertificateFile::open(&folder.certificates())?,
            held: HeldRecords::default(),
            frames: FxHashMap::default(),
        })
    }

    pub fn fetch(
        &mut self,
        result: &StoredResult,
        wants_certificate: bool,
    ) -> Result<FetchedResult, StoreError> {
        let mut packed_certificate = None;
        if wants_certificate {
            packed_certificate = self.packed_certificate(result)?;
        }
        Ok(FetchedResult {
            record: self.record(result)?,
            packed_certificate,
        })
    }

    pub fn record(&mut self, result: &StoredResult) -> Result<Record, StoreError> {
        parse(self.json(result)?).ok_or_else(|| damaged_frame(&self.journal, result))
    }

    /// For a caller that parses it on another thread.
    pub fn unparsed(&mut self, result: &StoredResult) -> Result<UnparsedRecord, StoreError> {
        Ok(UnparsedRecord(self.json(result)?.to_vec()))
    }

    pub fn journal_path(&self) -> &Path {
        self.journal.path()
    }

    pub(super) fn json(&mut self, result: &StoredResult) -> Result<&[u8], StoreError> {
        if let Some(json) = self.held.json(result.place) {
            return Ok(json);
        }
        let damaged = || damaged_frame(&self.journal, result);
        let start = result.place.frame_start;
        if !self.frames.contains_key(&start) {
            let records = self.journal.records(start)?.ok_or_else(damaged)?;
            if self.frames.len() == CACHED_FRAMES {
                self.frames.clear();
            }
            self.frames.insert(start, records);
        }
        let json = self.frames[&start].get(result.place.index_in_frame as usize);
        json.map(Vec::as_slice).ok_or_else(damaged)
    }

    pub(super) fn packed_certificate(
        &self,
        result: &StoredResult,
    ) -> Result<Option<Vec<u8>>, StoreError> {
        let Some(start) = result.entry.certificate else {
            return Ok(None);
        };
        let Some(packed) = self.certificates.read(&result.entry.key.job, start)? else {
            let cause = format!("the one at byte {start} cannot be read");
            return Err(StoreError::damaged(self.certificates.path(), cause));
        };
        Ok(Some(packed))
    }

    /// It was verified when it was stored. It has no name, since several results may share it.
    pub fn certificate(&self, result: &StoredResult) -> Result<Option<Certificate>, StoreError> {
        let Some(packed) = self.packed_certificate(result)? else {
            return Ok(None);
        };
        match unpack(&packed) {
            Ok(certificate) => Ok(Some(certificate)),
            Err(error) => Err(StoreError::damaged(self.certificates.path(), error)),
        }
    }
}

pub(super) fn damaged_frame(journal: &Journal, result: &StoredResult) -> StoreError {
    let start = result.place.frame_start;
    StoreError::damaged(
        journal.path(),
        format!("the frame at byte {start} cannot be read"),
    )
}
