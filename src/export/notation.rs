//! Ring elements as the formats show them: as sums of terms, or as numbers that stand for them.

use std::fmt::Write;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::algebra::Element;

/// How a format prints a polynomial. No sign stands between a coefficient and the variable.
pub struct Typography {
    pub minus: &'static str,
    /// What follows the variable in a power of 2 or more.
    pub exponent: fn(usize) -> String,
}

impl Typography {
    /// The terms from the highest power down, for coefficients given from the constant term up.
    pub fn spell(&self, coefficients: &[BigInt], variable: &str) -> String {
        let mut text = String::new();
        for (power, coefficient) in coefficients.iter().enumerate().rev() {
            if coefficient.is_zero() {
                continue;
            }
            match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => {}
                (true, true) => text += self.minus,
                (false, false) => text += " + ",
                (false, true) => text.extend([" ", self.minus, " "]),
            }
            let size = coefficient.magnitude();
            if power == 0 || !size.is_one() {
                write!(text, "{size}").expect("a string takes any text");
            }
            if power > 0 {
                text += variable;
            }
            if power > 1 {
                text += &(self.exponent)(power);
            }
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

/// A number for each element, where a format has only integers: 0 for 0, and 1, 2, … for the others
/// in their order.
pub fn serial_numbers(elements: &[Element]) -> Vec<usize> {
    let mut numbers = Vec::with_capacity(elements.len());
    let mut last = 0;
    for element in elements {
        if element.is_zero() {
            numbers.push(0);
        } else {
            last += 1;
            numbers.push(last);
        }
    }
    numbers
}
