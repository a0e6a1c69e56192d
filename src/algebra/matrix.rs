//! Square matrices that act on elements: integer entries M over one common denominator.
//!
//! The characteristic polynomial χ = xⁿ + c₁xⁿ⁻¹ + … + cₙ of M comes from Faddeev and LeVerrier's
//! recurrence: N₁ = I, cₖ = −trace(M·Nₖ)/k and Nₖ₊₁ = M·Nₖ + cₖ·I. Each division is exact, because
//! χ has integer coefficients. By Cayley and Hamilton, Nₙ₊₁ = χ(M) = 0, so M·Nₙ = −cₙ·I. That gives
//! the inverse of M without fractions.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::element::Element;
use super::polynomial::Polynomial;

#[derive(Clone, Debug)]
pub struct Matrix {
    size: usize,
    /// Row by row.
    entries: Vec<BigInt>,
    denominator: BigInt,
    /// The entries, if all fit machine integers and the denominator is 1.
    small: Option<Vec<i64>>,
}

impl Matrix {
    /// `entry` takes the row and the column.
    fn from_fn(size: usize, entry: impl Fn(usize, usize) -> BigInt) -> Self {
        let places = 0..size * size;
        let entries: Vec<_> = places.map(|k| entry(k / size, k % size)).collect();
        Self {
            size,
            small: entries.iter().map(ToPrimitive::to_i64).collect(),
            entries,
            denominator: BigInt::one(),
        }
    }

    pub fn from_columns(columns: &[Vec<BigInt>]) -> Self {
        Self::from_fn(columns.len(), |row, column| columns[column][row].clone())
    }

    /// The same entries over this positive denominator.
    pub(super) fn over(self, denominator: BigInt) -> Self {
        Self {
            small: self.small.filter(|_| denominator.is_one()),
            denominator,
            ..self
        }
    }

    /// The entry of M, which is not divided by the denominator.
    pub fn entry(&self, row: usize, column: usize) -> &BigInt {
        &self.entries[row * self.size + column]
    }

    pub(super) fn columns(&self) -> Vec<Vec<BigInt>> {
        let column = |first: usize| self.entries[first..].iter().step_by(self.size).cloned();
        (0..self.size).map(|k| column(k).collect()).collect()
    }

    /// M times the factor, without a denominator.
    pub(super) fn scaled(&self, factor: &BigInt) -> Self {
        Self::from_fn(self.size, |row, column| self.entry(row, column) * factor)
    }

    pub fn apply(&self, x: &Element) -> Element {
        if let (Some(entries), Some(x)) = (&self.small, x.small()) {
            let coordinate = |row: usize| checked_dot(&entries[row * self.size..][..self.size], x);
            if let Some(image) = Element::checked(self.size, coordinate) {
                return image;
            }
        }
        let denominator = &self.denominator * x.denominator();
        let x = x.numerators();
        let coordinate = |row: &[BigInt]| row.iter().zip(&x).map(|(a, b)| a * b).sum();
        let numerators = self.entries.chunks(self.size).map(coordinate);
        Element::from_fraction(numerators.collect(), denominator)
    }

    /// The characteristic polynomial χ of M, and the matrix N with M·N = −χ(0)·I.
    pub fn characteristic(&self) -> (Polynomial, Matrix) {
        let size = self.size;
        let mut coefficients = vec![BigInt::zero(); size];
        coefficients.push(BigInt::one());
        let identity = |row, column| u8::from(row == column);
        let mut cofactor = Self::from_fn(size, |row, column| identity(row, column).into());
        for step in 1..=size {
            let product = |row, column| self.product_entry(&cofactor, row, column);
            let trace: BigInt = (0..size).map(|k| product(k, k)).sum();
            let coefficient = -trace / step;
            if step < size {
                cofactor = Self::from_fn(size, |row, column| {
                    product(row, column) + &coefficient * identity(row, column)
                });
            }
            coefficients[size - step] = coefficient;
        }
        (Polynomial::new(coefficients), cofactor)
    }

    /// One entry of the product `self`·`other`.
    fn product_entry(&self, other: &Self, row: usize, column: usize) -> BigInt {
        let term = |k| self.entry(row, k) * other.entry(k, column);
        (0..self.size).map(term).sum()
    }
}

/// `None` on overflow.
#[inline]
fn checked_dot(left: &[i64], right: &[i64]) -> Option<i64> {
    let mut sum = 0i64;
    for (&a, &b) in left.iter().zip(right) {
        sum = sum.checked_add(a.checked_mul(b)?)?;
    }
    Some(sum)
}
