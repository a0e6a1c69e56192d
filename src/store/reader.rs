//! Fetches the record and the certificate of a stored result.

use rustc_hash::FxHashMap;

use super::certificates::CertificateFile;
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

pub struct ResultReader {
    journal: Journal,
    certificates: CertificateFile,
    /// The records of recent frames, as JSON, by the start of the frame.
    frames: FxHashMap<u64, Vec<Vec<u8>>>,
}

impl ResultReader {
    pub fn open(folder: &StoreFolder) -> Result<Self, StoreError> {
        Ok(Self {
            journal: Journal::open(&folder.journal())?,
            certificates: CertificateFile::open(&folder.certificates())?,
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
        let start = result.frame_start;
        if !self.frames.contains_key(&start) {
            let records = self.journal.records(start)?;
            let records = records.ok_or_else(|| self.damaged_frame(result))?;
            if self.frames.len() == CACHED_FRAMES {
                self.frames.clear();
            }
            self.frames.insert(start, records);
        }
        let json = self.frames[&start].get(result.index_in_frame as usize);
        let json = json.ok_or_else(|| self.damaged_frame(result))?;
        // Checking the whole record for UTF-8 is quicker than checking each of its strings.
        let json = str::from_utf8(json).map_err(|_| self.damaged_frame(result))?;
        serde_json::from_str(json).map_err(|_| self.damaged_frame(result))
    }

    fn damaged_frame(&self, result: &StoredResult) -> StoreError {
        let cause = format!("the frame at byte {} cannot be read", result.frame_start);
        StoreError::damaged(self.journal.path(), cause)
    }

    fn packed_certificate(&self, result: &StoredResult) -> Result<Option<Vec<u8>>, StoreError> {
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
