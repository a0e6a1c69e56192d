//! The folder of a store: its format version, its files, and the lock that admits one writer.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::error::{At, StoreError};

const FORMAT: &str = "paradd-store/1";

/// `status` takes the lock for an instant to see whether it is held, and a killed process keeps it for a moment.
const LOCK_PATIENCE: Duration = Duration::from_secs(1);

/// The process that may write to a store.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Holder {
    pub task: String,
    pub process: u32,
    pub host: String,
}

impl Holder {
    pub fn this_process(task: String) -> Self {
        Self {
            task,
            process: std::process::id(),
            host: Self::host_name(),
        }
    }

    pub fn host_name() -> String {
        let mut name = [0u8; 256];
        // SAFETY: the buffer is valid for the length given, and its last byte stays 0.
        unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len() - 1) };
        String::from_utf8_lossy(name.split(|&byte| byte == 0).next().unwrap_or_default()).into()
    }
}

impl std::fmt::Display for Holder {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "{} (process {} on {})",
            self.task, self.process, self.host
        )
    }
}

/// A folder that holds a store of our format.
#[derive(Clone, Debug)]
pub struct Folder {
    path: PathBuf,
}

/// The right to write. It ends with the process, however that ends.
pub struct Lock {
    pub folder: Folder,
    _file: File,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let folder = Self { path: path.into() };
        if folder.is_formatted()? {
            return Ok(folder);
        }
        let why = if path.exists() {
            "it has no file FORMAT"
        } else {
            "there is no such folder"
        };
        Err(StoreError::Unusable(format!(
            "{} is not a store: {why}. `paradd sweep` makes one",
            path.display()
        )))
    }

    /// Takes the store for writing, and makes it if there is none.
    pub fn lock(path: &Path, holder: &Holder) -> Result<Lock, StoreError> {
        // SAFETY: ignoring a signal runs no code. A limit on file size then fails a write, as a full disk does.
        unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
        let folder = Self { path: path.into() };
        if !folder.is_formatted()? {
            folder.check_unused()?;
            fs::create_dir_all(path).at(path)?;
        }
        let lock_path = folder.file("lock");
        let file = open_or_create(&lock_path)?;
        let start = Instant::now();
        while let Err(error) = file.try_lock() {
            match error {
                TryLockError::Error(cause) => return Err(cause).at(&lock_path),
                TryLockError::WouldBlock if start.elapsed() < LOCK_PATIENCE => {
                    std::thread::sleep(LOCK_PATIENCE / 50)
                }
                TryLockError::WouldBlock => {
                    let holder = folder
                        .holder()
                        .map_or_else(|| "another process".into(), |holder| holder.to_string());
                    return Err(StoreError::InUse {
                        path: path.into(),
                        holder,
                    });
                }
            }
        }
        let holder = serde_json::to_vec(holder).unwrap_or_default();
        file.write_all_at(&holder, 0)
            .and_then(|()| file.set_len(holder.len() as u64))
            .at(&lock_path)?;
        for data in [folder.journal(), folder.certificates()] {
            open_or_create(&data)?;
        }
        if !folder.is_formatted()? {
            let format = folder.file("FORMAT");
            replace(&format, format!("{FORMAT}\n").as_bytes(), true).at(&format)?;
            File::open(path)
                .and_then(|folder| folder.sync_all())
                .at(path)?;
        }
        Ok(Lock {
            folder,
            _file: file,
        })
    }

    /// Who holds the lock now.
    pub fn holder(&self) -> Option<Holder> {
        let file = File::open(self.file("lock")).ok()?;
        matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock))
            .then(|| serde_json::from_reader(file).ok())?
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
        let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
        let own = [self.journal(), self.certificates(), self.file("FORMAT")];
        identity(path).is_some_and(|file| own.iter().any(|own| identity(own) == Some(file)))
    }

    /// Changes whenever the journal or the certificates do, by whatever hand.
    pub fn stamp(&self) -> String {
        [self.journal(), self.certificates()]
            .map(|path| stamp(&path))
            .join(" ")
    }

    fn is_formatted(&self) -> Result<bool, StoreError> {
        let path = self.file("FORMAT");
        match fs::read(&path) {
            Ok(format) if format.trim_ascii() == FORMAT.as_bytes() => Ok(true),
            Ok(format) if format.starts_with(b"paradd-store/") => {
                Err(StoreError::Unusable(format!(
                    "the store {} has the format {:.40}, and this version of paradd reads {FORMAT}; use a newer one",
                    self.path.display(),
                    String::from_utf8_lossy(format.trim_ascii())
                        .escape_debug()
                        .to_string()
                )))
            }
            Ok(_) => Err(StoreError::Unusable(format!(
                "{} names no format. If this is a damaged store, write `{FORMAT}` in that file",
                path.display()
            ))),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(false)
            }
            Err(error) => Err(error).at(&path),
        }
    }

    /// A store replaces some files of its own accord, so it never moves in with files of those names.
    fn check_unused(&self) -> Result<(), StoreError> {
        let refuse = |why: String| {
            Err(StoreError::Unusable(format!(
                "{} is not a store: {why}",
                self.path.display()
            )))
        };
        if self.path.exists() && !self.path.is_dir() {
            return refuse("it is a file, and a store is a folder".into());
        }
        let taken = |name: &&str| {
            fs::metadata(self.file(name)).is_ok_and(|file| file.is_dir() || file.len() > 0)
        };
        match ["journal", "certificates", "index", "sweeps", "access.json"]
            .into_iter()
            .find(taken)
        {
            // Another process may have made the store since we looked.
            Some(name) if !self.is_formatted()? => {
                refuse(format!("it has no file FORMAT, but already holds `{name}`"))
            }
            _ => Ok(()),
        }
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
    fs::metadata(path).map_or_else(
        |_| "-".into(),
        |file| format!("{}@{}.{}", file.len(), file.mtime(), file.mtime_nsec()),
    )
}

/// Replaces a file in one step. Only the holder of the lock may call it.
pub(super) fn replace(path: &Path, bytes: &[u8], sync: bool) -> io::Result<()> {
    let staged = path.with_extension("new");
    let mut file = File::create(&staged)?;
    file.write_all(bytes)?;
    if sync {
        file.sync_all()?;
    }
    fs::rename(&staged, path)
}

/// Replaces a file in one step, with one that only its owner can read.
pub fn write_private(path: &Path, bytes: &[u8]) -> Result<(), StoreError> {
    let mut file =
        tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new("."))).at(path)?;
    file.as_file_mut()
        .write_all(bytes)
        .and_then(|()| file.as_file().sync_all())
        .at(path)?;
    file.persist(path)
        .map(drop)
        .map_err(|error| error.error)
        .at(path)
}
