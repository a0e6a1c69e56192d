//! The set of all sums of two sets of elements.
//!
//! Most sums are repeats. So a small element is packed into one word, as the value of its
//! coordinates in base 2^bits, and a repeat is seen at the cost of one addition. Coordinates are
//! below a quarter of that base in size, so those of a sum are below a half. Such a numeral is
//! unique, and therefore equal words mean equal sums. Fractions are first put over one
//! denominator, so that their numerators can be packed.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use rustc_hash::FxHashSet;

use super::element::Element;
use crate::budget::{Meter, Stop};

/// A lone coordinate cannot have all 64 bits, since shifting a word that far overflows.
const MAX_BITS_PER_COORDINATE: usize = 62;
/// A sum of packed elements is one step. Others are built and hashed whole.
const STEPS_PER_UNPACKED_SUM: usize = 20;

/// Gives each coordinate an equal share of 64 bits.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    bits: u32,
}

impl Packing {
    pub fn new(degree: usize) -> Self {
        let share = u64::BITS as usize / degree;
        Self {
            bits: share.min(MAX_BITS_PER_COORDINATE) as u32,
        }
    }

    /// The word for x, if x is so small that the wrapping sum of two words identifies the sum of
    /// their elements.
    #[inline]
    pub fn pack(self, x: &Element) -> Option<u64> {
        let bound = (1u64 << self.bits) / 4;
        let mut word = 0u64;
        for &coordinate in x.small()? {
            if coordinate.unsigned_abs() >= bound {
                return None;
            }
            word = (word << self.bits).wrapping_add(coordinate as u64);
        }
        Some(word)
    }
}

/// The set {x + y}, sorted. `what` names its members in the error where there are more than
/// `limit`.
pub fn sums(
    left: &[Element],
    right: &[Element],
    (what, limit): (&'static str, usize),
    meter: &mut Meter,
) -> Result<Vec<Element>, Stop> {
    let Some(denominator) = small_denominator(left.iter().chain(right)) else {
        return distinct_sums(left, right, (what, limit), meter);
    };
    let numerators = |set: &[Element]| set.iter().map(|x| x.times(&denominator)).collect();
    let (left, right): (Vec<_>, Vec<_>) = (numerators(left), numerators(right));
    let sums = distinct_sums(&left, &right, (what, limit), meter)?;
    Ok(sums.iter().map(|sum| sum.divided(&denominator)).collect())
}

/// The common denominator, if there are fractions and it is so small that numerators may be packed.
fn small_denominator<'a>(elements: impl Iterator<Item = &'a Element>) -> Option<BigInt> {
    let mut common = None;
    for fraction in elements.filter(|x| !x.is_whole()) {
        let so_far = common.unwrap_or_else(BigInt::one);
        let with_this = so_far.lcm(&fraction.denominator());
        if with_this.bits() > MAX_BITS_PER_COORDINATE as u64 {
            return None;
        }
        common = Some(with_this);
    }
    common
}

fn distinct_sums(
    left: &[Element],
    right: &[Element],
    (what, limit): (&'static str, usize),
    meter: &mut Meter,
) -> Result<Vec<Element>, Stop> {
    let Some(first) = left.first() else {
        return Ok(Vec::new());
    };
    let packing = Packing::new(first.degree());
    let right_words: Vec<_> = right.iter().map(|y| packing.pack(y)).collect();
    // For a set with itself, x + y = y + x spares half the pairs.
    let is_one_set = std::ptr::eq(left, right);
    let mut seen_words = FxHashSet::default();
    let mut sums = FxHashSet::default();
    for (index, x) in left.iter().enumerate() {
        let x_word = packing.pack(x);
        let count = if is_one_set { index + 1 } else { right.len() };
        meter.tick(match x_word {
            Some(_) => count,
            None => count * STEPS_PER_UNPACKED_SUM,
        })?;
        for (y, &y_word) in right.iter().zip(&right_words).take(count) {
            let may_be_new = match (x_word, y_word) {
                (Some(x_word), Some(y_word)) => seen_words.insert(x_word.wrapping_add(y_word)),
                _ => true,
            };
            if may_be_new {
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
