//! Noticing that a file was written to while it was being read.

use std::os::unix::fs::MetadataExt;
use std::path::Path;

use crate::input::error::InputError;

pub struct FileWatch<'a> {
    path: &'a Path,
    before: Option<FileState>,
}

#[derive(PartialEq)]
struct FileState {
    inode: u64,
    length: u64,
    /// Unlike the time of modification, no program can set it.
    changed: (i64, i64),
}

impl<'a> FileWatch<'a> {
    pub fn start(path: &'a Path) -> Self {
        let before = FileState::of(path);
        Self { path, before }
    }

    pub fn check_unchanged(&self) -> Result<(), InputError> {
        if FileState::of(self.path) == self.before {
            return Ok(());
        }
        let cause = "the file changed while it was being read; try again once it is complete";
        Err(InputError::new(cause).at(self.path.display()))
    }
}

impl FileState {
    /// `None` for a pipe, which is written to as it is read.
    fn of(path: &Path) -> Option<Self> {
        let file = path.metadata().ok().filter(|file| file.is_file())?;
        Some(Self {
            inode: file.ino(),
            length: file.len(),
            changed: (file.ctime(), file.ctime_nsec()),
        })
    }
}
