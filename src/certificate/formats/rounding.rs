//! `paradd-rounding/1`: an adder given by a formula, for systems whose machine would be too large.
//!
//! At each position j it estimates how many times the rule R, a polynomial with R(β) = 0, should be
//! subtracted from the input digits w. That multiple is k[j], and the digit written is z[j]:
//!
//! ```text
//! k[j] = floor((offset + Σ weights[i]·w[j−i]) / 2^shift)
//! z[j] = w[j] − Σ rule[i]·k[j−i]
//! ```
//!
//! Within `paradd-adder/2` a formula may have an anticipation t, and k[j] then reads w[j+t−i].

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::format::{Format, read_value};
use crate::algebra::Element;
use crate::certificate::error::{VerifyError, malformed};
use crate::system::{Conversion, DigitId};

/// In a verified formula the digits are integers, and every k fits 62 bits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rounding {
    /// The rewriting rule, from the constant term up.
    pub rule: Vec<i64>,
    /// From the current digit rightwards.
    pub weights: Vec<i64>,
    pub offset: i64,
    pub shift: u32,
}

impl Rounding {
    /// How many digits decide a carry. A carry depends on deg R multiples, and each of those on as
    /// many digits as there are weights.
    pub fn memory(&self) -> usize {
        let degree = self.rule.len() - 1;
        self.weights.len() + degree - 1
    }

    /// The elements f with carry[j] = Σ f[i]·k[j−i]. They are the coefficients of −R(x)/(x − β).
    pub fn carry_factors(&self, conversion: &Conversion) -> Vec<Element> {
        let ring = &conversion.ring;
        let times_base = ring.multiplier(&conversion.base);
        let mut factors = Vec::new();
        let mut factor = ring.zero();
        for &coefficient in self.rule[1..].iter().rev() {
            factor = &times_base.apply(&factor) - &ring.integer(coefficient);
            factors.push(factor.clone());
        }
        factors.reverse();
        factors
    }

    /// The carry that is known after each digit.
    pub fn run(&self, conversion: &Conversion, digits: &[DigitId]) -> Vec<Element> {
        let value = |&digit: &DigitId| {
            let integer = conversion.input[digit].as_integer();
            integer.expect("a verified formula has integer digits")
        };
        let values: Vec<i64> = digits.iter().map(value).collect();
        let factors = self.carry_factors(conversion);
        let mut multiples = Vec::with_capacity(digits.len());
        let mut carries = Vec::with_capacity(digits.len());
        for position in 0..digits.len() {
            multiples.push(self.multiple(&values[..=position]));
            let mut carry = conversion.ring.zero();
            for (&multiple, factor) in multiples.iter().rev().zip(&factors) {
                carry = &carry + &factor.scaled(multiple);
            }
            carries.push(carry);
        }
        carries
    }

    /// k for the last of these digits, which is the most significant.
    fn multiple(&self, digits: &[i64]) -> i64 {
        let mut sum = i128::from(self.offset);
        for (&digit, &weight) in digits.iter().rev().zip(&self.weights) {
            sum += i128::from(digit) * i128::from(weight);
        }
        i64::try_from(sum >> self.shift).expect("the verifier has bounded every k")
    }
}

#[derive(Serialize, Deserialize)]
struct RoundingKeys<Formula> {
    formula: Option<Formula>,
}

impl Format for Rounding {
    const NAME: &str = "paradd-rounding/1";

    fn keys(&self) -> impl Serialize {
        RoundingKeys {
            formula: Some(self),
        }
    }

    fn read(text: &str, _: usize) -> Result<Self, VerifyError> {
        let keys: RoundingKeys<Value> = serde_json::from_str(text).map_err(malformed)?;
        read_value(keys.formula, "formula")
    }
}
