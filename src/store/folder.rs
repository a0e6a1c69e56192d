//! The folder of a store: its format version and its files.

use std::fs::{self, File, OpenOptions};
use std::io::ErrorKind;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::error::{At, EXTENDED_FORMAT, FIRST_FORMAT, StoreError, UnusablePath};
use crate::atomic_file::{ReadableBy, replace_synced};

/// What a store replaces or deletes of its own accord.
const OWN_NAMES: [&str; 5] = ["journal", "certificates", "index", "sweeps", "access.json"];

/// A folder that holds a store of our format, or is about to.
#[derive(Clone, Debug)]
pub struct StoreFolder {
    path: PathBuf,
}

impl StoreFolder {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let folder = Self { path: path.into() };
        if folder.has_format()? {
            Ok(folder)
        } else if path.exists() {
            Err(UnusablePath::NoFormat(folder.path).into())
        } else {
            Err(UnusablePath::NoFolder(folder.path).into())
        }
    }

    /// A store, or a folder in which [`Self::initialise`] can make one.
    pub(super) fn open_or_make(path: &Path) -> Result<Self, StoreError> {
        let folder = Self { path: path.into() };
        if !folder.has_format()? {
            folder.check_unused()?;
            fs::create_dir_all(path).at(path)?;
        }
        Ok(folder)
    }

    /// Makes what is missing of a store. `FORMAT` comes last, so that whoever sees it finds the
    /// rest. Only the owner of the lock may call this.
    pub(super) fn initialise(&self) -> Result<(), StoreError> {
        open_or_create(&self.journal())?;
        open_or_create(&self.certificates())?;
        if self.has_format()? {
            return Ok(());
        }
        self.write_format(FIRST_FORMAT)
    }

    /// Only the owner of the lock may call this.
    pub(super) fn write_format(&self, format: &str) -> Result<(), StoreError> {
        let path = self.file("FORMAT");
        let line = format!("{format}\n");
        replace_synced(&path, line.as_bytes(), ReadableBy::Anyone).at(&path)?;
        let folder = File::open(&self.path).at(&self.path)?;
        folder.sync_all().at(&self.path)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub(super) fn journal(&self) -> PathBuf {
        self.file("journal")
    }

    pub(super) fn certificates(&self) -> PathBuf {
        self.file("certificates")
    }

    /// Whether `path` is a file that the store cannot do without, under whatever name.
    pub fn owns(&self, path: &Path) -> bool {
        let own_files = [self.journal(), self.certificates(), self.file("FORMAT")];
        own_files.iter().any(|own| is_same_file(own, path))
    }

    /// Changes whenever the journal or the certificates do, by whatever hand.
    pub fn stamp(&self) -> String {
        format!("{} {}", stamp(&self.journal()), stamp(&self.certificates()))
    }

    fn has_format(&self) -> Result<bool, StoreError> {
        Ok(self.format()?.is_some())
    }

    /// `None` if the folder is no store yet.
    pub(super) fn format(&self) -> Result<Option<&'static str>, StoreError> {
        let path = self.file("FORMAT");
        let format = match fs::read(&path) {
            Ok(format) => format,
            Err(error) => {
                return match error.kind() {
                    ErrorKind::NotFound | ErrorKind::NotADirectory => Ok(None),
                    _ => Err(error).at(&path),
                };
            }
        };
        for known in [FIRST_FORMAT, EXTENDED_FORMAT] {
            if format.trim_ascii() == known.as_bytes() {
                return Ok(Some(known));
            }
        }
        if !format.starts_with(b"paradd-store/") {
            return Err(UnusablePath::DamagedFormat(path).into());
        }
        let format = String::from_utf8_lossy(format.trim_ascii());
        let other_format = UnusablePath::OtherFormat {
            path: self.path.clone(),
            format: format.escape_debug().to_string(),
        };
        Err(other_format.into())
    }

    /// A store never moves in with files that it would replace.
    fn check_unused(&self) -> Result<(), StoreError> {
        let path = self.path.clone();
        if path.exists() && !path.is_dir() {
            return Err(UnusablePath::IsFile(path).into());
        }
        let is_taken = |name: &&str| {
            fs::metadata(self.file(name)).is_ok_and(|file| file.is_dir() || file.len() > 0)
        };
        let Some(name) = OWN_NAMES.into_iter().find(is_taken) else {
            return Ok(());
        };
        // Another process may have made the store since we looked.
        if self.has_format()? {
            return Ok(());
        }
        Err(UnusablePath::Occupied { path, name }.into())
    }
}

fn is_same_file(left: &Path, right: &Path) -> bool {
    match (fs::metadata(left), fs::metadata(right)) {
        (Ok(left), Ok(right)) => left.dev() == right.dev() && left.ino() == right.ino(),
        _ => false,
    }
}

pub(super) fn open_or_create(path: &Path) -> Result<File, StoreError> {
    OpenOptions::new()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .open(path)
        .at(path)
}

/// A file's length and the time of its last change.
pub(super) fn stamp(path: &Path) -> String {
    match fs::metadata(path) {
        Ok(file) => format!("{}@{}.{}", file.len(), file.mtime(), file.mtime_nsec()),
        Err(_) => "-".into(),
    }
}

/// The files in a folder whose contents a store can do without, or those of them that can be seen.
pub(super) fn visible_files(folder: &Path) -> Vec<fs::DirEntry> {
    match fs::read_dir(folder) {
        Ok(files) => files.filter_map(Result::ok).collect(),
        Err(_) => Vec::new(),
    }
}

/// Replaces a file in one step, with one that only its owner can read.
pub fn write_private(path: &Path, bytes: &[u8]) -> Result<(), StoreError> {
    replace_synced(path, bytes, ReadableBy::Owner).at(path)
}
