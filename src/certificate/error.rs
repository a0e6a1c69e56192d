//! Why a certificate proves nothing.

use std::fmt::Display;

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

impl VerifyError {
    /// Names the converter that is at fault, counting from 1.
    pub(super) fn in_converter(self, place: usize) -> Self {
        let placed = |cause| format!("converter {}: {cause}", place + 1);
        match self {
            Self::Malformed(cause) => Self::Malformed(placed(cause)),
            Self::Wrong(cause) => Self::Wrong(placed(cause)),
            Self::Unfinished(_) => self,
        }
    }
}

pub(super) fn malformed(cause: impl ToString) -> VerifyError {
    VerifyError::Malformed(cause.to_string())
}

/// Fails with [`VerifyError::Wrong`] unless the condition holds.
#[inline]
pub(super) fn require(condition: bool, otherwise: impl Display) -> Result<(), VerifyError> {
    if condition {
        Ok(())
    } else {
        Err(VerifyError::Wrong(otherwise.to_string()))
    }
}
