//! Adders by rounding, for integer digits. This is not in the paper.
//!
//! Take a rule R: an expanding integer polynomial with R(β) = 0. Write ∗ for the product of strings
//! as power series. For any integers k, the string z = w − R ∗ k has the value of the input w.
//!
//! Dividing w by R gives real numbers x with R ∗ x = w. If each k[j] is x[j] rounded, then
//! z = R ∗ (x − k), which lies in an interval as long as the sum of R's absolute coefficients. So
//! that many consecutive digits are enough.
//!
//! Since R is expanding, the series 1/R decays, and its first few terms give x closely enough.
//! Those terms, scaled by 2^shift and rounded, are the formula's weights. The search adds one
//! weight after another until the bounds on z fit the alphabet. `verify/rounding.rs` derives the
//! same bounds.

use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::finding::{Finding, Method};
use super::problem::{Problem, ProblemKind};
use super::technique::{Report, Technique};
use crate::algebra::{Element, Polynomial};
use crate::budget::{Meter, Stop};
use crate::certificate::{Proof, Rounding};
use crate::system::{BaseKind, Conversion};

/// Only a base with a conjugate very near the unit circle would need more.
const MAX_WEIGHTS: usize = 1 << 14;
/// The finest precision, in bits. It leaves room in 64 bits for weights above 1.
const MAX_SHIFT: u32 = 56;

pub struct RoundingSearch {
    rule: Polynomial,
}

impl RoundingSearch {
    pub fn new(rule: Polynomial) -> Self {
        Self { rule }
    }
}

impl Technique for RoundingSearch {
    fn name(&self) -> &'static str {
        "rounding"
    }

    /// The series 1/R decays only for an expanding rule, and a formula reads single digits to its
    /// right.
    fn applies_to(&self, kind: ProblemKind) -> bool {
        kind.base == BaseKind::ExpandingInteger && !kind.is_in_blocks && !kind.has_anticipation
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let Some(task) = IntegerTask::new(&self.rule, &problem.conversion) else {
            return Ok(Report::Exhausted);
        };
        let Some(formula) = task.best_formula(meter)? else {
            return Ok(Report::Exhausted);
        };
        Ok(Report::FoundForReserve {
            finding: Finding::new(Proof::Rounding(formula), Method::Rounding),
            successors: Vec::new(),
        })
    }
}

/// A conversion between intervals of integers. The rule's absolute coefficients sum to at most the
/// alphabet's size, so no number here comes near 128 bits.
struct IntegerTask {
    rule: Vec<i128>,
    input: Interval,
    /// The consecutive digits of the alphabet around 0.
    output: Interval,
}

impl IntegerTask {
    /// `None` if the input digits are not small integers, or the alphabet is too small for the
    /// rule.
    fn new(rule: &Polynomial, conversion: &Conversion) -> Option<Self> {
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

    /// The formula with the fewest weights, and among those the one with the least shift.
    fn best_formula(&self, meter: &mut Meter) -> Result<Option<Rounding>, Stop> {
        let Some(finest) = self.shortest_formula(MAX_SHIFT, MAX_WEIGHTS, meter)? else {
            return Ok(None);
        };
        for shift in 1..MAX_SHIFT {
            if let Some(coarser) = self.shortest_formula(shift, finest.weights.len(), meter)? {
                return Ok(Some(coarser));
            }
        }
        Ok(Some(finest))
    }

    /// Divides the scale 2^shift by the rule, one term at a time. The quotient's terms are the
    /// weights, and what each leaves over widens the bounds on scale·z.
    fn shortest_formula(
        &self,
        shift: u32,
        max_weights: usize,
        meter: &mut Meter,
    ) -> Result<Option<Rounding>, Stop> {
        let scale = 1_i128 << shift;
        let rounding_error = Interval {
            low: 0,
            high: scale - 1,
        };
        // The part of the bounds that no later weight can shrink.
        let mut fixed = Interval::ZERO.plus_multiples(&self.rule, rounding_error);
        let mut remainder = vec![0; self.rule.len()];
        remainder[0] = scale;
        let mut weights = Vec::new();
        while weights.len() < max_weights {
            meter.tick(40 + 10 * self.rule.len())?;
            let weight = nearest_quotient(remainder[0], self.rule[0]);
            let Some(small_weight) = weight.to_i64() else {
                break;
            };
            weights.push(small_weight);
            for (term, coefficient) in remainder.iter_mut().zip(&self.rule) {
                *term -= weight * coefficient;
            }
            let left_over = remainder.remove(0);
            remainder.push(0);
            fixed = fixed.plus_multiples(&[left_over], self.input);

            let bounds = fixed.plus_multiples(&remainder, self.input);
            if let Some(offset) = self.offset(bounds, scale) {
                return Ok(Some(Rounding {
                    rule: self.rule.iter().map(|&c| c as i64).collect(),
                    weights,
                    offset,
                    shift,
                }));
            }
            let division_has_ended = remainder.iter().all(|&term| term == 0);
            if division_has_ended || self.offset(fixed, scale).is_none() {
                break;
            }
        }
        Ok(None)
    }

    /// An offset that moves these bounds on scale·z strictly between the two integers just outside
    /// the alphabet. Of those from 0 to scale − 1, it is the nearest to plain rounding.
    fn offset(&self, bounds: Interval, scale: i128) -> Option<i64> {
        // The offset moves the bounds down by offset·R(1), which must lie in this interval.
        let mut least = bounds.high - (self.output.high + 1) * scale + 1;
        let mut most = bounds.low - (self.output.low - 1) * scale - 1;
        let mut rule_at_one: i128 = self.rule.iter().sum();
        if rule_at_one < 0 {
            (least, most) = (-most, -least);
            rule_at_one = -rule_at_one;
        }
        // An expanding rule does not have the root 1, so these divisions are safe.
        let first = (-(-least).div_euclid(rule_at_one)).max(0);
        let last = most.div_euclid(rule_at_one).min(scale - 1);
        (first <= last).then(|| (scale / 2).clamp(first, last) as i64)
    }
}

/// The integer nearest to the quotient. Halves are rounded up.
fn nearest_quotient(dividend: i128, divisor: i128) -> i128 {
    let doubled = 2 * dividend * divisor.signum();
    (doubled + divisor.abs()).div_euclid(2 * divisor.abs())
}

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy)]
struct Interval {
    low: i128,
    high: i128,
}

impl Interval {
    const ZERO: Self = Self { low: 0, high: 0 };

    /// The bounds after adding c·x for each coefficient c, with each x anywhere in `factor`.
    fn plus_multiples(mut self, coefficients: &[i128], factor: Self) -> Self {
        for coefficient in coefficients {
            let at_low = coefficient * factor.low;
            let at_high = coefficient * factor.high;
            self.low += at_low.min(at_high);
            self.high += at_low.max(at_high);
        }
        self
    }
}
