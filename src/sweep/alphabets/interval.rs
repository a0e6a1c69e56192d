//! Consecutive integers around 0, from the most central shift outwards.

use std::sync::Arc;

use toml::Value;

use super::generator::{Alphabets, BaseInRing, Generator};
use crate::input::{InputError, interval};
use crate::sweep::keys::{Keys, choice};

const ALL: Shifts = Shifts::MostCentral(usize::MAX);
const WORDS: [(&str, Shifts); 3] = [
    ("all", ALL),
    ("central", Shifts::Central),
    ("from zero", Shifts::FromZero),
];

#[derive(Clone, Copy)]
enum Shifts {
    /// At most this many.
    MostCentral(usize),
    /// The symmetric interval, or the two nearest to symmetric.
    Central,
    /// Only 0, 1, 2, ….
    FromZero,
}

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    let shifts = keys.one("shifts", |value| match value {
        Value::Integer(count @ 1..) => Ok(Shifts::MostCentral(count as usize)),
        value => choice(value, &WORDS),
    })?;
    Ok(Box::new(shifts.unwrap_or(ALL)))
}

impl Generator for Shifts {
    fn alphabets(&self, base: &Arc<BaseInRing>, size: usize) -> Alphabets {
        let ranks = match *self {
            Self::MostCentral(count) => 0..count.min(size),
            Self::Central if size.is_multiple_of(2) => 0..2,
            Self::Central => 0..1,
            // The last two start and end with 0, and the higher comes first.
            Self::FromZero => size - 2..size - 1,
        };
        let degree = base.base.ring().degree();
        Box::new(ranks.map(move |rank| Ok(interval(size, rank, degree))))
    }
}
