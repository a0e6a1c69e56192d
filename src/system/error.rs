//! Why a base and its digits are not a system.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{key}: {fault}")]
pub struct SystemError {
    /// The key of the system that is at fault, such as `alphabet`.
    pub key: &'static str,
    pub fault: SystemFault,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SystemFault {
    #[error("the digit 0 is missing; for a range of digits, write -3..3")]
    NoZero,
    #[error("the block length must be 1 or more")]
    EmptyBlock,
    #[error("past the limit of {limit} {unit}")]
    PastLimit { limit: usize, unit: &'static str },
}

impl SystemError {
    pub(super) fn new(key: &'static str, fault: SystemFault) -> Self {
        Self { key, fault }
    }

    pub(super) fn past_limit(key: &'static str, limit: usize, unit: &'static str) -> Self {
        Self::new(key, SystemFault::PastLimit { limit, unit })
    }
}
