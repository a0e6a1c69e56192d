//! A store that is open for writing.

use std::fs::File;
use std::os::unix::fs::FileExt;

use rustc_hash::FxHashMap;

use super::certificates::{self, Certificates};
use super::entry::{Entry, Limit, StoredResult};
use super::error::{At, StoreError};
use super::folder::{Folder, Lock, open_or_create};
use super::index::Index;
use super::journal::{self, Journal};
use super::key::{JobKey, Key};
use super::progress::Progress;
use super::results::{Filter, Selection};
use crate::sweep::Record;

/// A result that is ready to be written.
pub struct Addition {
    pub entry: Entry,
    record: Vec<u8>,
    packed_certificate: Option<Vec<u8>>,
}

impl Addition {
    /// The caller has verified the certificate. An entry that was copied from the store needs none.
    pub fn new(entry: Entry, record: &Record, packed_certificate: Option<Vec<u8>>) -> Self {
        let mut json = Vec::with_capacity(1024);
        // Strings and numbers always serialise.
        let _ = serde_json::to_writer(&mut json, record);
        Self {
            entry,
            record: json,
            packed_certificate,
        }
    }

    pub fn bytes(&self) -> usize {
        self.record.len() + self.packed_certificate.as_ref().map_or(0, Vec::len)
    }
}

/// What a store knows about a job.
pub enum Known {
    /// Nothing that a run under the present budget could not improve on.
    Nothing,
    Done(StoredResult),
    /// The work was done under another name.
    Shared(StoredResult),
}

/// Looks results up while another thread writes.
#[derive(Clone)]
pub struct Lookup {
    index: Index,
    pub folder: Folder,
}

impl Lookup {
    pub fn find(&self, key: &Key, limit: Limit) -> Result<Known, StoreError> {
        let stands = |result: &StoredResult| !result.entry.is_worth_retrying(limit);
        Ok(match self.index.find(key)? {
            (Some(best), Some(own)) if stands(&own) && !best.entry.improves_on(&own.entry) => {
                Known::Done(own)
            }
            (Some(best), _) if stands(&best) => Known::Shared(best),
            (_, Some(own)) if stands(&own) => Known::Done(own),
            _ => Known::Nothing,
        })
    }

    pub fn query(&self, filter: &Filter) -> Result<Selection, StoreError> {
        match filter.base_key() {
            Some(base) => Selection::among(&self.folder, self.index.results_of(&base)?, filter),
            None => Selection::open(self.folder.path(), filter),
        }
    }
}

/// The end of a file that only grows.
struct Tail {
    file: File,
    path: std::path::PathBuf,
    length: u64,
}

impl Tail {
    fn open(path: std::path::PathBuf) -> Result<Self, StoreError> {
        let file = open_or_create(&path)?;
        Ok(Self {
            length: file.metadata().at(&path)?.len(),
            file,
            path,
        })
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), StoreError> {
        if !bytes.is_empty() {
            self.file
                .write_all_at(bytes, self.length)
                .and_then(|()| self.file.sync_data())
                .at(&self.path)?;
            self.length += bytes.len() as u64;
        }
        Ok(())
    }
}

/// After an error it must not be used again. Dropping it without `close` loses nothing but the index.
pub struct Store {
    index: Index,
    journal: Tail,
    certificates: Tail,
    /// Damaged stretches of the journal and damaged certificates that opening met. Their jobs count as not run.
    pub damage: u64,
    lock: Lock,
}

impl Store {
    /// `rebuild` makes the index anew even if it seems sound.
    pub fn open(lock: Lock, rebuild: bool) -> Result<Self, StoreError> {
        let folder = &lock.folder;
        if rebuild {
            // Whatever it finds, no sweep may go on counting as finished without a look at its results.
            Progress::all(folder).into_iter().try_for_each(|sweep| {
                Progress {
                    stamp: String::new(),
                    ..sweep
                }
                .save(folder)
            })?;
        }
        let (journal, certificates) = (
            Tail::open(folder.journal())?,
            Tail::open(folder.certificates())?,
        );
        if !rebuild && let Some(index) = Index::reopen(folder)? {
            return Ok(Self {
                index,
                journal,
                certificates,
                damage: 0,
                lock,
            });
        }
        let mut store = Self {
            index: Index::empty(folder)?,
            journal,
            certificates,
            damage: 0,
            lock,
        };
        store.replay()?;
        Ok(store)
    }

