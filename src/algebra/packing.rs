//! Small elements packed into one word, so that a sum of two costs one addition.

use rustc_hash::FxHashSet;

use super::Element;
use crate::budget::{Meter, Stop};

/// Gives each coordinate an equal share of 64 bits.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    bits: u32,
}

impl Packing {
    pub fn new(degree: usize) -> Self {
        Self {
            bits: (64 / degree.max(1)).min(62) as u32,
        }
    }

    /// The word for x, if x is small enough that the wrapping sum of two words identifies the sum of their elements.
    #[inline]
    pub fn pack(self, x: &Element) -> Option<u64> {
        let bound = (1u64 << self.bits) / 4;
        let append = |word: u64, &c: &i64| {
            (c.unsigned_abs() < bound).then(|| (word << self.bits).wrapping_add(c as u64))
        };
        x.small()?.iter().try_fold(0, append)
    }
}

/// The set {x + y}, sorted. `what` names its members in the error where there are more than `limit`.
pub fn sums(
    left: &[Element],
    right: &[Element],
    (what, limit): (&'static str, usize),
    meter: &mut Meter,
) -> Result<Vec<Element>, Stop> {
    let packing = Packing::new(left.first().map_or(1, Element::degree));
    let words: Vec<_> = right.iter().map(|y| packing.pack(y)).collect();
    let symmetric = std::ptr::eq(left, right);
    let (mut seen, mut sums) = (FxHashSet::default(), FxHashSet::default());
    for (index, x) in left.iter().enumerate() {
        let x_word = packing.pack(x);
        let count = if symmetric { index + 1 } else { right.len() };
        meter.tick(count * if x_word.is_some() { 1 } else { 20 })?;
        for (y, y_word) in right.iter().zip(&words).take(count) {
            if x_word
                .zip(*y_word)
                .is_none_or(|(x, y)| seen.insert(x.wrapping_add(y)))
            {
                sums.insert(x + y);
            }
        }
        if sums.len() > limit {
            return Err(Stop::Size { what, limit });
        }
    }
    let mut sums: Vec<_> = sums.into_iter().collect();
    sums.sort_unstable();
    Ok(sums)
}
