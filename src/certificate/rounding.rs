//! An adder given by a formula: estimate the value of the digits to the right, and round it.
//!
//! For input digits w, a rule R with R(β) = 0, and position j:
//!
//! ```text
//! k[j] = floor((offset + Σ weights[i]·w[j−i]) / 2^shift)
//! z[j] = w[j] − Σ rule[i]·k[j−i]
//! ```

use serde::{Deserialize, Serialize};

use crate::algebra::Element;
use crate::system::Conversion;

/// In a verified formula the digits are integers, the anticipation is 0, and every k fits 62 bits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rounding {
    /// The rewriting rule, from the constant term up.
    pub rule: Vec<i64>,
    pub weights: Vec<i64>,
    pub offset: i64,
    pub shift: u32,
}

impl Rounding {
    /// How many digits decide a carry.
    pub fn memory(&self) -> usize {
        (self.weights.len() + self.rule.len()).saturating_sub(2)
    }

    /// k for each position, given the digits from the least significant up.
    pub fn multiples(&self, digits: &[i64]) -> Vec<i64> {
        let multiple = |position: usize| {
            let window = digits[..=position].iter().rev().zip(&self.weights);
            let sum: i128 = window
                .map(|(&digit, &weight)| i128::from(digit) * i128::from(weight))
                .sum();
            ((sum + i128::from(self.offset)) >> self.shift) as i64
        };
        (0..digits.len()).map(multiple).collect()
    }

    /// The elements f with carry[j] = Σ f[i]·k[j−i]: the coefficients of −R(x)/(x − β).
    pub fn carry_factors(&self, conversion: &Conversion) -> Vec<Element> {
        let (ring, times_base) = (
            &conversion.ring,
            conversion.ring.multiplier(&conversion.base),
        );
        let mut factor = ring.zero();
        let lower = |&coefficient: &i64| {
            factor = &times_base.apply(&factor) - &ring.integer(coefficient);
            factor.clone()
        };
        let mut factors: Vec<_> = self.rule.iter().skip(1).rev().map(lower).collect();
        factors.reverse();
        factors
    }

    pub(super) fn carries(&self, conversion: &Conversion, digits: &[u32]) -> Vec<Element> {
        let value = |&digit: &u32| conversion.input[digit as usize].as_integer().unwrap_or(0);
        let multiples = self.multiples(&digits.iter().map(value).collect::<Vec<_>>());
        let factors = self.carry_factors(conversion);
        let carry = |position: usize| {
            let terms = multiples[..=position].iter().rev().zip(&factors);
            terms.fold(conversion.ring.zero(), |sum, (&multiple, factor)| {
                &sum + &factor.scaled(multiple)
            })
        };
        (0..digits.len()).map(carry).collect()
    }
}
