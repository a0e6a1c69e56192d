//! The exact value of a string of digits.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::adder::Adder;
use super::numeral::Numeral;
use crate::algebra::{Element, Ring};

/// Larger values are not worked out, since reducing and printing them takes quadratic time.
const MAX_VALUE_BITS: u64 = 400_000;

/// An element of Q(ω) in lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    numerator: Element,
    denominator: BigInt,
}

impl Value {
    fn in_lowest_terms(numerator: &Element, denominator: BigInt) -> Self {
        let coordinates = numerator.big();
        let gcd = coordinates.iter().fold(denominator.abs(), |g, c| g.gcd(c));
        let divisor = gcd * denominator.signum();
        Self {
            numerator: Element::from_big(coordinates.iter().map(|c| c / &divisor).collect()),
            denominator: denominator / divisor,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            numerator,
            denominator,
        } = self;
        let terms = numerator.big().iter().filter(|c| !c.is_zero()).count();
        if denominator.is_one() {
            write!(out, "{numerator}")
        } else if terms > 1 {
            write!(out, "({numerator})/{denominator}")
        } else {
            write!(out, "{numerator}/{denominator}")
        }
    }
}

impl Adder<'_> {
    /// `None` where the value would be too long to print, or the base has no inverse.
    pub fn value(&self, x: &Numeral) -> Option<Value> {
        let ring = self.ring;
        let (polynomial, cofactor) = ring.multiplier(self.base).characteristic();
        let bits = polynomial.coefficients().iter().map(BigInt::bits);
        let bits_per_digit = ring.degree() as u64 * bits.fold(1, u64::max);
        if x.digits.len() as u64 * bits_per_digit > MAX_VALUE_BITS {
            return None;
        }

        // 1/base = scaled_inverse/norm.
        let scaled_inverse = cofactor.apply(&ring.integer(1));
        let norm = -polynomial.coefficient(0);
        let denominator = norm.pow(x.fraction as u32);
        if denominator.is_zero() {
            return None;
        }

        let digits = x.digits.iter().map(|&digit| self.digits[digit].clone());
        let without_point = evaluate(ring, digits.collect(), self.base);
        let mut one_and_zeros = vec![ring.zero(); x.fraction];
        one_and_zeros.push(ring.integer(1));
        let power_of_inverse = evaluate(ring, one_and_zeros, &scaled_inverse);
        let numerator = ring.multiply(&without_point, &power_of_inverse);
        Some(Value::in_lowest_terms(&numerator, denominator))
    }
}

/// The sum of digits[j]·base^j. Pairing neighbours keeps the factors of each product equally long.
fn evaluate(ring: &Ring, mut digits: Vec<Element>, base: &Element) -> Element {
    let mut base = base.clone();
    while digits.len() > 1 {
        let times_base = ring.multiplier(&base);
        let join = |pair: &[Element]| match pair.get(1) {
            Some(high) => &pair[0] + &times_base.apply(high),
            None => pair[0].clone(),
        };
        digits = digits.chunks(2).map(join).collect();
        base = times_base.apply(&base);
    }
    digits.pop().unwrap_or_else(|| ring.zero())
}
