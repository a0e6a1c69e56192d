//! A store that is open for writing.
//!
//! A batch of results is written in three steps: its certificates are synced, its frames are
//! synced, and it is put in the index. So no frame points past the certificates, and the index
//! holds nothing that the journal lacks. After a kill at any step, replaying the journal is enough.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::certificates::{CertificateFile, encode_certificate};
use super::entry::{Entry, NewResult, StoredResult};
use super::error::{At, EXTENDED_FORMAT, StoreError};
use super::folder::{StoreFolder, open_or_create};
use super::index::{Index, Indexed};
use super::journal::{Journal, encode_frames};
use super::key::{JobKey, ResultKey};
use super::lock::Lock;
use super::lookup::Lookup;
use super::packing::unpack;
use super::progress::SweepProgress;

/// After an error it must not be written to again. Dropping it without `close` loses nothing but
/// the index.
pub struct Store {
    index: Index,
    journal: GrowingFile,
    certificates: GrowingFile,
    /// Damaged stretches of the journal and damaged certificates that opening met. Their jobs count
    /// as not run.
    pub damage: u64,
    has_extended_format: bool,
    lock: Lock,
}

/// What became of a result that was offered to the store.
pub struct Recorded {
    /// The result that now stands under its key.
    pub result: StoredResult,
    /// Whether that is the offered one, which said more than the store knew.
    pub is_new: bool,
}

impl Store {
    pub fn open(lock: Lock) -> Result<Self, StoreError> {
        match Index::reopen(&lock.folder)? {
            Some(index) => Self::with_index(lock, index),
            None => Self::with_new_index(lock),
        }
    }

    /// Makes the index anew, even if it seems sound.
    pub fn rebuild(lock: Lock) -> Result<Self, StoreError> {
        // Whatever it finds, no sweep may go on counting as finished without a look at its results.
        for mut sweep in SweepProgress::all(&lock.folder) {
            sweep.stamp.clear();
            sweep.save(&lock.folder)?;
        }
        Self::with_new_index(lock)
    }

    fn with_index(lock: Lock, index: Index) -> Result<Self, StoreError> {
        Ok(Self {
            index,
            journal: GrowingFile::open(lock.folder.journal())?,
            certificates: GrowingFile::open(lock.folder.certificates())?,
            damage: 0,
            has_extended_format: lock.folder.format()? == Some(EXTENDED_FORMAT),
            lock,
        })
    }

    fn with_new_index(lock: Lock) -> Result<Self, StoreError> {
        let index = Index::empty(&lock.folder)?;
        let mut store = Self::with_index(lock, index)?;
        store.replay()?;
        Ok(store)
    }

    /// Indexes every intact result of the journal, and cuts off a frame that was left unfinished.
    fn replay(&mut self) -> Result<(), StoreError> {
        let journal = Journal::open(&self.journal.path)?;
        let certificates = CertificateFile::open(&self.certificates.path)?;
        let survey = journal.survey(|frame| {
            let Some(results) = journal.entries(frame)? else {
                return Ok(false);
            };
            if !journal.has_intact_records(frame)? {
                return Ok(false);
            }
            for result in &results {
                self.replay_result(result, &certificates)?;
            }
            Ok(true)
        })?;
        self.damage += survey.damaged_stretches;
        self.journal.cut_to(survey.end)?;
        // A killed writer may have left its last frames unsynced, and from here on they count.
        self.journal.sync()
    }

    fn replay_result(
        &mut self,
        result: &StoredResult,
        certificates: &CertificateFile,
    ) -> Result<(), StoreError> {
        let key = &result.entry.key;
        if let Some(start) = result.entry.certificate {
            let Some(packed) = certificates.read(&key.job, start)? else {
                self.damage += 1;
                return Ok(());
            };
            self.index_if_barrier(result, &packed)?;
        }
        let best = self.index.find(key)?.best;
        self.index.put(result, best.as_ref())?;
        Ok(())
    }

    /// A barrier that cannot be unpacked answers no other job, and reading it reports the damage.
    fn index_if_barrier(&self, result: &StoredResult, packed: &[u8]) -> Result<(), StoreError> {
        if result.entry.has_barrier
            && let Ok(barrier) = unpack(packed)
        {
            self.index.put_barrier(&barrier, result)?;
        }
        Ok(())
    }

    pub fn folder(&self) -> &StoreFolder {
        &self.lock.folder
    }

    pub fn lookup(&self) -> Lookup {
        Lookup {
            index: self.index.clone(),
            folder: self.folder().clone(),
        }
    }

