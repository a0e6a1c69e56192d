//! Why a base and its digits are not a system.

use crate::algebra::Element;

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
    #[error("it has modulus 1, and then no alphabet has parallel addition")]
    OnUnitCircle,
    #[error("it has a conjugate of modulus 1, and then no alphabet has parallel addition")]
    ConjugateOnUnitCircle,
    #[error("it has modulus below 1, and a base must have modulus above 1")]
    InsideUnitCircle,
    #[error(
        "telling whether its modulus is above 1 is past the limit on precision; where two roots \
         of a polynomial lie very close, write the base with radicals or in another `ring`"
    )]
    NearUnitCircle,
    /// The base is an algebraic integer, and it or a digit is not whole.
    #[error("{0} is not in Z[omega], which must hold an integral base and its digits")]
    OutsideRing(Element),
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
