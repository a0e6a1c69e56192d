//! Polynomials over the integers.

use std::fmt::{self, Write};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Coefficients from the constant term up, without leading zeros.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Polynomial(Vec<BigInt>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn from_integers(coefficients: &[i64]) -> Self {
        Self::new(coefficients.iter().map(|&c| c.into()).collect())
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> BigInt {
        self.0.get(power).cloned().unwrap_or_default()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_monic(&self) -> bool {
        self.0.last().is_some_and(One::is_one)
    }

    pub fn leading(&self) -> BigInt {
        self.coefficient(self.degree())
    }

    pub fn at(&self, x: i64) -> BigInt {
        self.0
            .iter()
            .rev()
            .fold(BigInt::zero(), |value, c| value * x + c)
    }

    pub fn derivative(&self) -> Self {
        Self::new(
            self.0
                .iter()
                .enumerate()
                .skip(1)
                .map(|(power, c)| c * power)
                .collect(),
        )
    }

    pub fn scaled(&self, factor: &BigInt) -> Self {
        Self::new(self.0.iter().map(|c| c * factor).collect())
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::new(
            (0..self.0.len().max(other.0.len()))
                .map(|i| self.coefficient(i) + other.coefficient(i))
                .collect(),
        )
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(&BigInt::from(-1)))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::zero(); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] += a * b;
            }
        }
        Self::new(product)
    }

    /// Quotient and remainder for a monic divisor.
    pub fn divide(&self, monic: &Self) -> (Self, Self) {
        let mut rest = self.0.clone();
        let mut quotient = vec![BigInt::zero(); rest.len().saturating_sub(monic.degree())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = rest[shift + monic.degree()].clone();
            for (i, c) in monic.0.iter().enumerate() {
                rest[shift + i] -= c * &quotient[shift];
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// The polynomial divided by the positive common divisor of its coefficients.
    pub fn primitive(&self) -> Self {
        let content = self
            .0
            .iter()
            .fold(BigInt::zero(), |content, c| content.gcd(c));
        Self(self.0.iter().map(|c| c / &content).collect())
    }

    /// A positive multiple of the remainder over the rationals, so that signs survive for Sturm's theorem.
    pub fn signed_remainder(&self, divisor: &Self) -> Self {
        let mut rest = self.clone();
        while !rest.is_zero() && rest.degree() >= divisor.degree() {
            let mut term = vec![BigInt::zero(); rest.degree() - divisor.degree()];
            term.push(rest.leading() * divisor.leading().signum());
            rest = rest
                .scaled(&divisor.leading().abs())
                .minus(&Self(term).times(divisor));
        }
        rest.primitive()
    }

    /// The product of the distinct irreducible factors of a monic polynomial.
    pub fn square_free(&self) -> Self {
        let (mut common, mut rest) = (self.clone(), self.derivative());
        while !rest.is_zero() {
            let remainder = common.signed_remainder(&rest);
            common = std::mem::replace(&mut rest, remainder);
        }
        self.divide(&common.primitive().scaled(&common.leading().signum()))
            .0
    }
}

/// Writes `2*v^2 - v + 3` for coefficients given from the constant term up.
pub(super) fn write_terms<C: Signed + fmt::Display>(
    out: &mut impl Write,
    terms: &[C],
    variable: &str,
) -> fmt::Result {
    let mut first = true;
    for (power, c) in terms.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
        out.write_str(match (first, c.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        })?;
        first = false;
        let size = c.abs();
        match (power, size.is_one()) {
            (0, _) => write!(out, "{size}")?,
            (_, true) => out.write_str(variable)?,
            (_, false) => write!(out, "{size}*{variable}")?,
        }
        if power > 1 {
            write!(out, "^{power}")?;
        }
    }
    if first { out.write_char('0') } else { Ok(()) }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_terms(out, &self.0, "x")
    }
}
