//! Square integer matrices that act on ring elements.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::{Element, Polynomial};

#[derive(Clone, Debug)]
pub struct Matrix {
    size: usize,
    /// Row by row.
    entries: Vec<BigInt>,
    small: Option<Vec<i64>>,
}

impl Matrix {
    fn from_fn(size: usize, entry: impl Fn(usize, usize) -> BigInt) -> Self {
        let entries: Vec<_> = (0..size * size)
            .map(|k| entry(k / size, k % size))
            .collect();
        Self {
            size,
            small: entries.iter().map(ToPrimitive::to_i64).collect(),
            entries,
        }
    }

    pub fn from_columns(columns: &[Vec<BigInt>]) -> Self {
        Self::from_fn(columns.len(), |row, column| columns[column][row].clone())
    }

    pub fn entry(&self, row: usize, column: usize) -> &BigInt {
        &self.entries[row * self.size + column]
    }

    pub fn apply(&self, x: &Element) -> Element {
        if let (Some(entries), Some(x)) = (&self.small, x.small()) {
            let row_times_x = |row: usize| {
                let row = &entries[row * self.size..][..self.size];
                row.iter()
                    .zip(x)
                    .try_fold(0i64, |sum, (&a, &b)| sum.checked_add(a.checked_mul(b)?))
            };
            if let Some(image) = Element::checked(self.size, row_times_x) {
                return image;
            }
        }
        let x = x.big();
        Element::from_big(
            self.entries
                .chunks(self.size)
                .map(|row| row.iter().zip(&x).map(|(a, b)| a * b).sum())
                .collect(),
        )
    }

    /// The characteristic polynomial χ, and the matrix N with M·N = −χ(0)·I, by Faddeev and LeVerrier's recurrence.
    pub fn characteristic(&self) -> (Polynomial, Matrix) {
        let size = self.size;
        let mut coefficients = vec![BigInt::zero(); size];
        coefficients.push(BigInt::one());
        let mut cofactor = Self::from_fn(size, |row, column| u8::from(row == column).into());
        for step in 1..=size {
            let product = |row, column| {
                (0..size)
                    .map(|k| self.entry(row, k) * cofactor.entry(k, column))
                    .sum::<BigInt>()
            };
            let coefficient = -(0..size).map(|k| product(k, k)).sum::<BigInt>() / step;
            if step < size {
                cofactor = Self::from_fn(size, |row, column| {
                    product(row, column) + &coefficient * u8::from(row == column)
                });
            }
            coefficients[size - step] = coefficient;
        }
        (Polynomial::new(coefficients), cofactor)
    }
}
