//! The powers of a number x as a basis: its minimal polynomial, and other numbers as polynomials in
//! it.
//!
//! This is Gaussian elimination on 1, x, x², … as vectors over Q. Each row remembers the polynomial
//! in x that it equals. The first power that the rows cancel depends on the lower ones, and that
//! dependence is the minimal polynomial.

use super::arithmetic::Field;
use super::number::Number;
use crate::input::error::InputError;

pub struct PowerBasis {
    /// Indexed by the degree of the vector.
    rows: Vec<Option<Combination>>,
    minimal_polynomial: Number,
}

/// A vector, with a polynomial in x. In a row the two are equal, and the vector is monic.
#[derive(Clone)]
struct Combination {
    vector: Number,
    polynomial: Number,
}

impl PowerBasis {
    pub fn of(field: &Field, x: &Number) -> Result<Self, InputError> {
        let mut power = Number::integer(1);
        Self::from_powers(field, || {
            power = field.product(&power, x)?;
            Ok(power.clone())
        })
    }

    /// `next_power` gives x, x², … as vectors in a space of finite dimension.
    pub(super) fn from_powers(
        field: &Field,
        mut next_power: impl FnMut() -> Result<Number, InputError>,
    ) -> Result<Self, InputError> {
        let mut monomial = Number::integer(1);
        let mut rows = vec![Some(Combination {
            vector: monomial.clone(),
            polynomial: monomial.clone(),
        })];
        loop {
            let split = eliminate(field, &rows, next_power()?)?;
            monomial = monomial.shifted(1);
            let rest = split.vector;
            let polynomial = monomial.minus(&split.polynomial);
            if rest.is_zero() {
                return Ok(Self {
                    rows,
                    minimal_polynomial: polynomial,
                });
            }
            let degree = rest.degree();
            let scale = rest.leading().recip();
            rows.resize(rows.len().max(degree + 1), None);
            rows[degree] = Some(Combination {
                vector: rest.scaled(&scale),
                polynomial: polynomial.scaled(&scale),
            });
        }
    }

    /// It has leading coefficient 1. The others are integers exactly if x is an algebraic integer.
    pub fn minimal_polynomial(&self) -> &Number {
        &self.minimal_polynomial
    }

    /// y as a polynomial in x, unless it lies outside Q(x).
    pub fn express(&self, field: &Field, y: &Number) -> Result<Option<Number>, InputError> {
        let split = eliminate(field, &self.rows, y.clone())?;
        Ok(split.vector.is_zero().then_some(split.polynomial))
    }
}

impl Field {
    pub fn is_algebraic_integer(&self, x: &Number) -> Result<bool, InputError> {
        // θ is one, and so is any polynomial in it with integer coefficients.
        if x.as_whole().is_some() {
            return Ok(true);
        }
        let powers = PowerBasis::of(self, x)?;
        Ok(powers.minimal_polynomial.as_whole().is_some())
    }
}

/// Splits y as vector + polynomial(x), where the vector is 0 or has a degree that no row has.
fn eliminate(
    field: &Field,
    rows: &[Option<Combination>],
    y: Number,
) -> Result<Combination, InputError> {
    let mut vector = y;
    let mut polynomial = Number::integer(0);
    while !vector.is_zero()
        && let Some(Some(row)) = rows.get(vector.degree())
    {
        let factor = vector.leading();
        vector = vector.minus(&row.vector.scaled(&factor));
        polynomial = polynomial.plus(&row.polynomial.scaled(&factor));
        field.spend(6, &polynomial)?;
    }
    Ok(Combination { vector, polynomial })
}
