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

/// `status` takes the lock for an instant to see whether it is held, and a killed process keeps it
/// for a moment.
const LONGEST_WAIT: Duration = Duration::from_secs(1);
const RETRY_PAUSE: Duration = Duration::from_millis(20);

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
    _file: File,
}

impl Lock {
    /// Takes the store for writing, and makes it if there is none. Others are told of `task`.
    pub fn take(store: &Path, task: String) -> Result<Self, StoreError> {
        let folder = StoreFolder::open_or_make(store)?;
        let path = folder.file(LOCK_FILE);
        let file = open_or_create(&path)?;
        if !lock_soon(&file).at(&path)? {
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
        folder.initialise()?;
        Ok(Self {
            folder,
            _file: file,
        })
    }
}

/// Whether the lock could be had within a short wait.
fn lock_soon(file: &File) -> std::io::Result<bool> {
    let start = Instant::now();
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(true),
            Err(TryLockError::Error(cause)) => return Err(cause),
            Err(TryLockError::WouldBlock) if start.elapsed() >= LONGEST_WAIT => return Ok(false),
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
