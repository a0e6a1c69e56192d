//! A file that is only added to, and synced after each addition.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

use super::error::{At, StoreError};
use super::folder::open_or_create;

pub struct GrowingFile {
    file: File,
    path: PathBuf,
    pub length: u64,
}

impl GrowingFile {
    pub fn open(path: PathBuf) -> Result<Self, StoreError> {
        let file = open_or_create(&path)?;
        let length = file.metadata().at(&path)?.len();
        Ok(Self { file, path, length })
    }

    /// Returns once the bytes are on disk.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), StoreError> {
        if bytes.is_empty() {
            return Ok(());
        }
        self.file.write_all_at(bytes, self.length).at(&self.path)?;
        self.sync()?;
        self.length += bytes.len() as u64;
        Ok(())
    }

    pub fn cut_to(&mut self, length: u64) -> Result<(), StoreError> {
        if length < self.length {
            self.file.set_len(length).at(&self.path)?;
            self.length = length;
        }
        Ok(())
    }

    pub fn sync(&self) -> Result<(), StoreError> {
        self.file.sync_data().at(&self.path)
    }
}
