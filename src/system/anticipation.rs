//! How far to its left a position may read.

use std::fmt;

/// Stands for `any` where an anticipation is a number, as in [`Description`](crate::Description).
/// It is greater than every other anticipation.
pub const ANY_ANTICIPATION: usize = usize::MAX;

/// The algorithms that a question or a claim is about. They may have any memory.
///
/// An algorithm counts as one with any greater anticipation too. So the greater of two values
/// includes every algorithm that the lesser does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Anticipation {
    UpTo(usize),
    Any,
}

impl Anticipation {
    pub const NONE: Self = Self::UpTo(0);

    pub fn from_number(number: usize) -> Self {
        match number {
            ANY_ANTICIPATION => Self::Any,
            positions => Self::UpTo(positions),
        }
    }

    pub fn as_number(self) -> usize {
        match self {
            Self::UpTo(positions) => positions,
            Self::Any => ANY_ANTICIPATION,
        }
    }
}

impl fmt::Display for Anticipation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UpTo(positions) => positions.fmt(out),
            Self::Any => out.pad("any"),
        }
    }
}
