//! A sled database in a store, and the seal that vouches for it.
//!
//! sled's recovery is never relied on. A database is used only if its seal shows that it was closed
//! in good order and that none of its files has changed since. The seal also says which journal and
//! certificates it agrees with.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::error::{At, StoreError};
use super::folder::{StoreFolder, ignore_absence, stamp, visible_files};
use super::lock::lock_within;
use crate::atomic_file::replace;

/// It changes with the layout of either database, which is then made anew.
const SEAL_FORMAT: &str = "paradd-seal/1";

/// sled counts pages at their size on disk, and holds several times as much.
const CACHE_BYTES: u64 = 8 << 20;
/// sled puts a page that is past a quarter of this in a file of its own.
const SEGMENT_BYTES: usize = 1 << 20;
/// No result rests on sled's flushes, so they can be rarer than by default.
const FLUSH_EVERY_MS: u64 = 2000;
/// sled's threads keep its files open for a moment after the last handle is dropped.
const LONGEST_WAIT_TO_CLOSE: Duration = Duration::from_secs(5);

#[derive(Clone, Copy)]
pub struct DatabaseKind {
    pub folder_name: &'static str,
}

#[derive(Clone)]
pub struct Database {
    pub sled: sled::Db,
    pub path: PathBuf,
}

impl DatabaseKind {
    fn seal_path(self, folder: &StoreFolder) -> PathBuf {
        folder.file(&format!("{}.seal", self.folder_name))
    }

    /// The stamp of the journal and certificates that the database agrees with. `None` if it cannot
    /// be trusted at all.
    pub fn sealed_for(self, folder: &StoreFolder) -> Option<String> {
        let seal = fs::read_to_string(self.seal_path(folder)).ok()?;
        let store_stamp = seal.lines().nth(1)?;
        (seal == self.seal_text(folder, store_stamp)).then(|| store_stamp.into())
    }

    pub fn is_current(self, folder: &StoreFolder) -> bool {
        self.sealed_for(folder) == Some(folder.stamp())
    }

    fn seal_text(self, folder: &StoreFolder, store_stamp: &str) -> String {
        let path = folder.file(self.folder_name);
        let files = [visible_files(&path), visible_files(&path.join("blobs"))];
        let describe =
            |file: &fs::DirEntry| format!("{:?} {}", file.file_name(), stamp(&file.path()));
        let mut stamps: Vec<String> = files.iter().flatten().map(describe).collect();
        stamps.sort();
        format!("{SEAL_FORMAT}\n{store_stamp}\n{}\n", stamps.join("\n"))
    }

    /// Vouches for a database that has been closed.
    pub fn seal(self, folder: &StoreFolder, store_stamp: &str) -> Result<(), StoreError> {
        if self.sealed_for(folder).as_deref() == Some(store_stamp) {
            return Ok(());
        }
        let path = self.seal_path(folder);
        replace(&path, self.seal_text(folder, store_stamp).as_bytes()).at(&path)
    }

    pub fn break_seal(self, folder: &StoreFolder) -> Result<(), StoreError> {
        let path = self.seal_path(folder);
        ignore_absence(fs::remove_file(&path)).at(&path)
    }

    /// Readers then use the journal, and the next writer makes the database anew.
    pub fn remove(self, folder: &StoreFolder) -> Result<(), StoreError> {
        let path = folder.file(self.folder_name);
        self.break_seal(folder)?;
        ignore_absence(fs::remove_dir_all(&path)).at(&path)
    }

    pub fn open_empty(self, folder: &StoreFolder) -> Result<Database, StoreError> {
        self.remove(folder)?;
        self.open(folder, Some(FLUSH_EVERY_MS))
    }

    pub fn open_to_write(self, folder: &StoreFolder) -> Result<Database, StoreError> {
        self.break_seal(folder)?;
        self.open(folder, Some(FLUSH_EVERY_MS))
    }

    /// sled has no mode for reading, and may write to its files all the same.
    pub fn open_to_read(self, folder: &StoreFolder) -> Result<Database, StoreError> {
        self.open(folder, None)
    }

    fn open(
        self,
        folder: &StoreFolder,
        flush_every_ms: Option<u64>,
    ) -> Result<Database, StoreError> {
        let path = folder.file(self.folder_name);
        let sled = sled::Config::new()
            .path(&path)
            .segment_size(SEGMENT_BYTES)
            .cache_capacity(CACHE_BYTES)
            .flush_every_ms(flush_every_ms)
            .open()
            .at(&path)?;
        Ok(Database { sled, path })
    }
}

impl Database {
    /// Says whether this was the last handle, so that the files will not change any more.
    pub fn close(self) -> Result<bool, StoreError> {
        let Self { sled, path } = self;
        if let Err(error) = sled.flush() {
            // Dropping sled after a failed write can wait for ever.
            std::mem::forget(sled);
            return Err(error).at(&path);
        }
        drop(sled);
        let main_file = File::open(path.join("db")).at(&path)?;
        lock_within(&main_file, LONGEST_WAIT_TO_CLOSE).at(&path)
    }

    pub fn damaged(&self) -> StoreError {
        StoreError::damaged(&self.path, "it holds a value that cannot be read")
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
