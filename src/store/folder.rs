//! The folder of a store: its format version and its files.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::error::{At, EXTENDED_FORMAT, FIRST_FORMAT, StoreError, UnusablePath};
use crate::atomic_file::{ReadableBy, replace_synced, resolved};

/// What a store keeps its results and secrets in, and replaces or deletes of its own accord.
const DATA_NAMES: [&str; 12] = [
    "journal",
    "journal.mark",
    "journal.damaged",
    "certificates",
    "index",
    "index.seal",
    "results.sled",
    "results.sled.seal",
    "sweeps",
    "access.json",
    "access.key",
    "slurm-job",
];
/// A folder may hold these before it is a store.
const OTHER_NAMES: [&str; 4] = ["FORMAT", "lock", "results.lock", "slurm.log"];

/// Bits of a file's mode.
const OTHERS_READ: u32 = 0o004;
const OTHERS_ENTER: u32 = 0o001;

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
        self.sync()
    }

    /// Puts the names of its files on disk.
    pub(super) fn sync(&self) -> Result<(), StoreError> {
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

    /// Changes whenever the journal or the certificates do, by whatever hand.
    pub fn stamp(&self) -> String {
        format!("{} {}", stamp(&self.journal()), stamp(&self.certificates()))
    }

    /// Whether anyone on this host may read the results from the folder.
    pub fn is_public(&self) -> bool {
        let allows =
            |path: &Path, bits: u32| fs::metadata(path).is_ok_and(|it| it.mode() & bits == bits);
        let path = resolved(&self.path);
        allows(&self.journal(), OTHERS_READ) && path.ancestors().all(|it| allows(it, OTHERS_ENTER))
    }

    /// The user's id.
    pub fn owner(&self) -> Result<u32, StoreError> {
        Ok(fs::metadata(&self.path).at(&self.path)?.uid())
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
        let Some(name) = DATA_NAMES.into_iter().find(is_taken) else {
            return Ok(());
        };
        // Another process may have made the store since we looked.
        if self.has_format()? {
            return Ok(());
        }
        Err(UnusablePath::Occupied { path, name }.into())
    }
}

/// Whether writing to `path` would replace a file of some store, or put one among a store's own.
pub fn is_part_of_a_store(path: &Path) -> bool {
    let path = resolved(path);
    path.ancestors().any(|part| {
        let is_named = |own: &&str| part.file_name().is_some_and(|name| name == *own);
        DATA_NAMES.iter().chain(&OTHER_NAMES).any(is_named) && part.parent().is_some_and(is_store)
    })
}

/// Also if its format is damaged or unknown to us.
fn is_store(folder: &Path) -> bool {
    folder.join("FORMAT").is_file() && folder.join("journal").is_file()
}

/// A file that is gone has lost all that it held, like one that was emptied.
pub(super) fn open_or_empty(path: &Path) -> Result<File, StoreError> {
    match File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => File::open("/dev/null").at(path),
        other => other.at(path),
    }
}

pub(super) fn ignore_absence(removal: io::Result<()>) -> io::Result<()> {
    match removal {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other,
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

/// A file's length, and the time of its last change by the system's own record, which no program
/// can set.
pub(super) fn stamp(path: &Path) -> String {
    match fs::metadata(path) {
        Ok(file) => format!("{}@{}.{}", file.len(), file.ctime(), file.ctime_nsec()),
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
