//! Checks `paradd-rounding/1` by bounding the written digit.
//!
//! With S = 2^shift, S·k[j] = offset + (weights ∗ w)[j] − e[j] for some e[j] from 0 to S − 1. Hence
//! S·z = (S − rule ∗ weights) ∗ w − offset·R(1) + rule ∗ e, and each term lies in a known interval.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashSet;

use super::{VerifyError, require};
use crate::algebra::{Element, MAX_DEGREE, Polynomial};
use crate::certificate::Rounding;
use crate::system::Conversion;

const MAX_WEIGHTS: usize = 1 << 16;
const MAX_SHIFT_BITS: u32 = 62;

pub fn check(conversion: &Conversion, formula: &Rounding) -> Result<(), VerifyError> {
    let Rounding {
        rule,
        weights,
        offset,
        shift,
    } = formula;
    require(conversion.anticipation == 0, || {
        "a rounding formula has no anticipation".into()
    })?;
    require((2..=MAX_DEGREE + 1).contains(&rule.len()), || {
        format!("the rule needs a degree from 1 to {MAX_DEGREE}")
    })?;
    require((1..=MAX_WEIGHTS).contains(&weights.len()), || {
        format!("there must be from 1 to {MAX_WEIGHTS} weights")
    })?;
    require(*shift <= MAX_SHIFT_BITS, || {
        format!("the shift is past the limit of {MAX_SHIFT_BITS}")
    })?;
    require((0..1 << shift).contains(offset), || {
        "the offset makes a string of zeros carry".into()
    })?;
    let (ring, times_base) = (
        &conversion.ring,
        conversion.ring.multiplier(&conversion.base),
    );
    let at_base = rule.iter().rev().fold(ring.zero(), |value, &c| {
        &times_base.apply(&value) + &ring.integer(c)
    });
    require(at_base.is_zero(), || {
        "the base is not a root of the rule".into()
    })?;

    let digits: Option<Vec<i32>> = conversion
        .input
        .iter()
        .map(|digit| digit.as_integer()?.to_i32())
        .collect();
    let digits = digits
        .ok_or_else(|| VerifyError::Wrong("the input digits must be integers of 32 bits".into()))?;
    let extreme = |digit: Option<&i32>| BigInt::from(digit.copied().unwrap_or(0));
    let digit_range = (extreme(digits.iter().min()), extreme(digits.iter().max()));
    let (scale, rule, weights) = (
        BigInt::from(1) << shift,
        Polynomial::from_integers(rule),
        Polynomial::from_integers(weights),
    );
    let (least_sum, greatest_sum) = range(&weights, &digit_range);
    require(((greatest_sum - least_sum) >> shift).bits() < 62, || {
        "the rounded values pass 62 bits".into()
    })?;

    let residual = range(
        &Polynomial::new(vec![scale.clone()]).minus(&rule.times(&weights)),
        &digit_range,
    );
    let error = range(&rule, &(0.into(), &scale - 1));
    let centre = -rule.at(1) * offset;
    let least = (residual.0 + error.0 + &centre).div_ceil(&scale);
    let greatest = (residual.1 + error.1 + &centre).div_floor(&scale);
    let alphabet: FxHashSet<_> = conversion
        .alphabet
        .iter()
        .filter_map(Element::as_integer)
        .collect();
    let bounds = least.to_i64().zip(greatest.to_i64());
    require(
        bounds.is_some_and(|(least, greatest)| {
            (least..=greatest).all(|digit| alphabet.contains(&digit))
        }),
        || {
            format!(
                "the written digits are only bounded by {least}..{greatest}, which is not within the alphabet"
            )
        },
    )
}

/// The least and greatest value of Σ c·x over the coefficients c, with each x between the two bounds.
fn range(coefficients: &Polynomial, (low, high): &(BigInt, BigInt)) -> (BigInt, BigInt) {
    let total = |sign: fn(&BigInt) -> bool| {
        coefficients
            .coefficients()
            .iter()
            .filter(|c| sign(c))
            .sum::<BigInt>()
    };
    let (positive, negative) = (total(Signed::is_positive), total(Signed::is_negative));
    (
        &positive * low + &negative * high,
        positive * high + negative * low,
    )
}
