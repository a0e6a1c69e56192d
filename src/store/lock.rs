//! The lock that admits one writer to a store. Its file says who that is.

use std::ffi::CStr;
use std::fmt;
use std::fs::{File, TryLockError};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::error::{At, StoreError};
use super::folder::{StoreFolder, open_or_create};

const LOCK_FILE: &str = "lock";
/// sled admits one process, even to read. This lock says which, and a writer holds both.
const TABLES_LOCK_FILE: &str = "results.lock";

/// `status` takes the lock for an instant to see whether it is held, and a killed process keeps it
/// for a moment.
const LONGEST_WAIT: Duration = Duration::from_secs(1);
/// A reader holds the tables only while it copies its matches out of them.
const LONGEST_WAIT_FOR_A_READER: Duration = Duration::from_secs(60);
const RETRY_PAUSE: Duration = Duration::from_millis(2);

/// POSIX allows a host name 255 bytes, and a 0 ends it.
const HOST_NAME_BYTES: usize = 256;

/// The process that may write to a store.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LockOwner {
    task: String,
    process: u32,
    host: String,
}

impl LockOwner {
    /// Who holds the store's lock now. `None` also in the instant before a new owner has said.
    pub fn of(folder: &StoreFolder) -> Option<Self> {
        let file = File::open(folder.file(LOCK_FILE)).ok()?;
        match file.try_lock_shared() {
            Err(TryLockError::WouldBlock) => serde_json::from_reader(file).ok(),
            Ok(()) | Err(TryLockError::Error(_)) => None,
        }
    }
}

impl fmt::Display for LockOwner {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            task,
            process,
            host,
        } = self;
        write!(out, "{task} (process {process} on {host})")
    }
}

/// The right to write. It ends when it is dropped or when the process ends, however that ends.
pub struct Lock {
    pub folder: StoreFolder,
    _files: [File; 2],
}

impl Lock {
    /// Takes the store for writing, and makes it if there is none. Others are told of `task`.
    pub fn take(store: &Path, task: String) -> Result<Self, StoreError> {
        let folder = StoreFolder::open_or_make(store)?;
        let path = folder.file(LOCK_FILE);
        let file = open_or_create(&path)?;
        if !lock_within(&file, LONGEST_WAIT).at(&path)? {
            return Err(in_use(&folder));
        }
        let owner = LockOwner {
            task,
            process: std::process::id(),
            host: host_name(),
        };
        let json = serde_json::to_vec(&owner).expect("text and numbers can be written as JSON");
        file.write_all_at(&json, 0).at(&path)?;
        file.set_len(json.len() as u64).at(&path)?;
        let tables = wait_for_tables(&folder)?;
        folder.initialise()?;
        Ok(Self {
            folder,
            _files: [file, tables],
        })
    }
}

fn wait_for_tables(folder: &StoreFolder) -> Result<File, StoreError> {
    let path = folder.file(TABLES_LOCK_FILE);
    let file = open_or_create(&path)?;
    if lock_within(&file, LONGEST_WAIT_FOR_A_READER).at(&path)? {
        return Ok(file);
    }
    Err(StoreError::InUse {
        path: folder.path().into(),
        owner: "a query".into(),
    })
}

/// The tables are a reader's for as long as this file is open. `None` if they are in use.
pub(super) fn try_lock_tables(folder: &StoreFolder) -> Option<File> {
    let file = File::open(folder.file(TABLES_LOCK_FILE)).ok()?;
    file.try_lock().is_ok().then_some(file)
}

/// Whether the lock could be had within this time.
pub(super) fn lock_within(file: &File, longest_wait: Duration) -> std::io::Result<bool> {
    let start = Instant::now();
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(true),
            Err(TryLockError::Error(cause)) => return Err(cause),
            Err(TryLockError::WouldBlock) if start.elapsed() >= longest_wait => return Ok(false),
            Err(TryLockError::WouldBlock) => std::thread::sleep(RETRY_PAUSE),
        }
    }
}

fn in_use(folder: &StoreFolder) -> StoreError {
    let owner = match LockOwner::of(folder) {
        Some(owner) => owner.to_string(),
        None => "another process".into(),
    };
    let path = folder.path().into();
    StoreError::InUse { path, owner }
}

pub fn host_name() -> String {
    let mut name = [0u8; HOST_NAME_BYTES];
    // SAFETY: the buffer is valid for the length given.
    unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len() - 1) };
    let name = CStr::from_bytes_until_nul(&name).expect("the last byte was left 0");
    name.to_string_lossy().into()
}
