//! The sled index: for each base, job and label, the result's entry and its place in the journal.
//!
//! A job's best result lies under the job's own key, and its results under other names under longer
//! keys. So a new job costs one look-up and one insertion, and keys that are written together lie
//! together.
//!
//! A second tree holds one result for each distinct barrier, under a key that starts with that of
//! its system.
//!
//! sled's recovery is never relied on. The index is used only if its seal shows that it was closed
//! in good order and that no file has changed since; otherwise it is made anew.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use prost::bytes::{Buf, BufMut};

use super::entry::{Entry, StoredResult};
use super::error::{At, StoreError};
use super::folder::{StoreFolder, stamp, visible_files};
use super::key::{BaseKey, JobKey, ResultKey, SystemKey, barrier_key};
use crate::atomic_file::replace;
use crate::certificate::Certificate;

const INDEX_FOLDER: &str = "index";
const BARRIER_TREE: &str = "barriers";
const SEAL_FILE: &str = "index.seal";

/// sled counts pages at their size on disk, and holds several times as much.
const CACHE_BYTES: u64 = 8 << 20;
/// No result rests on sled's flushes, so they can be rarer than by default.
const FLUSH_EVERY_MS: u64 = 2000;

/// An entry, the start of its frame, and its index there.
const STORED_RESULT_BYTES: usize = Entry::BYTES + size_of::<u64>() + size_of::<u32>();

#[derive(Clone)]
pub struct Index {
    tree: sled::Db,
    barriers: sled::Tree,
    /// Spares every job a second look-up in a store that has none.
    has_barriers: Arc<AtomicBool>,
    path: PathBuf,
}

/// What the index holds for a job.
#[derive(Default)]
pub struct Indexed {
    /// The job's best result under any name.
    pub best: Option<StoredResult>,
    /// The result under the name that was asked for.
    pub own: Option<StoredResult>,
}

impl Index {
    /// The index as it was sealed, if it can be trusted. This breaks the seal.
    pub fn reopen(folder: &StoreFolder) -> Result<Option<Self>, StoreError> {
        let seal_path = folder.file(SEAL_FILE);
        let is_sealed = fs::read_to_string(&seal_path).is_ok_and(|seal| seal == seal_text(folder));
        ignore_absence(fs::remove_file(&seal_path)).at(&seal_path)?;
        if !is_sealed {
            return Ok(None);
        }
        // If sled cannot open it after all, it is made anew like any other.
        Ok(Self::open(folder).ok())
    }

    pub fn empty(folder: &StoreFolder) -> Result<Self, StoreError> {
        let path = folder.file(INDEX_FOLDER);
        ignore_absence(fs::remove_dir_all(&path)).at(&path)?;
        Self::open(folder)
    }

    fn open(folder: &StoreFolder) -> Result<Self, StoreError> {
        let path = folder.file(INDEX_FOLDER);
        let tree = sled::Config::new()
            .path(&path)
            .cache_capacity(CACHE_BYTES)
            .flush_every_ms(Some(FLUSH_EVERY_MS))
            .open()
            .at(&path)?;
        let barriers = tree.open_tree(BARRIER_TREE).at(&path)?;
        let has_barriers = barriers.first().at(&path)?.is_some();
        Ok(Self {
            tree,
            barriers,
            has_barriers: Arc::new(has_barriers.into()),
            path,
        })
    }

    /// Closes the index, of which this must be the last handle, and vouches for it.
    pub fn seal(self, folder: &StoreFolder) -> Result<(), StoreError> {
        self.tree.flush().at(&self.path)?;
        drop(self);
        let path = folder.file(SEAL_FILE);
        replace(&path, seal_text(folder).as_bytes()).at(&path)
    }

    pub fn find(&self, key: &ResultKey) -> Result<Indexed, StoreError> {
        let bytes = key.to_bytes();
        let best = self.get(&bytes[..JobKey::BYTES])?;
        let own = match best {
            None => None,
            Some(best) if best.entry.key == *key => Some(best),
            Some(_) => self.get(&bytes)?,
        };
        Ok(Indexed { best, own })
    }

