//! How far to its left a position may read.

use std::fmt;

use serde::de::{self, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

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

impl From<usize> for Anticipation {
    fn from(number: usize) -> Self {
        Self::from_number(number)
    }
}

impl From<Anticipation> for usize {
    fn from(anticipation: Anticipation) -> Self {
        anticipation.as_number()
    }
}

/// A number, or the text `any`.
impl Serialize for Anticipation {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::UpTo(positions) => positions.serialize(out),
            Self::Any => out.collect_str(self),
        }
    }
}

impl<'a> Deserialize<'a> for Anticipation {
    fn deserialize<D: Deserializer<'a>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(NumberOrAny)
    }
}

struct NumberOrAny;

impl Visitor<'_> for NumberOrAny {
    type Value = Anticipation;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a whole number of 0 or more, or \"any\"")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Anticipation, E> {
        let positions = number.try_into().map(Anticipation::UpTo);
        positions.map_err(|_| E::invalid_value(Unexpected::Unsigned(number), &self))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Anticipation, E> {
        let positions = number.try_into().map(Anticipation::UpTo);
        positions.map_err(|_| E::invalid_value(Unexpected::Signed(number), &self))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Anticipation, E> {
        if !text.eq_ignore_ascii_case("any") {
            return Err(E::invalid_value(Unexpected::Str(text), &self));
        }
        Ok(Anticipation::Any)
    }
}
