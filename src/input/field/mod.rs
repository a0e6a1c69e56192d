//! Exact arithmetic for what people type: a number field Q(θ) inside C, which grows when a radical is not yet in it.

mod basis;
mod extension;
mod number;
mod order;
mod radical;
mod value;

use std::cell::Cell;

pub use basis::PowerBasis;
use num_complex::Complex64;
pub use number::Number;
pub use order::Order;

use crate::algebra::{Element, Polynomial, Ring};

/// The most bits in a number while it is being worked out.
pub const MAX_BITS: u64 = 4096;
/// The highest power of the variable in a polynomial.
const MAX_POLYNOMIAL_DEGREE: usize = 256;
/// Operations on coefficients that reading one system may take. It is counted, not timed, so that refusals repeat.
const MAX_WORK: u64 = 12_000_000;

#[derive(Debug)]
pub enum Trouble {
    /// The field has grown, so numbers made before are void. The caller starts again; the degree at least doubles.
    Grown,
    Refused(String),
}

pub fn refuse<T>(cause: impl Into<String>) -> Result<T, Trouble> {
    Err(Trouble::Refused(cause.into()))
}

pub struct Field {
    /// The minimal polynomial of θ, or `None` for Q[x] itself, in which polynomials are read.
    modulus: Option<Polynomial>,
    theta: Complex64,
    /// What the user's variable stands for.
    pub omega: Option<Number>,
    radicals: Vec<radical::Known>,
    work: Cell<u64>,
}

impl Field {
    fn new(modulus: Option<Polynomial>, theta: Complex64) -> Self {
        Self {
            modulus,
            theta,
            omega: None,
            radicals: Vec::new(),
            work: Cell::new(0),
        }
    }

    pub fn rationals() -> Self {
        Self::new(Some(Polynomial::from_integers(&[0, 1])), 0.0.into())
    }

    pub fn polynomials() -> Self {
        Self {
            omega: Some(Number::variable()),
            ..Self::new(None, 0.0.into())
        }
    }

    pub fn of(ring: &Ring) -> Self {
        Self {
            omega: Some((&ring.omega()).into()),
            ..Self::new(Some(ring.polynomial().clone()), ring.root())
        }
    }

    pub fn is_polynomials(&self) -> bool {
        self.modulus.is_none()
    }

    fn degree(&self) -> usize {
        self.modulus.as_ref().map_or(1, Polynomial::degree)
    }

    /// Counts `passes` over the coefficients of `number`.
    pub fn spend(&self, passes: usize, number: &Number) -> Result<(), Trouble> {
        let words = number.bits() / 64;
        let cost = (passes as u64)
            .saturating_mul((number.degree() as u64 + 3) * (1 + words / 2 + words * words / 32));
        self.work.set(self.work.get().saturating_add(cost));
        if self.work.get() > MAX_WORK {
            refuse("working this out is past the limit; write it more simply")
        } else {
            Ok(())
        }
    }

    /// Checks a fresh result against the limits.
    pub fn admit(&self, number: Number) -> Result<Number, Trouble> {
        if number.bits() > MAX_BITS {
            return refuse(format!("a number is past the limit of {MAX_BITS} bits"));
        }
        if number.degree() > MAX_POLYNOMIAL_DEGREE {
            return refuse(format!(
                "the degree is past the limit of {}",
                crate::algebra::MAX_DEGREE
            ));
        }
        self.spend(3, &number).map(|()| number)
    }

    fn reduced(&self, numerator: Polynomial, denominator: num_bigint::BigInt) -> Number {
        match self
            .modulus
            .as_ref()
            .filter(|modulus| numerator.degree() >= modulus.degree())
        {
            Some(modulus) => Number::new(numerator.divide(modulus).1, denominator),
            None => Number::new(numerator, denominator),
        }
    }

    /// A product that may pass `MAX_BITS`, for steps that the user does not see.
    fn product(&self, x: &Number, y: &Number) -> Result<Number, Trouble> {
        let product = self.reduced(
            x.numerator().times(y.numerator()),
            x.denominator() * y.denominator(),
        );
        self.spend(x.degree().min(y.degree()) + 2, &product)
            .map(|()| product)
    }

    pub fn times(&self, x: &Number, y: &Number) -> Result<Number, Trouble> {
        self.admit(self.product(x, y)?)
    }

    pub fn inverse(&self, x: &Number) -> Result<Number, Trouble> {
        match x.as_rational() {
            _ if x.is_zero() => refuse("division by zero"),
            Some(ratio) => Ok(Number::rational(&ratio.recip())),
            None if self.is_polynomials() => refuse("a polynomial cannot divide by its variable"),
            None => self.admit(self.irrational_inverse(x)?),
        }
    }

    /// If m(x) = 0, then x·(m(x) − m(0))/x = −m(0).
    fn irrational_inverse(&self, x: &Number) -> Result<Number, Trouble> {
        let relation = PowerBasis::of(self, x)?.relation().numerator().clone();
        if relation.coefficient(0) == 0.into() {
            return refuse("division by a divisor of zero");
        }
        let quotient = Polynomial::new(relation.coefficients()[1..].to_vec());
        self.substitute(&Number::new(quotient, -relation.coefficient(0)), x)
    }

    pub fn power(&self, x: &Number, exponent: i64) -> Result<Number, Trouble> {
        let x = if exponent < 0 {
            self.inverse(x)?
        } else {
            x.clone()
        };
        let exponent = exponent.unsigned_abs();
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(
            Number::integer(1),
            |power, bit| {
                let square = self.times(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    self.times(&square, &x)
                } else {
                    Ok(square)
                }
            },
        )
    }

    /// An element of the ring that the field started from.
    pub fn lift(&self, x: &Element) -> Result<Number, Trouble> {
        self.omega
            .as_ref()
            .map_or_else(|| Ok(x.into()), |omega| self.substitute(&x.into(), omega))
    }

    /// The polynomial `f` at x.
    fn substitute(&self, f: &Number, x: &Number) -> Result<Number, Trouble> {
        let step = |value: Number, c: &num_bigint::BigInt| {
            Ok(self.product(&value, x)?.plus(&Number::integer(c.clone())))
        };
        let value = f
            .numerator()
            .coefficients()
            .iter()
            .rev()
            .try_fold(Number::integer(0), step)?;
        Ok(Number::new(
            value.numerator().clone(),
            value.denominator() * f.denominator(),
        ))
    }
}
