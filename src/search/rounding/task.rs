//! The integers of a conversion by rounding, and the bounds that a formula must keep.

use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use crate::algebra::{Element, Polynomial};
use crate::budget::Stop;
use crate::certificate::Rounding;
use crate::system::Conversion;

/// Only a base with a conjugate very near the unit circle would need more.
const MAX_WEIGHTS: usize = 1 << 14;
/// The finest precision, in bits. It leaves room in 64 bits for weights above 1.
pub const MAX_SHIFT: u32 = 56;

/// A conversion between intervals of integers. The rule's absolute coefficients sum to at most the
/// alphabet's size, so no number here comes near 128 bits.
pub struct IntegerTask {
    pub rule: Vec<i128>,
    pub input: Interval,
    /// The consecutive digits of the alphabet around 0.
    output: Interval,
}

impl IntegerTask {
    /// `None` if the input digits are not small integers, or the alphabet is too small for the
    /// rule.
    pub fn new(rule: &Polynomial, conversion: &Conversion) -> Option<Self> {
        let mut coefficients = Vec::new();
        for coefficient in rule.coefficients() {
            coefficients.push(i128::from(coefficient.to_i32()?));
        }

        let mut input = Interval::ZERO;
        for digit in &conversion.input {
            let digit = i128::from(digit.as_integer()?.to_i32()?);
            input.low = input.low.min(digit);
            input.high = input.high.max(digit);
        }

        let integers = conversion.alphabet.iter().filter_map(Element::as_integer);
        let alphabet: FxHashSet<i128> = integers.map(i128::from).collect();
        let mut output = Interval::ZERO;
        while alphabet.contains(&(output.low - 1)) {
            output.low -= 1;
        }
        while alphabet.contains(&(output.high + 1)) {
            output.high += 1;
        }

        let digits_needed: i128 = coefficients.iter().map(|c| c.abs()).sum();
        (digits_needed <= output.high - output.low + 1).then_some(Self {
            rule: coefficients,
            input,
            output,
        })
    }

    /// The formula that `shortest` gives with the fewest weights, and among those the one with the
    /// least shift. `shortest` is given a shift and the most weights that it may use.
    pub fn best_formula(
        mut shortest: impl FnMut(u32, usize) -> Result<Option<Rounding>, Stop>,
    ) -> Result<Option<Rounding>, Stop> {
        let Some(finest) = shortest(MAX_SHIFT, MAX_WEIGHTS)? else {
            return Ok(None);
        };
        for shift in 1..MAX_SHIFT {
            if let Some(coarser) = shortest(shift, finest.weights.len())? {
                return Ok(Some(coarser));
            }
        }
        Ok(Some(finest))
    }

    /// The bounds on scale·z that rounding down gives, whatever the weights are.
    pub fn rounding_bounds(&self, scale: i128) -> Interval {
        let rounding_error = Interval {
            low: 0,
            high: scale - 1,
        };
        Interval::ZERO.plus_multiples(&self.rule, rounding_error)
    }

    pub fn formula(&self, weights: Vec<i64>, offset: i64, shift: u32) -> Rounding {
        Rounding {
            rule: self.rule.iter().map(|&c| c as i64).collect(),
            weights,
            offset,
            shift,
        }
    }

    /// An offset that moves these bounds on scale·z strictly between the two integers just outside
    /// the alphabet. Of those from 0 to scale − 1, it is the nearest to plain rounding.
    pub fn offset(&self, bounds: Interval, scale: i128) -> Option<i64> {
        // The offset moves the bounds down by offset·R(1), which must lie in this interval.
        let mut least = bounds.high - (self.output.high + 1) * scale + 1;
        let mut most = bounds.low - (self.output.low - 1) * scale - 1;
        let mut rule_at_one: i128 = self.rule.iter().sum();
        if rule_at_one < 0 {
            (least, most) = (-most, -least);
            rule_at_one = -rule_at_one;
        }
        // A rule has no root of modulus 1, so these divisions are safe.
        let first = (-(-least).div_euclid(rule_at_one)).max(0);
        let last = most.div_euclid(rule_at_one).min(scale - 1);
        (first <= last).then(|| (scale / 2).clamp(first, last) as i64)
    }
}

/// The integer nearest to the quotient. Halves are rounded up.
pub fn nearest_quotient(dividend: i128, divisor: i128) -> i128 {
    let doubled = 2 * dividend * divisor.signum();
    (doubled + divisor.abs()).div_euclid(2 * divisor.abs())
}

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    const ZERO: Self = Self { low: 0, high: 0 };

    /// The bounds after adding c·x for each coefficient c, with each x anywhere in `factor`.
    pub fn plus_multiples(mut self, coefficients: &[i128], factor: Self) -> Self {
        for coefficient in coefficients {
            let at_low = coefficient * factor.low;
            let at_high = coefficient * factor.high;
            self.low += at_low.min(at_high);
            self.high += at_low.max(at_high);
        }
        self
    }
}
