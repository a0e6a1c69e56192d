//! A store that is open for writing.
//!
//! A batch of results is written in four steps: its certificates are synced, its frames are synced,
//! the mark is moved, and it is put in sled. So no frame points past the certificates, and sled
//! holds nothing that the journal lacks. After a kill at any step, replaying the journal is enough.

use std::borrow::Cow;

use super::damage::Damage;
use super::database::Database;
use super::entry::{NewResult, StoredResult};
use super::error::{EXTENDED_FORMAT, StoreError};
use super::folder::StoreFolder;
use super::growing_file::GrowingFile;
use super::index::{INDEX, Index, Indexed};
use super::inventory::is_sound;
use super::journal::{Journal, encode_frames};
use super::lock::Lock;
use super::lookup::Lookup;
use super::mark::{BySweep, Lengths, Mark};
use super::progress::SweepProgress;
use super::reader::{ResultReader, damaged_frame};
use super::repair::repair;
use super::tables::{ResultTables, TABLES};
use super::tags::{Labels, Tags};
use super::write_batch::{Decision, WriteBatch};

/// After an error it must not be written to again. Dropping it without `close` loses nothing but
/// what the journal can rebuild.
pub struct Store {
    index: Index,
    tables: ResultTables,
    journal: GrowingFile,
    certificates: GrowingFile,
    mark: Mark,
    reader: ResultReader,
    /// The places that opening mended, and all that is lost.
    pub damage: Damage,
    has_extended_format: bool,
    lock: Lock,
}

/// What became of a result that was offered to the store.
pub struct Recorded {
    /// The result that now stands under its key.
    pub result: StoredResult,
    /// Whether the offered one said more than the store knew.
    pub is_new: bool,
}

impl Store {
    /// Checks every checksum, and mends any damage.
    pub fn open(lock: Lock) -> Result<Self, StoreError> {
        Self::open_with(lock, true)
    }

    /// Also makes the databases anew, even if they seem sound.
    pub fn rebuild(lock: Lock) -> Result<Self, StoreError> {
        Self::open_with(lock, false)
    }

    fn open_with(lock: Lock, trusts_seals: bool) -> Result<Self, StoreError> {
        let folder = &lock.folder;
        let places = if is_sound(folder)? { 0 } else { repair(&lock)? };
        let mark = Mark::read(folder);
        let is_sealed = INDEX.is_current(folder) && TABLES.is_current(folder) && mark.is_some();
        // If sled cannot open them after all, they are made anew like any others.
        let reopened = (trusts_seals && is_sealed)
            .then(|| reopen(folder).ok())
            .flatten();
        let needs_replay = reopened.is_none();
        let (index, tables) = match reopened {
            Some(databases) => databases,
            None => (
                Index::new(INDEX.open_empty(folder)?)?,
                ResultTables::new(TABLES.open_empty(folder)?)?,
            ),
        };
        let mark = mark.unwrap_or_default();
        let mut store = Self {
            index,
            tables,
            journal: GrowingFile::open(folder.journal())?,
            certificates: GrowingFile::open(folder.certificates())?,
            reader: ResultReader::open(folder)?,
            damage: Damage::new(places, mark.lost.clone(), folder),
            mark,
            has_extended_format: folder.format()? == Some(EXTENDED_FORMAT),
            lock,
        };
        if needs_replay && let Err(error) = store.replay() {
            store.abandon();
            return Err(error);
        }
        Ok(store)
    }

    /// Puts every result of a sound journal in sled, and cuts off a frame that was left unfinished.
    fn replay(&mut self) -> Result<(), StoreError> {
        let journal = Journal::open(&self.folder().journal())?;
        self.mark.written.clear();
        let survey = journal.survey(0, |frame| {
            for (result, json) in journal.results(frame)?.unwrap_or_default() {
                let labels: Labels =
                    serde_json::from_slice(&json).map_err(|_| damaged_frame(&journal, &result))?;
                let alphabet = labels
                    .alphabet
                    .filter(|_| result.entry.alphabet_size.is_some());
                let tags = Tags::of(&labels.name, alphabet.as_deref());
                let before = self.index.find(&result.entry.key)?;
                self.put_in_sled(&result, tags, &json, &before)?;
                *self
                    .mark
                    .written
                    .entry(result.entry.position.sweep)
                    .or_default() += 1;
            }
            Ok(true)
        })?;
        self.journal.cut_to(survey.end)?;
        // A killed writer may have left its last frames unsynced, and from here on they count.
        self.journal.sync()?;
        self.move_mark()
    }

