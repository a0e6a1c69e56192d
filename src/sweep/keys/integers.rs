//! Ranges of integers, which may be far too long to hold.

use std::ops::RangeInclusive;
use std::sync::Arc;

use toml::Value;

use super::values::text;
use crate::input::{InputError, quoted};

/// Small enough that the sums and products that the families form fit 64 bits.
const MAX_INTEGER: i64 = 1_000_000_000;

/// A sequence that is made as it is read.
pub type Lazy<T> = Box<dyn Iterator<Item = T> + Send>;

#[derive(Clone)]
pub struct Integers(Arc<[RangeInclusive<i64>]>);

/// One integer, or a range such as `"-3..3"`.
pub fn range(value: Value) -> Result<RangeInclusive<i64>, InputError> {
    let text = text(value)?.replace('−', "-");
    let about_text = |predicate: &str| format!("{} {predicate}", quoted(&text));
    let (low, high) = text.split_once("..").unwrap_or((&text, &text));
    let (Ok(low), Ok(high)) = (low.trim().parse::<i64>(), high.trim().parse::<i64>()) else {
        let cause = about_text("is neither an integer nor a range such as \"-3..3\"");
        return Err(InputError::new(cause));
    };
    if low > high {
        let cause = about_text("is empty; put the lower end first");
        return Err(InputError::new(cause));
    }
    if low < -MAX_INTEGER || high > MAX_INTEGER {
        let cause = about_text(&format!("is past the limit of {MAX_INTEGER}"));
        return Err(InputError::past_limit(cause));
    }
    Ok(low..=high)
}

impl Integers {
    pub(super) fn new(ranges: Vec<RangeInclusive<i64>>) -> Self {
        Self(ranges.into())
    }

    /// Those of size up to `reach`.
    pub fn within(reach: i64) -> Self {
        Self([-reach..=reach].into())
    }

    pub(super) fn are_positive(&self) -> bool {
        self.0.iter().all(|range| *range.start() > 0)
    }

    pub fn contains(&self, n: i64) -> bool {
        self.0.iter().any(|range| range.contains(&n))
    }

    /// In the order given, each once.
    pub fn iter(&self) -> Lazy<i64> {
        let all = self.clone();
        Box::new((0..self.0.len()).flat_map(move |index| all.new_in_range(index)))
    }

    /// The integers of one range that no earlier range has.
    fn new_in_range(&self, index: usize) -> impl Iterator<Item = i64> + use<> {
        let ranges = self.0.clone();
        let is_new = move |n: &i64| !ranges[..index].iter().any(|earlier| earlier.contains(n));
        self.0[index].clone().filter(is_new)
    }

    /// Every way to take one integer from each axis, the last varying fastest.
    pub fn tuples(axes: impl IntoIterator<Item = Self>) -> Lazy<Vec<i64>> {
        let mut tuples: Lazy<Vec<i64>> = Box::new(std::iter::once(Vec::new()));
        for axis in axes {
            tuples = Box::new(tuples.flat_map(move |start| axis.extensions_of(start)));
        }
        tuples
    }

    fn extensions_of(&self, start: Vec<i64>) -> impl Iterator<Item = Vec<i64>> + use<> {
        self.iter().map(move |n| [&start[..], &[n]].concat())
    }
}
