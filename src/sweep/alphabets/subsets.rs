//! All subsets of a pool that hold 0, in lexicographic order.

use std::sync::Arc;

use toml::Value;

use super::generator::{Alphabets, BaseInRing, FailedAlphabet, FamilySurvey, Generator};
use crate::algebra::Element;
use crate::input::{InputError, Shape};
use crate::sweep::keys::{Keys, digit_text};

/// Even the subsets of four digits of so large a pool are more than a sweep gets through.
const MAX_NEAREST: i64 = 1000;

enum Pool {
    Typed(String),
    /// So many elements of least β-norm.
    Nearest(usize),
}

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    match keys.one("pool", Pool::read)? {
        Some(pool) => Ok(Box::new(pool)),
        None => Err(keys.missing("pool", "pool = \"0, ±1, ±omega\"")),
    }
}

impl Pool {
    fn read(value: Value) -> Result<Self, InputError> {
        match value {
            Value::Integer(count @ 2..=MAX_NEAREST) => Ok(Self::Nearest(count as usize)),
            Value::Integer(_) => Err(InputError::new(format!(
                "a number of digits must be within the limits 2..{MAX_NEAREST}"
            ))),
            value => Ok(Self::Typed(digit_text("alphabet", value)?)),
        }
    }

    /// `None` if they do not lie in the base's ring.
    fn digits(&self, base: &BaseInRing) -> Result<Option<Vec<Element>>, FailedAlphabet> {
        match *self {
            Self::Typed(ref text) => base.typed_digits(text),
            Self::Nearest(count) => {
                let nearest = base.representatives().nearest(&Shape::default(), count);
                nearest.map(Some).map_err(|error| FailedAlphabet {
                    label: format!("subsets of the {count} smallest digits"),
                    error,
                })
            }
        }
    }
}

impl Generator for Pool {
    fn alphabets(&self, base: &Arc<BaseInRing>, size: usize) -> Alphabets {
        // The survey has reported any failure.
        let Ok(Some(mut pool)) = self.digits(base) else {
            return Box::new(std::iter::empty());
        };
        pool.retain(|digit| !digit.is_zero());
        pool.insert(0, base.base.ring().zero());
        let subsets = subsets_with_first(pool.len(), size);
        Box::new(subsets.map(move |subset| Ok(subset.iter().map(|&k| pool[k].clone()).collect())))
    }

    fn survey(&self, base: &BaseInRing) -> FamilySurvey {
        let mut survey = FamilySurvey::default();
        if let Err(failure) = self.digits(base) {
            survey.failures.push(failure);
        }
        survey
    }
}

/// The subsets of `0..count` that have this size and hold 0, each in rising order.
fn subsets_with_first(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    let first = (size <= count).then(|| (0..size).collect());
    std::iter::successors(first, move |subset: &Vec<usize>| {
        // The last member that has room moves up by one, and those after it follow closely.
        let moved = (1..size).rfind(|&k| subset[k] < count - size + k)?;
        let kept = subset[..moved].iter().copied();
        Some(kept.chain(subset[moved] + 1..).take(size).collect())
    })
}
