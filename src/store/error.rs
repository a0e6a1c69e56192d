//! What can go wrong with a store.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// A store has this format for as long as the first release could have written all its results.
pub(super) const FIRST_FORMAT: &str = "paradd-store/1";
/// The same layout, with results for every base and anticipation. The first release refuses it.
pub(super) const EXTENDED_FORMAT: &str = "paradd-store/1.1";
/// The first line of an export.
pub(super) const ARCHIVE_HEADER: &str = r#"{"format":"paradd-export/1"}"#;

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error(transparent)]
    Unusable(#[from] UnusablePath),
    #[error(
        "the store {path} is in use by {owner}; `paradd status` and `paradd query` work meanwhile"
    )]
    InUse { path: PathBuf, owner: String },
    #[error(
        "the disk is full: cannot write {path}: {cause}. Every result recorded so far is safe; \
         make room, then run the same command again"
    )]
    Full { path: PathBuf, cause: io::Error },
    #[error("{path} is damaged: {cause}. Run the sweep again to restore what is lost")]
    Damaged { path: PathBuf, cause: String },
    #[error("{path}: {cause}")]
    Io { path: PathBuf, cause: io::Error },
}

/// The user named something that is not a store or an export, or one that we cannot read.
#[derive(Debug, thiserror::Error)]
pub enum UnusablePath {
    #[error("{0} is not a store: there is no such folder. `paradd sweep` makes one")]
    NoFolder(PathBuf),
    #[error("{0} is not a store: it has no file FORMAT. `paradd sweep` makes one")]
    NoFormat(PathBuf),
    #[error("{0} is not a store: it is a file, and a store is a folder")]
    IsFile(PathBuf),
    #[error("{path} is not a store: it has no file FORMAT, but already holds `{name}`")]
    Occupied { path: PathBuf, name: &'static str },
    #[error(
        "the store {path} has the format {format:.40}, and this version of paradd reads \
         {FIRST_FORMAT} and {EXTENDED_FORMAT}; use a newer one"
    )]
    OtherFormat { path: PathBuf, format: String },
    #[error(
        "{0} names no format. If this is a damaged store, write `{EXTENDED_FORMAT}` in that file"
    )]
    DamagedFormat(PathBuf),
    #[error("{path}: {cause}")]
    CannotOpen { path: PathBuf, cause: io::Error },
    #[error("{0}: not a store, and not an export of one, whose first line is {ARCHIVE_HEADER}")]
    NoArchive(PathBuf),
}

impl StoreError {
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Unusable(_))
    }

    pub(super) fn damaged(path: &Path, cause: impl ToString) -> Self {
        Self::Damaged {
            path: path.into(),
            cause: cause.to_string(),
        }
    }

    pub(super) fn io(path: &Path, cause: io::Error) -> Self {
        let path = path.into();
        match cause.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                Self::Full { path, cause }
            }
            _ => Self::Io { path, cause },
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
