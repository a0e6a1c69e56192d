//! Sets of digits: checking them, grouping them into blocks, and spelling them.

use std::fmt::Write;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::error::{SystemError, SystemFault};
use super::limits::{MAX_COORDINATE_BITS, MAX_DIGITS};
use crate::algebra::{Element, Ring, sums};
use crate::budget::{Meter, Stop};
use crate::id::define_id;

define_id! {
    /// A place in a list of digits. In a search, that list is the conversion's input digits.
    DigitId
}

/// Where each digit first stands in the list.
pub fn digit_ids(digits: &[Element]) -> FxHashMap<&Element, DigitId> {
    let places = digits.iter().zip(DigitId::all(digits.len()));
    places.rev().collect()
}

/// The sorted values of all strings of `length` digits.
pub fn blocks(
    ring: &Ring,
    base: &Element,
    alphabet: &[Element],
    length: usize,
    meter: &mut Meter,
) -> Result<Vec<Element>, Stop> {
    let mut blocks = alphabet.to_vec();
    blocks.sort_unstable();
    for _ in 1..length {
        let times_base = ring.multiplier(base);
        let shifted: Vec<_> = blocks.iter().map(|block| times_base.apply(block)).collect();
        blocks = sums(&shifted, alphabet, ("block digits", MAX_DIGITS), meter)?;
    }
    Ok(blocks)
}

/// The digits without repeats, in their first order. They must hold 0, and be within the limits.
pub(super) fn digit_set(
    key: &'static str,
    mut digits: Vec<Element>,
    limit: usize,
) -> Result<Vec<Element>, SystemError> {
    let mut seen = FxHashSet::with_capacity_and_hasher(digits.len(), FxBuildHasher);
    digits.retain(|digit| seen.insert(digit.clone()));
    if digits.len() > limit {
        return Err(SystemError::past_limit(key, limit, "digits"));
    }
    for digit in &digits {
        check_coordinates(key, digit)?;
    }
    if !digits.iter().any(Element::is_zero) {
        return Err(SystemError::new(key, SystemFault::NoZero));
    }
    Ok(digits)
}

pub(super) fn check_coordinates(key: &'static str, element: &Element) -> Result<(), SystemError> {
    if element.small().is_some() {
        return Ok(());
    }
    let limit = MAX_COORDINATE_BITS;
    if element.bits() > limit as u64 {
        return Err(SystemError::past_limit(key, limit, "bits in a coordinate"));
    }
    Ok(())
}

/// Distinct digits in the plain spelling: `a..b` for consecutive integers, and otherwise a list.
pub fn spell_digits(digits: &[Element]) -> String {
    if let Some((low, high)) = as_interval(digits) {
        return format!("{low}..{high}");
    }
    let mut text = String::new();
    for digit in digits {
        let separator = if text.is_empty() { "" } else { ", " };
        write!(text, "{separator}{digit}").expect("a string takes any text");
    }
    text
}

/// The two ends, if the distinct digits are two or more consecutive integers.
pub fn as_interval(digits: &[Element]) -> Option<(i64, i64)> {
    let integers: Option<Vec<i64>> = digits.iter().map(Element::as_integer).collect();
    let integers = integers?;
    let low = *integers.iter().min()?;
    let high = *integers.iter().max()?;
    let has_no_gap = high.abs_diff(low) == integers.len() as u64 - 1;
    (low < high && has_no_gap).then_some((low, high))
}
