//! All subsets of a pool that hold 0, in lexicographic order.

use std::sync::Arc;

use toml::Value;

use super::list::distinct_digits;
use super::{Generator, Ground};
use crate::algebra::Element;
use crate::input::{InputError, Shape};
use crate::sweep::keys::{Keys, Lazy, digit_text};

const MAX_NEAREST: i64 = 1000;

enum Pool {
    Digits(String),
    /// So many elements of least β-norm.
    Nearest(usize),
}

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    let pool = keys.one("pool", |value| match value {
        Value::Integer(count @ 2..=MAX_NEAREST) => Ok(Pool::Nearest(count as usize)),
        Value::Integer(_) => Err(InputError::new(format!(
            "a number of digits must be within the limits 2..{MAX_NEAREST}"
        ))),
        value => digit_text("alphabet", value).map(Pool::Digits),
    })?;
    Ok(Box::new(pool.ok_or_else(|| {
        keys.missing("pool", "pool = \"0, ±1, ±omega\"")
    })?))
}

impl Generator for Pool {
    fn alphabets(&self, ground: &Arc<Ground>, size: usize) -> Lazy<Vec<Element>> {
        let pool = match self {
            Self::Digits(text) => distinct_digits(text, ground),
            Self::Nearest(count) => ground
                .representatives()
                .nearest(&Shape::default(), *count)
                .ok(),
        };
        let mut pool = pool.unwrap_or_default();
        pool.retain(|digit| !digit.is_zero());
        pool.insert(0, ground.base.ring().zero());
        let count = pool.len();
        let subsets = std::iter::successors(
            (size <= count).then(|| (0..size).collect()),
            move |subset: &Vec<usize>| {
                let moved = (1..size).rfind(|&k| subset[k] < count - size + k)?;
                Some(
                    subset[..moved]
                        .iter()
                        .copied()
                        .chain(subset[moved] + 1..)
                        .take(size)
                        .collect(),
                )
            },
        );
        Box::new(subsets.map(move |subset| subset.into_iter().map(|k| pool[k].clone()).collect()))
    }
}
