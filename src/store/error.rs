//! What can go wrong with a store.

use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    /// The user named something that is not a store or an export, or one that we cannot read.
    #[error("{0}")]
    Unusable(String),
    #[error("the store {} is in use by {holder}; `paradd status` and `paradd query` work meanwhile", .path.display())]
    InUse { path: PathBuf, holder: String },
    #[error(
        "the disk is full: cannot write {}: {cause}. Every result recorded so far is safe; make room, then run the \
         same command again",
        .path.display()
    )]
    Full { path: PathBuf, cause: io::Error },
    #[error("{} is damaged: {cause}. Run `paradd store rebuild`, then the sweep again", .path.display())]
    Damaged { path: PathBuf, cause: String },
    #[error("{}: {cause}", .path.display())]
    Io { path: PathBuf, cause: io::Error },
}

impl StoreError {
    pub(super) fn damaged(path: &Path, cause: impl ToString) -> Self {
        Self::Damaged {
            path: path.into(),
            cause: cause.to_string(),
        }
    }

    pub(super) fn io(path: &Path, cause: io::Error) -> Self {
        use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
        match cause.kind() {
            StorageFull | QuotaExceeded | FileTooLarge => Self::Full {
                path: path.into(),
                cause,
            },
            _ => Self::Io {
                path: path.into(),
                cause,
            },
        }
    }
}

/// Names the file in an error.
pub(super) trait At<T> {
    fn at(self, path: &Path) -> Result<T, StoreError>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: &Path) -> Result<T, StoreError> {
        self.map_err(|cause| StoreError::io(path, cause))
    }
}