    fn move_mark(&mut self) -> Result<(), StoreError> {
        self.mark.lengths = Lengths {
            journal: self.journal.length,
            certificates: self.certificates.length,
        };
        self.mark.write(self.folder()).map(drop)
    }

    /// `before` is what the index holds for the result's key.
    fn put_in_sled(
        &self,
        result: &StoredResult,
        tags: Tags,
        record_json: &[u8],
        before: &Indexed,
    ) -> Result<(), StoreError> {
        self.index.put(result, before)?;
        self.tables
            .push(result, tags, record_json, before.own.as_ref())?;
        // A barrier that cannot be unpacked answers no other job, and reading it reports the
        // damage.
        if result.entry.has_barrier
            && let Ok(Some(barrier)) = self.reader.certificate(result)
        {
            match result.entry.is_withdrawn {
                true => self.index.remove_barrier(&barrier)?,
                false => self.index.put_barrier(&barrier, result)?,
            }
        }
        Ok(())
    }

    pub fn folder(&self) -> &StoreFolder {
        &self.lock.folder
    }

    pub fn lookup(&self) -> Lookup {
        Lookup {
            index: self.index.clone(),
            tables: self.tables.clone(),
            folder: self.folder().clone(),
            journal_length_at_start: self.journal.length,
        }
    }

    /// Writes what these results say beyond what the store knew, and returns once that is on disk.
    pub fn add(&mut self, results: &[NewResult]) -> Result<Vec<Recorded>, StoreError> {
        let mut batch = WriteBatch::new(self.certificates.length);
        let mut decisions = Vec::with_capacity(results.len());
        for result in results {
            let indexed = self.index.find(&result.entry.key)?;
            decisions.push(batch.offer(result, indexed, &mut self.reader)?);
        }
        let written = self.write(&batch)?;
        let recorded = decisions.into_iter().map(|decision| Recorded {
            is_new: matches!(decision, Decision::Accepted(_)),
            result: match decision {
                Decision::Accepted(index) | Decision::KnownFromBatch(index) => written[index],
                Decision::Known(result) => result,
            },
        });
        Ok(recorded.collect())
    }

    fn write(&mut self, batch: &WriteBatch) -> Result<Vec<StoredResult>, StoreError> {
        let accepted = &batch.accepted;
        // The format changes first, so that no program meets a result that it would misread.
        if !self.has_extended_format && accepted.iter().any(|it| !it.result.fits_first_format) {
            self.lock.folder.write_format(EXTENDED_FORMAT)?;
            self.has_extended_format = true;
        }
        self.certificates.append(&batch.certificates)?;
        let pairs = Vec::from_iter(
            accepted
                .iter()
                .map(|it| (it.entry, &it.result.record_json[..])),
        );
        let (frames, written) = encode_frames(self.journal.length, &pairs);
        self.journal.append(&frames)?;
        for stored in &written {
            *self
                .mark
                .written
                .entry(stored.entry.position.sweep)
                .or_default() += 1;
        }
        self.move_mark()?;

        for (stored, accepted) in written.iter().zip(accepted) {
            let before = match accepted.is_first_of_job {
                true => Indexed::default(),
                false => self.index.find(&stored.entry.key)?,
            };
            let result = &accepted.result;
            self.put_in_sled(stored, result.tags, &result.record_json, &before)?;
        }
        Ok(written)
    }

