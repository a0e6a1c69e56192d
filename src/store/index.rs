//! The sled index: for each base, job and label, the result's entry and its place in the journal.
//!
//! A job's best result lies under the job's own key, and its results under other names under longer keys. So a new job
//! costs one look-up and one insertion, and keys that are written together lie together.
//!
//! sled's recovery is never relied on. The index is used only if its seal shows that it was closed in good order and
//! that no file has changed since; otherwise it is made anew.

use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use prost::bytes::{Buf, BufMut};

use super::entry::{Entry, StoredResult};
use super::error::{At, StoreError};
use super::folder::{Folder, replace, stamp};
use super::key::{BaseKey, Key};

/// sled counts pages at their size on disk, and holds several times as much.
const CACHE_BYTES: u64 = 8 << 20;

const JOB_KEY_BYTES: usize = 24;

#[derive(Clone)]
pub struct Index {
    tree: sled::Db,
    path: PathBuf,
}

impl Index {
    /// The index as it was sealed, if it can be trusted.
    pub fn reopen(folder: &Folder) -> Result<Option<Self>, StoreError> {
        let seal_path = folder.file("index.seal");
        let sealed = fs::read_to_string(&seal_path).is_ok_and(|seal| seal == seal_text(folder));
        ignore_absence(fs::remove_file(&seal_path)).at(&seal_path)?;
        Ok(sealed.then(|| Self::open(folder).ok()).flatten())
    }

    pub fn empty(folder: &Folder) -> Result<Self, StoreError> {
        let path = folder.file("index");
        ignore_absence(fs::remove_dir_all(&path)).at(&path)?;
        Self::open(folder)
    }

    fn open(folder: &Folder) -> Result<Self, StoreError> {
        let path = folder.file("index");
        let config = sled::Config::new()
            .path(&path)
            .cache_capacity(CACHE_BYTES)
            .flush_every_ms(Some(2000));
        Ok(Self {
            tree: config.open().map_err(|error| failed(&path, error))?,
            path,
        })
    }

    /// Closes the index, of which this must be the last handle, and vouches for it.
    pub fn seal(self, folder: &Folder) -> Result<(), StoreError> {
        self.tree
            .flush()
            .map_err(|error| failed(&self.path, error))?;
        drop(self);
        let path = folder.file("index.seal");
        replace(&path, seal_text(folder).as_bytes(), false).at(&path)
    }

    /// The best result for a job under any name, and the result under this name.
    pub fn find(
        &self,
        key: &Key,
    ) -> Result<(Option<StoredResult>, Option<StoredResult>), StoreError> {
        let bytes = key_bytes(key);
        Ok(match self.get(&bytes[..JOB_KEY_BYTES])? {
            None => (None, None),
            Some(best) if best.entry.key == *key => (Some(best), Some(best)),
            best => (best, self.get(&bytes)?),
        })
    }

    /// Replaces any result with the same key. `best` is the job's best result so far.
    pub fn put(
        &self,
        result: &StoredResult,
        best: Option<&StoredResult>,
    ) -> Result<(), StoreError> {
        let bytes = key_bytes(&result.entry.key);
        if let Some(best) = best.filter(|best| best.entry.key != result.entry.key) {
            if !result.entry.improves_on(&best.entry) {
                return self.insert(&bytes, result);
            }
            self.insert(&key_bytes(&best.entry.key), best)?;
            self.tree
                .remove(bytes)
                .map_err(|error| failed(&self.path, error))?;
        }
        self.insert(&bytes[..JOB_KEY_BYTES], result)
    }

    pub fn results_of(&self, base: &BaseKey) -> Result<Vec<StoredResult>, StoreError> {
        let decode = |pair: sled::Result<(sled::IVec, sled::IVec)>| {
            let (key, value) = pair.map_err(|error| failed(&self.path, error))?;
            self.decode(&key, &value)
        };
        self.tree.scan_prefix(base).map(decode).collect()
    }

    fn get(&self, key: &[u8]) -> Result<Option<StoredResult>, StoreError> {
        let value = self
            .tree
            .get(key)
            .map_err(|error| failed(&self.path, error))?;
        value.map(|value| self.decode(key, &value)).transpose()
    }

    fn insert(&self, key: &[u8], result: &StoredResult) -> Result<(), StoreError> {
        let mut bytes = Vec::with_capacity(Entry::BYTES + 12);
        result.entry.encode(&mut bytes);
        bytes.put_u64_le(result.frame);
        bytes.put_u32_le(result.position);
        self.tree
            .insert(key, &bytes[JOB_KEY_BYTES..])
            .map(drop)
            .map_err(|error| failed(&self.path, error))
    }

    fn decode(&self, key: &[u8], value: &[u8]) -> Result<StoredResult, StoreError> {
        let bytes = [&key[..JOB_KEY_BYTES.min(key.len())], value].concat();
        let located = Entry::decode(&bytes).and_then(|entry| {
            let mut place = &bytes[Entry::BYTES..];
            Some(StoredResult {
                entry,
                frame: place.try_get_u64_le().ok()?,
                position: place.try_get_u32_le().ok()?,
            })
        });
        located.ok_or_else(|| StoreError::damaged(&self.path, "it holds a value that is no entry"))
    }
}

fn key_bytes(key: &Key) -> [u8; 32] {
    let mut bytes = [0; 32];
    let mut rest = &mut bytes[..];
    [&key.job.base[..], &key.job.content, &key.label]
        .into_iter()
        .for_each(|part| rest.put_slice(part));
    bytes
}

fn seal_text(folder: &Folder) -> String {
    let files = fs::read_dir(folder.file("index"))
        .into_iter()
        .flatten()
        .flatten();
    let mut stamps: Vec<_> = files
        .map(|file| format!("{:?} {}", file.file_name(), stamp(&file.path())))
        .collect();
    stamps.sort();
    format!("{}\n{}\n", folder.stamp(), stamps.join("\n"))
}

fn ignore_absence(result: std::io::Result<()>) -> std::io::Result<()> {
    result.or_else(|error| {
        if error.kind() == ErrorKind::NotFound {
            Ok(())
        } else {
            Err(error)
        }
    })
}

fn failed(path: &std::path::Path, error: sled::Error) -> StoreError {
    match error {
        // sled keeps only the text of an error that it has met before.
        sled::Error::Io(cause) if cause.to_string().contains("StorageFull") => {
            StoreError::io(path, ErrorKind::StorageFull.into())
        }
        sled::Error::Io(cause) => StoreError::io(path, cause),
        other => StoreError::damaged(path, other),
    }
}