    /// Replaces any result with the same key. `best` is the job's best result so far. Says whether
    /// the new one has taken that place.
    pub fn put(
        &self,
        result: &StoredResult,
        best: Option<&StoredResult>,
    ) -> Result<bool, StoreError> {
        let key = result.entry.key.to_bytes();
        if let Some(best) = best
            && best.entry.key != result.entry.key
        {
            if !result.entry.improves_on(&best.entry) {
                self.insert(&key, result)?;
                return Ok(false);
            }
            // The two change places.
            self.insert(&best.entry.key.to_bytes(), best)?;
            self.tree.remove(key).at(&self.path)?;
        }
        self.insert(&key[..JobKey::BYTES], result)?;
        Ok(true)
    }

    pub fn results_of(&self, base: &BaseKey) -> Result<Vec<StoredResult>, StoreError> {
        let mut results = Vec::new();
        for pair in self.tree.scan_prefix(base) {
            let (key, value) = pair.at(&self.path)?;
            results.push(self.decode(&key, &value)?);
        }
        Ok(results)
    }

    /// Lists a result under its barrier, unless an earlier one has a barrier of the same claim.
    pub fn put_barrier(
        &self,
        barrier: &Certificate,
        result: &StoredResult,
    ) -> Result<(), StoreError> {
        let key = barrier_key(barrier);
        if !self.barriers.contains_key(&key).at(&self.path)? {
            let value = encode_result(result);
            self.barriers.insert(key, value).at(&self.path)?;
            self.has_barriers.store(true, Ordering::Release);
        }
        Ok(())
    }

    pub fn has_barriers(&self) -> bool {
        self.has_barriers.load(Ordering::Acquire)
    }

    /// The results that hold this system's barriers.
    pub fn barriers_of(&self, system: &SystemKey) -> Result<Vec<StoredResult>, StoreError> {
        let mut results = Vec::new();
        for value in self.barriers.scan_prefix(system.0).values() {
            let value = value.at(&self.path)?;
            let (job, rest) = value.split_at(JobKey::BYTES.min(value.len()));
            results.push(self.decode(job, rest)?);
        }
        Ok(results)
    }

    fn get(&self, key: &[u8]) -> Result<Option<StoredResult>, StoreError> {
        match self.tree.get(key).at(&self.path)? {
            Some(value) => Ok(Some(self.decode(key, &value)?)),
            None => Ok(None),
        }
    }

    /// The value leaves out the job's key, with which both the entry and `key` start.
    fn insert(&self, key: &[u8], result: &StoredResult) -> Result<(), StoreError> {
        let bytes = encode_result(result);
        let value = &bytes[JobKey::BYTES..];
        self.tree.insert(key, value).at(&self.path)?;
        Ok(())
    }

    fn decode(&self, key: &[u8], value: &[u8]) -> Result<StoredResult, StoreError> {
        decode_result(key, value)
            .ok_or_else(|| StoreError::damaged(&self.path, "it holds a value that is no entry"))
    }
}

fn encode_result(result: &StoredResult) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(STORED_RESULT_BYTES);
    result.entry.encode(&mut bytes);
    bytes.put_u64_le(result.frame_start);
    bytes.put_u32_le(result.index_in_frame);
    bytes
}

fn decode_result(key: &[u8], value: &[u8]) -> Option<StoredResult> {
    let bytes = [key.get(..JobKey::BYTES)?, value].concat();
    let mut place = bytes.get(Entry::BYTES..STORED_RESULT_BYTES)?;
    Some(StoredResult {
        entry: Entry::decode(&bytes)?,
        frame_start: place.get_u64_le(),
        index_in_frame: place.get_u32_le(),
    })
}

/// The lengths and times of the journal, the certificates and the index's own files.
fn seal_text(folder: &StoreFolder) -> String {
    let mut stamps: Vec<String> = visible_files(&folder.file(INDEX_FOLDER))
        .iter()
        .map(|file| format!("{:?} {}", file.file_name(), stamp(&file.path())))
        .collect();
    stamps.sort();
    format!("{}\n{}\n", folder.stamp(), stamps.join("\n"))
}

fn ignore_absence(removal: io::Result<()>) -> io::Result<()> {
    match removal {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other,
    }
}

impl<T> At<T> for sled::Result<T> {
    fn at(self, path: &Path) -> Result<T, StoreError> {
        self.map_err(|error| match error {
            // When sled repeats an error it keeps the kind, but its text is then a debugging dump.
            sled::Error::Io(cause)
                if cause.kind() == ErrorKind::StorageFull && cause.raw_os_error().is_none() =>
            {
                StoreError::io(path, ErrorKind::StorageFull.into())
            }
            sled::Error::Io(cause) => StoreError::io(path, cause),
            other => StoreError::damaged(path, other),
        })
    }
}