    /// Withdraws those of these results that still stand, and gives them.
    pub fn withdraw(&mut self, results: &[StoredResult]) -> Result<Vec<StoredResult>, StoreError> {
        let mut batch = WriteBatch::new(self.certificates.length);
        for result in results {
            let standing = self.index.find(&result.entry.key)?.own;
            if standing.is_some_and(|standing| standing.place == result.place) {
                let mut entry = result.entry;
                entry.is_withdrawn = true;
                let withdrawal = NewResult::of_record(entry, &self.reader.record(result)?);
                batch.accept(Cow::Owned(withdrawal), false);
            }
        }
        self.write(&batch)
    }

    /// The results that rest on the word of a worker of this name, whether they stand or not.
    pub fn unproved_results_of(&self, worker: &str) -> Result<Vec<StoredResult>, StoreError> {
        let journal = &self.reader.journal;
        let is_by_worker = |json: &[u8]| {
            let labels = serde_json::from_slice::<Labels>(json);
            labels.is_ok_and(|labels| labels.worker.as_deref() == Some(worker))
        };
        let mut found = Vec::new();
        journal.survey(0, |frame| {
            for (result, json) in journal.results(frame)?.unwrap_or_default() {
                if !result.entry.has_certificate() && is_by_worker(&json) {
                    found.push(result);
                }
            }
            Ok(true)
        })?;
        Ok(found)
    }

    /// Readers are warned of these results until their sweeps have run again.
    pub fn remember_as_lost(&mut self, results: &[StoredResult]) -> Result<(), StoreError> {
        for result in results {
            *self
                .mark
                .lost
                .entry(result.entry.position.sweep)
                .or_default() += 1;
        }
        self.mark.write_synced(self.folder())
    }

    /// Forgets the losses of the sweeps that `finished` has run again, and of unknown ones.
    pub fn forget_losses_restored_by(
        &mut self,
        finished: &SweepProgress,
    ) -> Result<(), StoreError> {
        if self.mark.lost.is_empty() {
            return Ok(());
        }
        let mut others = SweepProgress::all(self.folder());
        others.retain(|other| !finished.repeats(other));
        let is_of_another = |sweep: &u32| others.iter().any(|other| other.number == *sweep);
        self.mark.lost.retain(|sweep, _| is_of_another(sweep));
        self.mark.write_synced(self.folder())
    }

    pub fn forget_losses(&mut self) -> Result<(), StoreError> {
        self.mark.lost.clear();
        self.damage = Damage::new(self.damage.places, BySweep::new(), self.folder());
        self.mark.write_synced(self.folder())
    }

    pub fn result_count(&self) -> u64 {
        self.tables.counts().outcomes.values().sum()
    }

    /// Seals the databases, and gives the lock back. Every `Lookup` should be gone by then.
    pub fn close(self) -> Result<Lock, StoreError> {
        let flushed = self.index.flush();
        if let Err(error) = flushed.and_then(|()| self.tables.finish()) {
            self.abandon();
            return Err(error);
        }
        let folder = &self.lock.folder;
        let stamp = folder.stamp();
        if self.index.into_database().close()? {
            INDEX.seal(folder, &stamp)?;
        }
        if self.tables.into_database().close()? {
            // The first to open sled after a write reads its whole log, which no query should wait
            // for. That also pads its file to a whole segment, for which a disk may have no room.
            match TABLES.open_to_read(folder).and_then(Database::close) {
                Ok(true) => TABLES.seal(folder, &stamp)?,
                Ok(false) => {}
                Err(_) => TABLES.remove(folder)?,
            }
        }
        Ok(self.lock)
    }

    /// Frees the store after a failed write. The databases stay unsealed, so the next writer makes
    /// them anew.
    pub fn abandon(self) {
        // Dropping sled after a failed write can wait for ever.
        std::mem::forget((self.index, self.tables));
    }
}

fn reopen(folder: &StoreFolder) -> Result<(Index, ResultTables), StoreError> {
    let index = Index::new(INDEX.open_to_write(folder)?)?;
    Ok((index, ResultTables::new(TABLES.open_to_write(folder)?)?))
}
