//! Multiples of a polynomial in which one coefficient outweighs all the others together.
//!
//! Graeffe's step takes f(x) to the g with g(x²) = f(x)·f(−x), whose roots are the squares of f's.
//! After k steps, g(x^n) with n = 2^k is a multiple of f. If no root has modulus 1, the n-th power
//! of each is huge or tiny. The coefficient that holds the product of the huge ones then outweighs
//! the rest by more with every step. A product of primitive polynomials is primitive, so the
//! multiple is primitive if f is.

use num_bigint::BigInt;
use num_traits::Signed;

use super::polynomial::Polynomial;
use crate::budget::{Meter, Stop};

/// The highest degree of such a multiple. Only a root very near the unit circle needs more.
pub const MAX_RULE_DEGREE: usize = 1 << 13;

pub struct DominantMultiple {
    pub polynomial: Polynomial,
    /// The power of x that has the dominant coefficient.
    pub dominant_power: usize,
}

impl DominantMultiple {
    /// The first multiple of f whose dominant coefficient is over `2^bits` times the sum of the
    /// others.
    pub fn of(f: &Polynomial, bits: u32, meter: &mut Meter) -> Result<Self, Stop> {
        let mut of_powers = f.clone();
        let mut exponent = 1;
        while f.degree() * exponent <= MAX_RULE_DEGREE {
            let sizes: Vec<BigInt> = of_powers.coefficients().iter().map(Signed::abs).collect();
            let largest = (0..sizes.len()).max_by_key(|&power| &sizes[power]);
            let largest = largest.expect("the polynomial is not 0");
            let others = sizes.iter().sum::<BigInt>() - &sizes[largest];
            if sizes[largest] > &others << bits {
                return Ok(Self {
                    polynomial: at_power(&of_powers, exponent),
                    dominant_power: largest * exponent,
                });
            }
            let words = sizes.len() * (1 + sizes[largest].bits() as usize / 64);
            meter.tick(words.saturating_mul(words))?;
            of_powers = with_squared_roots(&of_powers);
            exponent *= 2;
        }
        Err(Stop::Size {
            what: "terms in a rule with a dominant coefficient",
            limit: MAX_RULE_DEGREE,
        })
    }
}

fn with_squared_roots(f: &Polynomial) -> Polynomial {
    let even = f.times(&f.at_multiple(&BigInt::from(-1)));
    Polynomial::new(even.coefficients().iter().step_by(2).cloned().collect())
}

/// f(x^exponent).
fn at_power(f: &Polynomial, exponent: usize) -> Polynomial {
    let mut coefficients = vec![BigInt::ZERO; f.degree() * exponent + 1];
    for (power, coefficient) in f.coefficients().iter().enumerate() {
        coefficients[power * exponent] = coefficient.clone();
    }
    Polynomial::new(coefficients)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;

    fn multiple(coefficients: &[i64], bits: u32) -> Result<DominantMultiple, Stop> {
        let f = Polynomial::from_integers(coefficients);
        DominantMultiple::of(&f, bits, &mut Budget::default().start())
    }

    #[test]
    fn the_golden_ratio_gets_a_lucas_number_as_its_dominant_coefficient() {
        let found = multiple(&[-1, -1, 1], 1).unwrap();
        let expected = Polynomial::from_integers(&[1, 0, 0, 0, -7, 0, 0, 0, 1]);
        assert_eq!(found.polynomial, expected);
        assert_eq!(found.dominant_power, 4);
    }

    #[test]
    fn a_root_on_the_unit_circle_ends_at_the_limit() {
        let salem = multiple(&[1, -1, -1, -1, 1], 1);
        assert!(matches!(salem, Err(Stop::Size { .. })));
    }
}
