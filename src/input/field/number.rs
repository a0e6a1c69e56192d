//! Polynomials with rational coefficients. In a `Field` they stand for algebraic numbers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::algebra::{Element, Polynomial};

/// In lowest terms with a positive denominator, so that equal numbers compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Number {
    numerator: Polynomial,
    denominator: BigInt,
}

impl Number {
    /// The denominator must not be zero.
    pub fn new(numerator: Polynomial, denominator: BigInt) -> Self {
        let mut common = denominator.abs();
        for c in numerator.coefficients() {
            if common.is_one() {
                break;
            }
            // The division first spares the binary gcd a long run on a large coefficient.
            common = (c % &common).gcd(&common);
        }
        if denominator.is_negative() {
            common = -common;
        }
        if common.is_one() {
            return Self {
                numerator,
                denominator,
            };
        }
        Self {
            numerator: numerator.map_coefficients(|c| c / &common),
            denominator: denominator / common,
        }
    }

    pub fn whole(numerator: Polynomial) -> Self {
        Self {
            numerator,
            denominator: BigInt::one(),
        }
    }

    pub fn integer(n: impl Into<BigInt>) -> Self {
        Self::whole(Polynomial::constant(n))
    }

    pub fn rational(ratio: &BigRational) -> Self {
        Self {
            numerator: Polynomial::constant(ratio.numer().clone()),
            denominator: ratio.denom().clone(),
        }
    }

    pub fn variable() -> Self {
        Self::whole(Polynomial::variable())
    }

    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub fn degree(&self) -> usize {
        self.numerator.degree()
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn coefficient(&self, power: usize) -> BigRational {
        BigRational::new(self.numerator.coefficient(power), self.denominator.clone())
    }

    pub fn leading(&self) -> BigRational {
        self.coefficient(self.degree())
    }

    pub fn as_rational(&self) -> Option<BigRational> {
        (self.degree() == 0).then(|| self.coefficient(0))
    }

    /// The polynomial, if its coefficients are integers.
    pub fn as_whole(&self) -> Option<&Polynomial> {
        self.denominator.is_one().then_some(&self.numerator)
    }

    /// The coefficients as coordinates.
    pub fn to_element(&self, degree: usize) -> Element {
        let numerators = (0..degree).map(|power| self.numerator.coefficient(power));
        Element::from_fraction(numerators.collect(), self.denominator.clone())
    }

    /// The rational r with `self = r·other`, if there is one.
    pub fn ratio_to(&self, other: &Self) -> Option<BigRational> {
        if other.is_zero() {
            return None;
        }
        let ratio = self.coefficient(other.degree()) / other.leading();
        (other.scaled(&ratio) == *self).then_some(ratio)
    }

    /// The size of the largest coefficient or of the denominator.
    pub fn bits(&self) -> u64 {
        let sizes = self.numerator.coefficients().iter().map(BigInt::bits);
        sizes.fold(self.denominator.bits(), u64::max)
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.denominator == other.denominator {
            let sum = self.numerator.plus(&other.numerator);
            return Self::new(sum, self.denominator.clone());
        }
        let left = self.numerator.scaled(&other.denominator);
        let right = other.numerator.scaled(&self.denominator);
        Self::new(left.plus(&right), &self.denominator * &other.denominator)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Self {
        Self {
            numerator: self.numerator.negated(),
            denominator: self.denominator.clone(),
        }
    }

    pub fn scaled(&self, factor: &BigRational) -> Self {
        Self::new(
            self.numerator.scaled(factor.numer()),
            &self.denominator * factor.denom(),
        )
    }

    /// The product with a power of the variable.
    pub fn shifted(&self, power: usize) -> Self {
        Self {
            numerator: self.numerator.shifted(power),
            denominator: self.denominator.clone(),
        }
    }
}

impl From<&Element> for Number {
    fn from(element: &Element) -> Self {
        Self::new(Polynomial::new(element.numerators()), element.denominator())
    }
}
