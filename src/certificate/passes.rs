//! Addition through converters with few input digits (Remark 3.1 of Legerský and Svobodová).
//!
//! Call a digit d an increment of a converter if A + d lies among its input digits. A pass adds 0
//! wherever it adds nothing else, so 0 must be one of them. Then one conversion adds a string of
//! increments to any string over A. If every digit of A is a sum of increments, an operand splits
//! into such strings, and one pass adds each.

use std::cmp::Reverse;
use std::iter::{from_fn, repeat_n};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::slowness;
use crate::algebra::{Element, Packing};
use crate::budget::{Meter, Stop};

/// The search for sums of increments gives up after this many partial sums.
const MAX_PARTIAL_SUMS: usize = 1 << 20;

/// A small partial sum with its increment, in a hash table.
const BYTES_PER_PARTIAL_SUM: usize = 160;

/// The coordinates of a partial sum may be this many times the alphabet's largest. The bound makes
/// the search finite.
const PARTIAL_SUM_REACH: u32 = 2;

/// Every digit of the alphabet as a shortest sum of increments.
#[derive(Clone, Debug)]
pub struct Passes {
    /// For each partial sum, the increment that was added last.
    last_increment: FxHashMap<Element, Increment>,
    /// For each pass, the converter that runs it. Those of one converter stand together.
    converters: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Increment {
    digit: Element,
    converter: usize,
}

impl Passes {
    /// Takes the input digits of each converter. `None` where the increments do not reach every
    /// digit.
    pub fn find(
        alphabet: &[Element],
        inputs: &[&[Element]],
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let increments = all_increments(alphabet, inputs, meter)?;
        let Some(mut passes) = Self::shortest_sums(alphabet, &increments, meter)? else {
            return Ok(None);
        };
        let adds_at_once = inputs.len() == 1 && increments.len() == alphabet.len();
        if !adds_at_once {
            passes.assign_converters(alphabet, inputs.len(), meter)?;
        }
        Ok(Some(passes))
    }

    /// Whether `find` succeeds for one converter. This does not count the passes.
    pub fn exist(alphabet: &[Element], input: &[Element], meter: &mut Meter) -> Result<bool, Stop> {
        let increments = all_increments(alphabet, &[input], meter)?;
        Ok(Self::shortest_sums(alphabet, &increments, meter)?.is_some())
    }

    /// Searches breadth first. The result has one pass, until converters are assigned.
    fn shortest_sums(
        alphabet: &[Element],
        increments: &[Increment],
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let Some(first) = increments.first() else {
            return Ok(None);
        };
        let as_a_sum = |increment: &Increment| (increment.digit.clone(), increment.clone());
        let mut passes = Self {
            last_increment: increments.iter().rev().map(as_a_sum).collect(),
            converters: vec![first.converter],
        };
        if passes.reaches(alphabet) {
            return Ok(Some(passes));
        }
        let heights = alphabet.iter().map(height);
        let bound = heights.max().unwrap_or_default() * BigInt::from(PARTIAL_SUM_REACH);
        let steps_per_sum = 20 * slowness(alphabet);
        let mut newest: Vec<_> = increments.iter().map(|it| it.digit.clone()).collect();
        while !passes.reaches(alphabet) {
            if newest.is_empty() || passes.last_increment.len() > MAX_PARTIAL_SUMS {
                return Ok(None);
            }
            newest = passes.add_an_increment(&newest, increments, &bound, steps_per_sum, meter)?;
            // A search also looks for passes, and its turns must not depend on this count.
            meter.uncounted(|meter| meter.reserve(BYTES_PER_PARTIAL_SUM * newest.len()))?;
        }
        Ok(Some(passes))
    }

    fn reaches(&self, alphabet: &[Element]) -> bool {
        let is_reached = |digit| self.last_increment.contains_key(digit);
        alphabet.iter().all(is_reached)
    }

