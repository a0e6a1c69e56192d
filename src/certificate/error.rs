//! Why a certificate proves nothing.

use crate::budget::Stop;

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The text is not a certificate of a known format.
    #[error("malformed: {0}")]
    Malformed(String),
    /// The claim does not follow.
    #[error("{0}")]
    Wrong(String),
    /// The budget ran out, so the certificate is neither accepted nor refuted.
    #[error("not checked to the end: {0}")]
    Unfinished(String),
}

impl From<Stop> for VerifyError {
    fn from(stop: Stop) -> Self {
        Self::Unfinished(stop.to_string())
    }
}

pub(super) fn malformed(cause: impl ToString) -> VerifyError {
    VerifyError::Malformed(cause.to_string())
}

/// Returns [`VerifyError::Wrong`] with this message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::certificate::error::VerifyError::Wrong(format!($($message)+)));
        }
    };
}

pub(super) use require;
