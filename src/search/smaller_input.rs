//! Fewer input digits, for addition in passes (Remark 3.1 of Legerský and Svobodová).
//!
//! A converter for A + D adds if every digit of A is a sum of members of D, the increments. With
//! fewer input digits there are fewer carries and far fewer windows. The paper leaves the choice of
//! D open. We take the digits by rising norm, and leave out each that is an increment plus a
//! shorter digit.

use rustc_hash::FxHashSet;

use crate::algebra::{Element, sums};
use crate::budget::{Meter, Stop};
use crate::certificate::Passes;
use crate::system::{Conversion, MAX_INPUT_DIGITS};

/// With more increments than this, A + D is nearly A+A.
const MAX_INCREMENTS: usize = 16;

/// A second set of searches is worth its time only if it has at most this share of the digits.
const MAX_PERCENT_OF_INPUT: usize = 90;

/// The conversion from A + D for a small D, or `None` if that would save too little.
pub fn for_passes(conversion: &Conversion, meter: &mut Meter) -> Result<Option<Conversion>, Stop> {
    let alphabet = &conversion.alphabet;
    let Some(increments) = choose_increments(conversion, meter)? else {
        return Ok(None);
    };
    let limit = ("input digits", MAX_INPUT_DIGITS);
    let input = sums(alphabet, &increments, limit, meter)?;
    let saves_enough = 100 * input.len() <= MAX_PERCENT_OF_INPUT * conversion.input.len();
    if !saves_enough || Passes::find(alphabet, &[&input], meter)?.is_none() {
        return Ok(None);
    }
    Ok(Some(Conversion {
        input,
        ..conversion.clone()
    }))
}

/// The set D, with 0 first. `None` if there would be too many.
pub fn choose_increments(
    conversion: &Conversion,
    meter: &mut Meter,
) -> Result<Option<Vec<Element>>, Stop> {
    let ring = &conversion.ring;
    let nonzero = conversion.alphabet.iter().filter(|digit| !digit.is_zero());
    let mut by_norm: Vec<_> = nonzero
        .map(|digit| (ring.beta_norm(digit), digit))
        .collect();
    by_norm.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut increments = vec![ring.zero()];
    let mut shorter_digits = FxHashSet::<&Element>::default();
    for (_, digit) in by_norm {
        meter.tick(10 * increments.len())?;
        let leaves_a_shorter_digit = |increment| shorter_digits.contains(&(digit - increment));
        if !increments.iter().any(leaves_a_shorter_digit) {
            increments.push(digit.clone());
        }
        if increments.len() > MAX_INCREMENTS {
            return Ok(None);
        }
        shorter_digits.insert(digit);
    }
    Ok(Some(increments))
}