    /// Adds each increment to each of the newest partial sums, and returns the sums that are new.
    fn add_an_increment(
        &mut self,
        newest: &[Element],
        increments: &[Increment],
        bound: &BigRational,
        steps_per_sum: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Element>, Stop> {
        let mut new_sums = Vec::new();
        for partial_sum in newest {
            if self.last_increment.len() > MAX_PARTIAL_SUMS {
                break;
            }
            meter.tick(steps_per_sum * increments.len())?;
            for increment in increments {
                let sum = partial_sum + &increment.digit;
                if !self.last_increment.contains_key(&sum) && height(&sum) <= *bound {
                    self.last_increment.insert(sum.clone(), increment.clone());
                    new_sums.push(sum);
                }
            }
        }
        Ok(new_sums)
    }

    /// Each converter runs as many passes as the digit that needs it most.
    fn assign_converters(
        &mut self,
        alphabet: &[Element],
        converter_count: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut most = vec![0; converter_count];
        most[self.converters[0]] = 1;
        let steps_per_summand = 10 * slowness(alphabet);
        for digit in alphabet {
            let mut needed = vec![0; converter_count];
            for increment in self.summands(digit) {
                meter.tick(steps_per_summand)?;
                let converter = increment.converter;
                needed[converter] += 1;
                most[converter] = most[converter].max(needed[converter]);
            }
        }
        let runs = most.into_iter().enumerate();
        let passes = runs.flat_map(|(converter, count)| repeat_n(converter, count));
        self.converters = passes.collect();
        Ok(())
    }

    /// The increments other than 0 whose sum is this digit of the alphabet.
    fn summands(&self, digit: &Element) -> impl Iterator<Item = &Increment> {
        let mut rest = digit.clone();
        from_fn(move || {
            let increment = (!rest.is_zero()).then(|| &self.last_increment[&rest])?;
            rest = &rest - &increment.digit;
            Some(increment)
        })
    }

    /// 1 where a converter's input digits include A+A.
    pub fn count(&self) -> usize {
        self.converters.len()
    }

    /// For each pass, the converter that runs it.
    pub fn converters(&self) -> &[usize] {
        &self.converters
    }

    /// For each pass, the increment that it adds for this digit of the alphabet.
    pub fn increments_of(&self, digit: &Element) -> Vec<Element> {
        let mut increments = vec![digit.scaled(0); self.count()];
        let mut next_passes = FxHashMap::default();
        for Increment { digit, converter } in self.summands(digit) {
            let first_pass = || self.converters.partition_point(|other| other < converter);
            let pass = next_passes.entry(converter).or_insert_with(first_pass);
            increments[*pass] = digit.clone();
            *pass += 1;
        }
        increments
    }
}

/// The largest absolute value of a coordinate.
fn height(element: &Element) -> BigRational {
    let sizes = element.numerators().into_iter().map(|c| c.abs());
    BigRational::new_raw(sizes.max().unwrap_or_default(), element.denominator())
}

/// Those of the converter with the most come first, so that one which adds at once does so. An
/// increment of several converters goes to the first of them.
fn all_increments(
    alphabet: &[Element],
    inputs: &[&[Element]],
    meter: &mut Meter,
) -> Result<Vec<Increment>, Stop> {
    let mut lists = Vec::new();
    for (converter, input) in inputs.iter().enumerate() {
        let digits = increments(alphabet, input, meter)?;
        if digits.iter().any(Element::is_zero) {
            let increment = |digit| Increment { digit, converter };
            lists.push(Vec::from_iter(digits.into_iter().map(increment)));
        }
    }
    lists.sort_by_key(|list| Reverse(list.len()));
    let mut seen = FxHashSet::default();
    let is_new = |increment: &Increment| seen.insert(increment.digit.clone());
    Ok(lists.into_iter().flatten().filter(is_new).collect())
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

    let steps_per_sum = 2 * slowness(alphabet);
    let mut increments = Vec::new();
    for (place, digit) in alphabet.iter().enumerate() {
        meter.tick(steps_per_sum * alphabet.len())?;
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
        let passes = Passes::find(&elements(alphabet), &[&elements(input)], meter).unwrap()?;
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
            let expected = vec![vec![0, 0, 0], vec![1, 0, 0], vec![1, 1, 0], vec![1, 1, 1]];
            assert_eq!(found, Some((3, expected)));
            assert_eq!(passes(unit, &[-1, 0, 1], &[-1, 0, 1, 2]), None);
        }
    }

    fn converters_of_passes(inputs: [&[i64]; 2]) -> Option<Vec<usize>> {
        let integers = |list: &[i64]| Vec::from_iter(list.iter().map(|&n| Element::integer(n, 1)));
        let [first, second] = inputs.map(integers);
        let meter = &mut Budget::default().start();
        let passes = Passes::find(&integers(&[-1, 0, 1, 2]), &[&first, &second], meter);
        Some(passes.unwrap()?.converters)
    }

    #[test]
    fn each_converter_runs_as_often_as_some_digit_needs_it() {
        let up = &[-1, 0, 1, 2, 3];
        let down = &[-2, -1, 0, 1, 2];
        assert_eq!(converters_of_passes([up, down]), Some(vec![0, 0, 1]));
        let all_sums = &[-2, -1, 0, 1, 2, 3, 4];
        assert_eq!(converters_of_passes([up, all_sums]), Some(vec![1]));
    }

    #[test]
    fn a_converter_that_cannot_add_zero_runs_no_pass() {
        assert_eq!(converters_of_passes([&[0, 1, 2, 3], &[-2, -1, 0, 1]]), None);
    }
}