    fn replay(&mut self) -> Result<(), StoreError> {
        let (journal, certificates) = (
            Journal::open(&self.journal.path)?,
            Certificates::open(&self.certificates.path)?,
        );
        let survey = journal.survey(|frame| {
            let (Some(results), Some(_)) =
                (journal.entries(frame)?, journal.compressed_records(frame)?)
            else {
                return Ok(false);
            };
            for result in results {
                if result.entry.certificate.is_some() && certificates.read(&result.entry)?.is_none()
                {
                    self.damage += 1;
                } else {
                    self.index
                        .put(&result, self.index.find(&result.entry.key)?.0.as_ref())?;
                }
            }
            Ok(true)
        })?;
        self.damage += survey.damaged_stretches;
        if survey.end < self.journal.length {
            self.journal
                .file
                .set_len(survey.end)
                .at(&self.journal.path)?;
            self.journal.length = survey.end;
        }
        // A killed writer may have left its last frames unsynced, and from now on they count.
        self.journal.file.sync_data().at(&self.journal.path)
    }

    pub fn folder(&self) -> &Folder {
        &self.lock.folder
    }

    pub fn lookup(&self) -> Lookup {
        Lookup {
            index: self.index.clone(),
            folder: self.folder().clone(),
        }
    }

    /// Writes those results that say more than the store knew, and returns once they are on disk. Gives for each the
    /// result that now stands under its key, and whether that is new.
    pub fn add(&mut self, additions: &[Addition]) -> Result<Vec<(StoredResult, bool)>, StoreError> {
        enum Stands {
            Old(StoredResult),
            New(usize),
        }
        let (mut accepted, mut packed) = (Vec::<(Entry, &[u8])>::new(), Vec::new());
        let (mut in_batch, mut bests) = (
            FxHashMap::<Key, usize>::default(),
            FxHashMap::<JobKey, StoredResult>::default(),
        );
        let mut standing = Vec::with_capacity(additions.len());
        for Addition {
            entry,
            record,
            packed_certificate,
        } in additions
        {
            let mut entry = *entry;
            if packed_certificate.is_some() {
                entry.certificate = Some(self.certificates.length + packed.len() as u64);
            }
            let (best, own) = self.index.find(&entry.key)?;
            bests.extend(best.map(|best| (entry.key.job, best)));
            standing.push(match (in_batch.get(&entry.key), own) {
                (Some(&earlier), _) if !entry.improves_on(&accepted[earlier].0) => {
                    (Stands::New(earlier), false)
                }
                (None, Some(own)) if !entry.improves_on(&own.entry) => (Stands::Old(own), false),
                _ => {
                    if let Some(certificate) = packed_certificate {
                        certificates::encode(&entry, certificate, &mut packed);
                    }
                    in_batch.insert(entry.key, accepted.len());
                    accepted.push((entry, record));
                    (Stands::New(accepted.len() - 1), true)
                }
            });
        }
        // Certificates go first, so that no frame ever points past them.
        self.certificates.append(&packed)?;
        let (frames, located) = journal::frames(self.journal.length, &accepted);
        self.journal.append(&frames)?;
        for result in &located {
            let best = bests.get(&result.entry.key.job);
            self.index.put(result, best)?;
            if best.is_none_or(|best| {
                result.entry.key == best.entry.key || result.entry.improves_on(&best.entry)
            }) {
                bests.insert(result.entry.key.job, *result);
            }
        }
        let resolve = |(stands, is_new)| match stands {
            Stands::Old(result) => (result, is_new),
            Stands::New(position) => (located[position], is_new),
        };
        Ok(standing.into_iter().map(resolve).collect())
    }

    /// Seals the index, and gives the lock back. Every `Lookup` should be gone by now.
    pub fn close(self) -> Result<Lock, StoreError> {
        self.index.seal(&self.lock.folder).map(|()| self.lock)
    }
}
