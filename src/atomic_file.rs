//! Writing a file whole or not at all: it is filled under a temporary name, and then renamed.
//!
//! Renaming replaces a link of the final name, where writing would follow it.

use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Component, Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

#[derive(Clone, Copy)]
pub enum ReadableBy {
    /// Whoever the umask allows, as for any new file.
    Anyone,
    Owner,
}

/// A file that is being filled. Dropping it removes the file.
pub struct NewFile(NamedTempFile);

/// A file that is whole and closed, and waits for its name. Dropping it removes the file.
pub struct UnnamedFile(TempPath);

impl NewFile {
    /// `folder` is that of the final name, since renaming cannot leave a file system.
    pub fn create_in(folder: &Path, readable_by: ReadableBy) -> io::Result<Self> {
        let mode = match readable_by {
            ReadableBy::Anyone => 0o666,
            ReadableBy::Owner => 0o600,
        };
        let file = tempfile::Builder::new()
            .prefix(".paradd-")
            .permissions(Permissions::from_mode(mode))
            .tempfile_in(folder)?;
        Ok(Self(file))
    }

    /// A new file that holds these bytes.
    pub fn holding(bytes: &[u8], folder: &Path, readable_by: ReadableBy) -> io::Result<Self> {
        let new = Self::create_in(folder, readable_by)?;
        new.file().write_all(bytes)?;
        Ok(new)
    }

    pub fn file(&self) -> &File {
        self.0.as_file()
    }

    /// Does nothing if there is no file at `path`.
    pub fn copy_permissions_of(&self, path: &Path) -> io::Result<()> {
        match path.metadata() {
            Ok(old) => self.file().set_permissions(old.permissions()),
            Err(_) => Ok(()),
        }
    }

    pub fn close(self) -> UnnamedFile {
        UnnamedFile(self.0.into_temp_path())
    }
}

impl UnnamedFile {
    /// Replaces any file at `path` in one step.
    pub fn rename_to(self, path: &Path) -> io::Result<()> {
        self.0.persist(path).map_err(|failure| failure.error)
    }
}

/// The folder that holds `path`, which may be a bare file name.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// The absolute path with every link followed. Its last parts need not exist.
pub fn resolved(path: &Path) -> PathBuf {
    let mut so_far = std::env::current_dir().unwrap_or_default();
    for part in path.components() {
        if part == Component::ParentDir {
            so_far.pop();
        } else {
            so_far.push(part);
            so_far = so_far.canonicalize().unwrap_or(so_far);
        }
    }
    so_far
}

/// Replaces a file in one step. After a power cut it may be empty.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let new = NewFile::holding(bytes, folder_of(path), ReadableBy::Anyone)?;
    new.close().rename_to(path)
}

/// Replaces a file in one step, once the new bytes are on disk.
pub fn replace_synced(path: &Path, bytes: &[u8], readable_by: ReadableBy) -> io::Result<()> {
    let new = NewFile::holding(bytes, folder_of(path), readable_by)?;
    new.file().sync_all()?;
    new.close().rename_to(path)
}