    /// Writes those results that say more than the store knew, and returns once they are on disk.
    pub fn add(&mut self, results: &[NewResult]) -> Result<Vec<Recorded>, StoreError> {
        let mut batch = WriteBatch::new(self.certificates.length);
        let mut decisions = Vec::with_capacity(results.len());
        for result in results {
            let indexed = self.index.find(&result.entry.key)?;
            decisions.push(batch.offer(result, indexed));
        }

        // The format changes first, so that no program meets a result that it would misread.
        if !self.has_extended_format && results.iter().any(|result| !result.fits_first_format) {
            self.lock.folder.write_format(EXTENDED_FORMAT)?;
            self.has_extended_format = true;
        }
        self.certificates.append(&batch.certificates)?;
        let (frames, written) = encode_frames(self.journal.length, &batch.accepted);
        self.journal.append(&frames)?;
        for result in &written {
            let job = result.entry.key.job;
            let is_best = self.index.put(result, batch.best_of_job.get(&job))?;
            if is_best {
                batch.best_of_job.insert(job, *result);
            }
        }

        for (result, decision) in results.iter().zip(&decisions) {
            if let (Decision::Accepted(index), Some(packed)) =
                (decision, &result.packed_certificate)
            {
                self.index_if_barrier(&written[*index], packed)?;
            }
        }

        let recorded = decisions.into_iter().map(|decision| Recorded {
            is_new: matches!(decision, Decision::Accepted(_)),
            result: match decision {
                Decision::Accepted(index) | Decision::KnownFromBatch(index) => written[index],
                Decision::Known(result) => result,
            },
        });
        Ok(recorded.collect())
    }

    /// Seals the index, and gives the lock back. Every `Lookup` should be gone by then.
    pub fn close(self) -> Result<Lock, StoreError> {
        self.index.seal(&self.lock.folder)?;
        Ok(self.lock)
    }

    /// Frees the store after a failed write. The index stays unsealed, so the next writer makes it
    /// anew.
    pub fn abandon(self) {
        // Dropping sled after a failed write can wait for ever.
        std::mem::forget(self.index);
    }
}

/// The results that one call of `add` will write.
struct WriteBatch<'a> {
    /// Entries with their records.
    accepted: Vec<(Entry, &'a [u8])>,
    index_of_key: FxHashMap<ResultKey, usize>,
    best_of_job: FxHashMap<JobKey, StoredResult>,
    certificates: Vec<u8>,
    /// The offset at which `certificates` will be written.
    certificates_start: u64,
}

/// The indices are into the accepted results.
enum Decision {
    Accepted(usize),
    KnownFromBatch(usize),
    Known(StoredResult),
}

impl<'a> WriteBatch<'a> {
    fn new(certificates_start: u64) -> Self {
        Self {
            accepted: Vec::new(),
            index_of_key: FxHashMap::default(),
            best_of_job: FxHashMap::default(),
            certificates: Vec::new(),
            certificates_start,
        }
    }

    fn offer(&mut self, result: &'a NewResult, indexed: Indexed) -> Decision {
        let mut entry = result.entry;
        if result.packed_certificate.is_some() {
            entry.certificate = Some(self.certificates_start + self.certificates.len() as u64);
        }
        if let Some(best) = indexed.best {
            self.best_of_job.insert(entry.key.job, best);
        }
        match (self.index_of_key.get(&entry.key), indexed.own) {
            (Some(&earlier), _) if !entry.improves_on(&self.accepted[earlier].0) => {
                return Decision::KnownFromBatch(earlier);
            }
            (None, Some(own)) if !entry.improves_on(&own.entry) => return Decision::Known(own),
            _ => {}
        }
        if let Some(packed) = &result.packed_certificate {
            encode_certificate(&entry.key.job, packed, &mut self.certificates);
        }
        let index = self.accepted.len();
        self.index_of_key.insert(entry.key, index);
        self.accepted.push((entry, &result.record_json));
        Decision::Accepted(index)
    }
}

struct GrowingFile {
    file: File,
    path: PathBuf,
    length: u64,
}

impl GrowingFile {
    fn open(path: PathBuf) -> Result<Self, StoreError> {
        let file = open_or_create(&path)?;
        let length = file.metadata().at(&path)?.len();
        Ok(Self { file, path, length })
    }

    /// Returns once the bytes are on disk.
    fn append(&mut self, bytes: &[u8]) -> Result<(), StoreError> {
        if bytes.is_empty() {
            return Ok(());
        }
        self.file.write_all_at(bytes, self.length).at(&self.path)?;
        self.sync()?;
        self.length += bytes.len() as u64;
        Ok(())
    }

    fn cut_to(&mut self, length: u64) -> Result<(), StoreError> {
        if length < self.length {
            self.file.set_len(length).at(&self.path)?;
            self.length = length;
        }
        Ok(())
    }

    fn sync(&self) -> Result<(), StoreError> {
        self.file.sync_data().at(&self.path)
    }
}
