//! Elements of a quadratic field by radicals.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::element::Element;
use super::ring::Ring;

/// Squares of numbers below this are taken out of a root. A larger one that stays inside leaves the
/// value right, so a discriminant of any size needs no factoring.
const TRIAL_DIVISORS: u32 = 1000;

/// A quadratic ring's ω as (−p + factor·√radicand)/2.
pub struct SquareRoot {
    /// A negative one stands for i times the root of its size.
    pub radicand: BigInt,
    p: BigInt,
    factor: BigInt,
}

impl SquareRoot {
    /// `None` unless the ring is quadratic and a domain.
    pub fn of(ring: &Ring) -> Option<Self> {
        let [q, p, _] = ring.polynomial().coefficients() else {
            return None;
        };
        let discriminant: BigInt = p.pow(2) - 4 * q;
        if discriminant.is_zero() {
            return None;
        }
        let (outside, radicand) = split_square(discriminant);
        // The first of the sorted roots has the plus sign.
        let factor = if ring.root_index() == 0 {
            outside
        } else {
            -outside
        };
        let p = p.clone();
        (!radicand.is_one()).then_some(Self {
            radicand,
            p,
            factor,
        })
    }

    /// The same number with its coordinates in 1 and the root.
    pub fn coordinates(&self, x: &Element) -> Element {
        let [constant, linear] = &x.numerators()[..] else {
            unreachable!("the ring is quadratic");
        };
        let numerators = vec![2 * constant - linear * &self.p, linear * &self.factor];
        Element::from_fraction(numerators, 2 * x.denominator())
    }
}

/// (a, b) with n = a²·b.
fn split_square(n: BigInt) -> (BigInt, BigInt) {
    let mut outside = BigInt::one();
    let mut inside = n;
    for divisor in 2..TRIAL_DIVISORS {
        let square = divisor * divisor;
        if inside.abs() < square.into() {
            break;
        }
        while (&inside % square).is_zero() {
            inside /= square;
            outside *= divisor;
        }
    }
    (outside, inside)
}

impl Ring {
    /// The n with ω = n^(1/degree), if ω is the positive root of an integer.
    pub fn radicand_of_omega(&self) -> Option<BigInt> {
        let coefficients = self.polynomial().coefficients();
        let is_binomial = coefficients[1..self.degree()].iter().all(Zero::is_zero);
        let is_positive = self.root().im == 0.0 && self.root().re > 0.0;
        (is_binomial && is_positive).then(|| -&coefficients[0])
    }
}
