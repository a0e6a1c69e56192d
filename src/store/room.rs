//! Whether a reader may let sled write to a store, as opening it does.

use std::ffi::CString;
use std::mem::MaybeUninit;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

/// sled does not survive a failed write, so a reader leaves it alone on a disk that is nearly full.
const LEAST_FREE_BYTES: u64 = 32 << 20;
const OWNER_WRITES: u32 = 0o200;

/// The folder must be the user's own, since another user's files in it would hinder its owner.
pub fn is_safe_to_write(folder: &Path) -> bool {
    // SAFETY: the call has no conditions.
    let user = unsafe { libc::geteuid() };
    let is_ours = |it: std::fs::Metadata| it.uid() == user && it.mode() & OWNER_WRITES != 0;
    folder.metadata().is_ok_and(is_ours)
        && writable_bytes(folder) >= Some(LEAST_FREE_BYTES)
        && !has_file_size_limit()
}

/// `None` if the file system is read-only.
fn writable_bytes(folder: &Path) -> Option<u64> {
    let path = CString::new(folder.as_os_str().as_encoded_bytes()).ok()?;
    let mut disk = MaybeUninit::<libc::statvfs>::uninit();
    // SAFETY: both pointers are valid, and the call fills the struct if it succeeds.
    let disk = unsafe {
        (libc::statvfs(path.as_ptr(), disk.as_mut_ptr()) == 0).then(|| disk.assume_init())?
    };
    let bytes = u128::from(disk.f_bavail) * u128::from(disk.f_frsize);
    (disk.f_flag & libc::ST_RDONLY == 0).then(|| u64::try_from(bytes).unwrap_or(u64::MAX))
}

fn has_file_size_limit() -> bool {
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: the pointer is to an initialised `rlimit`.
    unsafe { libc::getrlimit(libc::RLIMIT_FSIZE, &mut limit) };
    limit.rlim_cur != libc::RLIM_INFINITY
}
