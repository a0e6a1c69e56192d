//! Polynomials with rational coefficients. In a `Field` they stand for algebraic numbers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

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
        let shrink = |common: BigInt, c: &BigInt| {
            if common.is_one() {
                common
            } else {
                (c % &common).gcd(&common)
            }
        };
        let common = numerator
            .coefficients()
            .iter()
            .fold(denominator.abs(), shrink)
            * denominator.signum();
        if common.is_one() {
            return Self {
                numerator,
                denominator,
            };
        }
        let numerator = Polynomial::new(
            numerator
                .coefficients()
                .iter()
                .map(|c| c / &common)
                .collect(),
        );
        Self {
            numerator,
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
        Self::whole(Polynomial::new(vec![n.into()]))
    }

    pub fn rational(ratio: &BigRational) -> Self {
        Self {
            numerator: Polynomial::new(vec![ratio.numer().clone()]),
            denominator: ratio.denom().clone(),
        }
    }

    pub fn variable() -> Self {
        Self::integer(1).shifted(1)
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

    pub fn as_rational(&self) -> Option<BigRational> {
        (self.degree() == 0).then(|| self.coefficient(0))
    }

    pub fn as_whole(&self) -> Option<&Polynomial> {
        self.denominator.is_one().then_some(&self.numerator)
    }

    /// The coefficients as coordinates, if they are integers.
    pub fn as_element(&self, degree: usize) -> Option<Element> {
        self.as_whole()
            .map(|f| Element::from_big((0..degree).map(|power| f.coefficient(power)).collect()))
    }

    /// The rational r with `self = r·other`, if there is one.
    pub fn ratio_to(&self, other: &Self) -> Option<BigRational> {
        let ratio = (!other.is_zero())
            .then(|| self.coefficient(other.degree()) / other.coefficient(other.degree()))?;
        (other.scaled(&ratio) == *self).then_some(ratio)
    }

    pub fn bits(&self) -> u64 {
        self.numerator
            .coefficients()
            .iter()
            .map(BigInt::bits)
            .fold(self.denominator.bits(), u64::max)
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.denominator == other.denominator {
            return Self::new(
                self.numerator.plus(&other.numerator),
                self.denominator.clone(),
            );
        }
        let sum = self
            .numerator
            .scaled(&other.denominator)
            .plus(&other.numerator.scaled(&self.denominator));
        Self::new(sum, &self.denominator * &other.denominator)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Self {
        Self {
            numerator: self.numerator.scaled(&BigInt::from(-1)),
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
        let coefficients = std::iter::repeat_n(BigInt::zero(), power)
            .chain(self.numerator.coefficients().to_vec());
        Self {
            numerator: Polynomial::new(coefficients.collect()),
            denominator: self.denominator.clone(),
        }
    }
}

impl From<&Element> for Number {
    fn from(element: &Element) -> Self {
        Self::whole(Polynomial::new(element.big()))
    }
}
