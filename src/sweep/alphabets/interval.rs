//! Consecutive integers around 0, from the most central shift outwards.

use std::sync::Arc;

use toml::Value;

use super::{Generator, Ground};
use crate::algebra::Element;
use crate::input::{InputError, interval};
use crate::sweep::keys::{Keys, Lazy, choice};

#[derive(Clone, Copy)]
enum Shifts {
    /// The so many most central.
    First(usize),
    /// The symmetric interval, or the two nearest to symmetric.
    Central,
    /// Only 0, 1, 2, ….
    FromZero,
}

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    let words = [
        ("all", Shifts::First(usize::MAX)),
        ("central", Shifts::Central),
        ("from zero", Shifts::FromZero),
    ];
    let shifts = keys.one("shifts", |value| match value {
        Value::Integer(count @ 1..) => Ok(Shifts::First(count as usize)),
        value => choice(value, &words),
    })?;
    Ok(Box::new(shifts.unwrap_or(words[0].1)))
}

impl Generator for Shifts {
    fn alphabets(&self, ground: &Arc<Ground>, size: usize) -> Lazy<Vec<Element>> {
        let ranks = match *self {
            Self::First(count) => 0..count.min(size),
            Self::Central => 0..2 - size % 2,
            Self::FromZero => size - 2..size - 1,
        };
        let degree = ground.base.ring().degree();
        Box::new(ranks.map(move |rank| interval(size, rank, degree)))
    }
}
