//! Why a certificate was not exported.

use std::io;

use super::choices::ExportFormat;
use crate::budget::Stop;
use crate::certificate::{AddError, VerifyError};
use crate::input::InputError;

/// Why a certificate was not exported. Only after `Unfinished` and `Io` can the writer hold a part
/// of the output.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// An option was set that belongs to another format.
    #[error("{option} applies only to the format {format}")]
    #[non_exhaustive]
    MisplacedOption {
        /// The name of the field of [`ExportOptions`](crate::ExportOptions).
        option: &'static str,
        /// The format that it belongs to.
        format: ExportFormat,
    },
    /// The value of an option cannot be used.
    #[error("{option}: {cause}")]
    #[non_exhaustive]
    BadOption {
        /// The name of the field of [`ExportOptions`](crate::ExportOptions).
        option: &'static str,
        /// What is wrong with its value.
        cause: InputError,
    },
    /// The certificate is malformed or wrong.
    #[error(transparent)]
    Unverified(VerifyError),
    /// The certificate is right, but this format or picture cannot show it.
    #[error("{0}")]
    Unsuitable(String),
    /// A table would have more rows than the options allow.
    #[error("{size}, and the limit is {limit} rows")]
    #[non_exhaustive]
    TooLarge {
        /// How large the table is, in words.
        size: String,
        /// The value of `max_rows`.
        limit: u64,
    },
    /// The budget ran out, while verifying or while writing.
    #[error("{0}")]
    Unfinished(String),
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<Stop> for ExportError {
    fn from(stop: Stop) -> Self {
        Self::Unfinished(stop.to_string())
    }
}

impl From<VerifyError> for ExportError {
    fn from(error: VerifyError) -> Self {
        match error {
            VerifyError::Unfinished(why) => Self::Unfinished(why),
            VerifyError::Malformed(_) | VerifyError::Wrong(_) => Self::Unverified(error),
        }
    }
}

impl ExportError {
    /// For a format that needs an adder, when none could be built.
    pub(super) fn no_adder(error: AddError) -> Self {
        match error {
            AddError::Unverified(error) => error.into(),
            AddError::NoAdder(why) | AddError::Operand(why) => Self::Unsuitable(why),
        }
    }
}
