//! The exact value of a digit string.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{Adder, Numeral};
use crate::algebra::{Element, Ring};

/// Values with more bits are not worked out, since reducing and printing them takes quadratic time.
const MAX_VALUE_BITS: u64 = 400_000;

/// An element of Q(ω) in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    numerator: Element,
    denominator: BigInt,
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.numerator.to_string() {
            numerator if self.denominator.is_one() => out.write_str(&numerator),
            numerator if numerator.contains(' ') => {
                write!(out, "({numerator})/{}", self.denominator)
            }
            numerator => write!(out, "{numerator}/{}", self.denominator),
        }
    }
}

impl Adder<'_> {
    /// `None` where the value would be too long to print, or the base has no inverse.
    pub fn value(&self, x: &Numeral) -> Option<Value> {
        let ring = self.ring;
        let (polynomial, cofactor) = ring.multiplier(self.base).characteristic();
        let growth = polynomial
            .coefficients()
            .iter()
            .map(BigInt::bits)
            .max()
            .unwrap_or(1);
        if (x.digits.len() * ring.degree()) as u64 * growth > MAX_VALUE_BITS {
            return None;
        }
        // 1/base is inverse/norm.
        let (inverse, norm) = (cofactor.apply(&ring.integer(1)), -polynomial.coefficient(0));
        let denominator = norm.pow(x.fraction as u32);
        if denominator.is_zero() {
            return None;
        }
        let digits = x
            .digits
            .iter()
            .map(|&digit| self.digits[digit as usize].clone())
            .collect();
        let mut scale = vec![ring.zero(); x.fraction];
        scale.push(ring.integer(1));
        let numerator = ring
            .multiply(
                &evaluate(ring, digits, self.base),
                &evaluate(ring, scale, &inverse),
            )
            .big();
        let common = numerator
            .iter()
            .fold(denominator.abs(), |common, c| common.gcd(c))
            * denominator.signum();
        Some(Value {
            numerator: Element::from_big(numerator.iter().map(|c| c / &common).collect()),
            denominator: denominator / common,
        })
    }
}

/// The sum of digits[j]·base^j. Pairing neighbours keeps the factors of each product equally long.
fn evaluate(ring: &Ring, mut digits: Vec<Element>, base: &Element) -> Element {
    let mut base = base.clone();
    while digits.len() > 1 {
        let times_base = ring.multiplier(&base);
        let join = |pair: &[Element]| {
            pair[1..]
                .iter()
                .fold(pair[0].clone(), |low, high| &low + &times_base.apply(high))
        };
        digits = digits.chunks(2).map(join).collect();
        base = times_base.apply(&base);
    }
    digits.pop().unwrap_or_else(|| ring.zero())
}
