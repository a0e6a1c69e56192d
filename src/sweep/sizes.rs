//! Alphabet sizes, absolute or relative to a base's lower bound: `5`, `bound..bound+3` or
//! `1.5*bound..3*bound by 4`.

use toml::Value;

use super::keys::{Keys, text};
use crate::input::{InputError, quoted};
use crate::system::MAX_DIGITS;

/// An alphabet holds 0 and at least one more digit.
const LEAST_SIZE: usize = 2;
/// Taken off before rounding up, so that an error of rounding in 1.1·10 does not make it 12.
const ROUNDING_MARGIN: f64 = 1e-9;

/// factor·bound + offset, rounded up.
#[derive(Clone, Copy)]
struct Size {
    factor: f64,
    offset: i32,
}

#[derive(Clone, Copy)]
struct SizeRange {
    low: Size,
    high: Size,
    step: usize,
}

#[derive(Clone)]
pub struct Sizes(Vec<SizeRange>);

impl Sizes {
    pub fn read(keys: &mut Keys) -> Result<Option<Self>, InputError> {
        Ok(keys.each("size", SizeRange::read)?.map(Self))
    }

    /// From the bound to factor·bound + offset.
    pub fn up_to(factor: f64, offset: i32) -> Self {
        Self(vec![SizeRange {
            low: Size::BOUND,
            high: Size { factor, offset },
            step: 1,
        }])
    }

    /// Those that an alphabet can have.
    pub fn for_bound(&self, bound: usize) -> impl Iterator<Item = usize> {
        let sizes = self.0.iter().flat_map(move |range| range.for_bound(bound));
        sizes.filter(|&size| size >= LEAST_SIZE)
    }
}

impl SizeRange {
    fn read(value: Value) -> Result<Self, InputError> {
        let given = text(value)?;
        let about_text = |predicate: &str| format!("{} {predicate}", quoted(&given));
        let compact = given.to_lowercase().replace([' ', '*'], "");
        let compact = compact.replace('−', "-");
        let (ends, step) = compact.split_once("by").unwrap_or((&compact, "1"));
        let (low, high) = ends.split_once("..").unwrap_or((ends, ends));
        match (Size::parse(low), Size::parse(high), step.parse()) {
            (Some(low), Some(high), _) if low.factor == high.factor && low.offset > high.offset => {
                Err(InputError::new(about_text("is empty")))
            }
            (_, Some(high), _) if high.offset > MAX_DIGITS as i32 => {
                let cause = about_text(&format!("is past the limit of {MAX_DIGITS} digits"));
                Err(InputError::past_limit(cause))
            }
            (Some(low), Some(high), Ok(step @ 1..)) => Ok(Self { low, high, step }),
            _ => Err(InputError::new(about_text(
                "is not a size such as 5, \"3..7\", \"bound..bound+2\" or \"bound..2*bound by 3\"",
            ))),
        }
    }

    fn for_bound(self, bound: usize) -> impl Iterator<Item = usize> {
        let low = self.low.for_bound(bound);
        let high = self.high.for_bound(bound).min(MAX_DIGITS);
        (low..=high).step_by(self.step)
    }
}

impl Size {
    const BOUND: Self = Self {
        factor: 1.0,
        offset: 0,
    };

    /// `5`, `bound`, `1.5bound-1` and the like.
    fn parse(text: &str) -> Option<Self> {
        let Some((factor, offset)) = text.split_once("bound") else {
            let offset = text.parse().ok()?;
            let factor = 0.0;
            return (offset > 0).then_some(Self { factor, offset });
        };
        let mut size = Self::BOUND;
        if !factor.is_empty() {
            size.factor = factor.parse().ok()?;
        }
        if offset.starts_with(['+', '-']) {
            size.offset = offset.parse().ok()?;
        } else if !offset.is_empty() {
            return None;
        }
        let possible_factors = 0.0..MAX_DIGITS as f64;
        possible_factors.contains(&size.factor).then_some(size)
    }

    /// 0 if it would be negative.
    fn for_bound(self, bound: usize) -> usize {
        let exact = self.factor * bound as f64 + f64::from(self.offset);
        (exact - ROUNDING_MARGIN).ceil() as usize
    }
}
