//! Verifies a rounding formula.
//!
//! The formula writes z = w − R ∗ k, where ∗ multiplies strings as power series. That keeps the
//! value if R(β) = 0, and it is finite if zeros give k = 0. It remains to show that z is a digit.
//!
//! With S = 2^shift, rounding down means S·k[j] = offset + (weights ∗ w)[j] − e[j], for some e[j]
//! from 0 to S − 1. Hence
//!
//! ```text
//! S·z = (S − R ∗ weights) ∗ w − offset·R(1) + R ∗ e.
//! ```
//!
//! Each term lies in a known interval, which bounds z. Every integer within the bounds must be a
//! digit of the alphabet. With anticipation t, the weights stand t places further left. Multiplying
//! by x^t undoes that, and turns the S in the first term into S·x^t.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashSet;

use super::rule::over_x_minus_base;
use crate::algebra::{Element, MAX_DEGREE, Polynomial};
use crate::budget::Meter;
use crate::certificate::error::{VerifyError, require};
use crate::certificate::formats::Rounding;
use crate::system::Conversion;

/// With at most this many weights, checking a formula is quick and its sums fit 128 bits.
const MAX_WEIGHTS: usize = 1 << 16;
/// The scale and every k are held in 64 bits, with room to spare for a sign.
const MAX_BITS: u32 = 62;

pub fn check(
    conversion: &Conversion,
    formula: &Rounding,
    delay: usize,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    require(
        conversion.anticipation == 0,
        "a rounding formula has no anticipation",
    )?;
    check_sizes(formula)?;
    require(
        delay <= formula.memory(),
        "the anticipation lies outside the formula",
    )?;
    require(
        (0..1 << formula.shift).contains(&formula.offset),
        "the offset makes a string of zeros carry",
    )?;
    over_x_minus_base(&Polynomial::from_integers(&formula.rule), conversion, meter)?;
    meter.tick(20 * formula.rule.len() * formula.weights.len() + 10 * conversion.alphabet.len())?;

    let input = input_interval(conversion)?;
    let weighted_sum = input.convolved_with(&Polynomial::from_integers(&formula.weights));
    let spread_of_k = (weighted_sum.high - weighted_sum.low) >> formula.shift;
    require(
        spread_of_k.bits() < MAX_BITS.into(),
        format_args!("the rounded values pass {MAX_BITS} bits"),
    )?;

    let written = written_interval(formula, delay, &input);
    require(
        written.is_within(&conversion.alphabet),
        format_args!(
            "the written digits are only bounded by {}..{}, which is not within the alphabet",
            written.low, written.high
        ),
    )?;
    Ok(())
}

fn check_sizes(formula: &Rounding) -> Result<(), VerifyError> {
    require(
        (2..=MAX_DEGREE + 1).contains(&formula.rule.len()),
        format_args!("the rule needs a degree from 1 to {MAX_DEGREE}"),
    )?;
    require(
        (1..=MAX_WEIGHTS).contains(&formula.weights.len()),
        format_args!("there must be from 1 to {MAX_WEIGHTS} weights"),
    )?;
    require(
        formula.shift <= MAX_BITS,
        format_args!("the shift is past the limit of {MAX_BITS}"),
    )?;
    Ok(())
}

/// From the least input digit to the greatest. The digit 0 is among them.
fn input_interval(conversion: &Conversion) -> Result<Interval, VerifyError> {
    let mut low = 0;
    let mut high = 0;
    for digit in &conversion.input {
        let Some(digit) = digit.as_integer().and_then(|integer| integer.to_i32()) else {
            let cause = "the input digits must be integers of 32 bits";
            return Err(VerifyError::Wrong(cause.into()));
        };
        low = low.min(digit);
        high = high.max(digit);
    }
    Ok(Interval {
        low: low.into(),
        high: high.into(),
    })
}

/// The bounds on z, from the three terms of S·z.
fn written_interval(formula: &Rounding, delay: usize, input: &Interval) -> Interval {
    let scale = BigInt::from(1) << formula.shift;
    let rule = Polynomial::from_integers(&formula.rule);
    let weights = Polynomial::from_integers(&formula.weights);
    let residual = Polynomial::constant(scale.clone())
        .shifted(delay)
        .minus(&rule.times(&weights));
    let remainder = Interval {
        low: BigInt::ZERO,
        high: &scale - 1,
    };

    let from_input = input.convolved_with(&residual);
    let from_offset = -rule.at(1) * formula.offset;
    let from_rounding = remainder.convolved_with(&rule);
    Interval {
        low: (from_input.low + &from_offset + from_rounding.low).div_ceil(&scale),
        high: (from_input.high + &from_offset + from_rounding.high).div_floor(&scale),
    }
}

/// The integers from `low` to `high`, both included.
struct Interval {
    low: BigInt,
    high: BigInt,
}

impl Interval {
    /// The bounds on Σ c·x over the coefficients c, with each x anywhere in this interval.
    fn convolved_with(&self, polynomial: &Polynomial) -> Self {
        let coefficients = polynomial.coefficients();
        let positive: BigInt = coefficients.iter().filter(|c| c.is_positive()).sum();
        let negative: BigInt = coefficients.iter().filter(|c| c.is_negative()).sum();
        Self {
            low: &positive * &self.low + &negative * &self.high,
            high: &positive * &self.high + &negative * &self.low,
        }
    }

    fn is_within(&self, digits: &[Element]) -> bool {
        let (Some(low), Some(high)) = (self.low.to_i64(), self.high.to_i64()) else {
            return false;
        };
        let integers: FxHashSet<i64> = digits.iter().filter_map(Element::as_integer).collect();
        (low..=high).all(|integer| integers.contains(&integer))
    }
}
