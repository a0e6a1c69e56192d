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

    pub fn constant(c: impl Into<BigInt>) -> Self {
        Self::new(vec![c.into()])
    }

    /// The polynomial x.
    pub fn variable() -> Self {
        Self::from_integers(&[0, 1])
    }

    pub fn product<'a>(factors: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut product = Self::constant(1);
        for factor in factors {
            product = product.times(factor);
        }
        product
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    /// 0 for a power above the degree.
    pub fn coefficient(&self, power: usize) -> BigInt {
        self.0.get(power).cloned().unwrap_or(BigInt::ZERO)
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
        let mut value = BigInt::zero();
        for c in self.0.iter().rev() {
            value = value * x + c;
        }
        value
    }

    /// b² − 4ac, for ax² + bx + c.
    pub(super) fn quadratic_discriminant(&self) -> BigInt {
        self.coefficient(1).pow(2) - 4 * self.coefficient(2) * self.coefficient(0)
    }

    pub fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        Self::new(terms.map(|(power, c)| c * power).collect())
    }

    pub fn map_coefficients(&self, map: impl Fn(&BigInt) -> BigInt) -> Self {
        Self::new(self.0.iter().map(map).collect())
    }

    pub fn scaled(&self, factor: &BigInt) -> Self {
        self.map_coefficients(|c| c * factor)
    }

    pub fn negated(&self) -> Self {
        self.map_coefficients(|c| -c)
    }

    /// f(factor·x), whose roots are those of f divided by the factor.
    pub fn at_multiple(&self, factor: &BigInt) -> Self {
        let terms = self.0.iter().zip(0u32..);
        Self::new(terms.map(|(c, power)| c * factor.pow(power)).collect())
    }

    /// The coefficients in the opposite order, which inverts the roots.
    pub fn reversed(&self) -> Self {
        Self::new(self.0.iter().rev().cloned().collect())
    }

    /// The product with x^power.
    pub fn shifted(&self, power: usize) -> Self {
        let mut coefficients = vec![BigInt::zero(); power];
        coefficients.extend_from_slice(&self.0);
        Self::new(coefficients)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let length = self.0.len().max(other.0.len());
        let sum = |power| self.coefficient(power) + other.coefficient(power);
        Self::new((0..length).map(sum).collect())
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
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

    pub fn quotient(&self, monic: &Self) -> Self {
        self.divide(monic).0
    }

    pub fn remainder(&self, monic: &Self) -> Self {
        self.divide(monic).1
    }

    /// Quotient and remainder. The divisor must be monic, or divide this polynomial exactly.
    pub fn divide(&self, divisor: &Self) -> (Self, Self) {
        let leading = divisor.leading();
        let mut rest = self.0.clone();
        let mut quotient = vec![BigInt::zero(); rest.len().saturating_sub(divisor.degree())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = &rest[shift + divisor.degree()] / &leading;
            for (i, c) in divisor.0.iter().enumerate() {
                rest[shift + i] -= c * &quotient[shift];
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// The greatest common divisor of the coefficients.
    pub fn content(&self) -> BigInt {
        let mut content = BigInt::zero();
        for c in &self.0 {
            content = content.gcd(c);
            if content.is_one() {
                break;
            }
        }
        content
    }

    /// The polynomial divided by its content.
    pub fn primitive(&self) -> Self {
        let content = self.content();
        self.map_coefficients(|c| c / &content)
    }

    /// A positive multiple of the remainder over the rationals, so that signs survive for Sturm's
    /// theorem.
    pub fn signed_remainder(&self, divisor: &Self) -> Self {
        let leading = divisor.leading();
        let mut rest = self.clone();
        while !rest.is_zero() && rest.degree() >= divisor.degree() {
            let factor = rest.leading() * leading.signum();
            let multiple = divisor
                .scaled(&factor)
                .shifted(rest.degree() - divisor.degree());
            rest = rest.scaled(&leading.abs()).minus(&multiple);
        }
        rest.primitive()
    }

    /// The product of the distinct irreducible factors of a monic polynomial f, which is
    /// f / gcd(f, f′).
    pub fn square_free(&self) -> Self {
        let mut common = self.clone();
        let mut rest = self.derivative();
        while !rest.is_zero() {
            let remainder = common.signed_remainder(&rest);
            common = rest;
            rest = remainder;
        }
        // By Gauss's lemma, a primitive divisor of a monic polynomial is monic up to sign.
        let monic = common.primitive().scaled(&common.leading().signum());
        self.quotient(&monic)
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
