//! Addition through a converter with few input digits (Remark 3.1 of Legerský and Svobodová).
//!
//! Call a digit d an increment if A + d lies among the input digits. Then one conversion adds a
//! string of increments to any string over A. If every digit of A is a sum of n increments, an
//! operand splits into n such strings, and n passes add it.

use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::{Element, Packing};
use crate::budget::{Meter, Stop};

/// The search for sums of increments gives up after this many partial sums.
const MAX_PARTIAL_SUMS: usize = 1 << 20;

/// The coordinates of a partial sum may be this many times the alphabet's largest. The bound makes
/// the search finite.
const PARTIAL_SUM_REACH: u32 = 2;

/// Every digit of the alphabet as a shortest sum of increments.
#[derive(Clone, Debug)]
pub struct Passes {
    /// For each partial sum, the increment that was added last.
    last_increment: FxHashMap<Element, Element>,
    count: usize,
}

impl Passes {
    /// Searches breadth first. `None` where the increments do not reach every digit.
    pub fn find(
        alphabet: &[Element],
        input: &[Element],
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let increments = increments(alphabet, input, meter)?;
        let mut passes = Self {
            last_increment: increments.iter().map(|d| (d.clone(), d.clone())).collect(),
            count: 1,
        };
        if passes.reaches(alphabet) {
            return Ok(Some(passes));
        }
        let bound = height(alphabet) * PARTIAL_SUM_REACH;
        let mut newest = increments.clone();
        while !passes.reaches(alphabet) {
            if newest.is_empty() || passes.last_increment.len() > MAX_PARTIAL_SUMS {
                return Ok(None);
            }
            newest = passes.add_a_pass(&newest, &increments, &bound, meter)?;
        }
        Ok(Some(passes))
    }

    fn reaches(&self, alphabet: &[Element]) -> bool {
        let is_reached = |digit| self.last_increment.contains_key(digit);
        alphabet.iter().all(is_reached)
    }

    /// Adds each increment to each of the newest partial sums, and returns the sums that are new.
    fn add_a_pass(
        &mut self,
        newest: &[Element],
        increments: &[Element],
        bound: &BigInt,
        meter: &mut Meter,
    ) -> Result<Vec<Element>, Stop> {
        let mut new_sums = Vec::new();
        for partial_sum in newest {
            meter.tick(20 * increments.len())?;
            for increment in increments {
                let sum = partial_sum + increment;
                let is_new = !self.last_increment.contains_key(&sum);
                if is_new && height(std::slice::from_ref(&sum)) <= *bound {
                    self.last_increment.insert(sum.clone(), increment.clone());
                    new_sums.push(sum);
                }
            }
        }
        self.count += 1;
        Ok(new_sums)
    }

    /// 1 where the input digits include A+A.
    pub fn count(&self) -> usize {
        self.count
    }

    /// At most `count()` increments other than 0, whose sum is this digit of the alphabet.
    pub fn increments_of(&self, digit: &Element) -> Vec<Element> {
        let mut increments = Vec::new();
        let mut rest = digit.clone();
        while !rest.is_zero() {
            let increment = &self.last_increment[&rest];
            increments.push(increment.clone());
            rest = &rest - increment;
        }
        increments
    }
}

/// The largest absolute value of a coordinate.
fn height(elements: &[Element]) -> BigInt {
    let coordinates = elements.iter().flat_map(Element::big);
    coordinates.fold(BigInt::ZERO, |height, c| height.max(c.abs()))
}

/// The digits d for which A + d lies among the input digits.
fn increments(
    alphabet: &[Element],
    input: &[Element],
    meter: &mut Meter,
) -> Result<Vec<Element>, Stop> {
    // There are #A² sums, so those of small digits are looked up as single words.
    let packing = Packing::new(alphabet[0].degree());
    let packed_alphabet: Vec<_> = alphabet.iter().map(|digit| packing.pack(digit)).collect();
    let packed_input: FxHashSet<_> = input.iter().filter_map(|w| packing.pack(w)).collect();
    let input = FxHashSet::from_iter(input);
    let sum_is_input = |first: usize, second: usize| {
        let packed = packed_alphabet[first].zip(packed_alphabet[second]);
        packed.is_some_and(|(x, y)| packed_input.contains(&x.wrapping_add(y)))
            || input.contains(&(&alphabet[first] + &alphabet[second]))
    };

    let mut increments = Vec::new();
    for (place, digit) in alphabet.iter().enumerate() {
        meter.tick(2 * alphabet.len())?;
        if (0..alphabet.len()).all(|other| sum_is_input(other, place)) {
            increments.push(digit.clone());
        }
    }
    Ok(increments)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;

    /// The passes for these multiples of `unit`, and each digit's increments as such multiples.
    fn passes(unit: i64, alphabet: &[i64], input: &[i64]) -> Option<(usize, Vec<Vec<i64>>)> {
        let elements = |multiples: &[i64]| -> Vec<_> {
            multiples
                .iter()
                .map(|n| Element::from_small(&[n * unit]))
                .collect()
        };
        let meter = &mut Budget::default().start();
        let passes = Passes::find(&elements(alphabet), &elements(input), meter).unwrap()?;
        let increments = |digit: &Element| {
            let multiple = |increment: &Element| increment.as_integer().unwrap() / unit;
            passes.increments_of(digit).iter().map(multiple).collect()
        };
        Some((
            passes.count(),
            elements(alphabet).iter().map(increments).collect(),
        ))
    }

    #[test]
    fn each_digit_is_a_shortest_sum_of_increments_however_large_the_digits_are() {
        for unit in [1, 1 << 60] {
            let found = passes(unit, &[0, 1, 2, 3], &[0, 1, 2, 3, 4]);
            let expected = vec![vec![], vec![1], vec![1, 1], vec![1, 1, 1]];
            assert_eq!(found, Some((3, expected)));
            assert_eq!(passes(unit, &[-1, 0, 1], &[-1, 0, 1, 2]), None);
        }
    }
}
