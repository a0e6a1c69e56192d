//! Lengths of carries. They only rank candidates, so floats are enough.

use num_complex::Complex64;

use super::Norm;
use crate::algebra::{Element, Polynomial, Ring, sort_falling};
use crate::system::Conversion;

/// Distances closer than this are ties.
pub const TIE: f64 = 1e-9;

pub struct Geometry<'a> {
    ring: &'a Ring,
    /// The rows of the matrix P, where the norm is ‖P·x‖ as in the authors' program.
    sage_rows: Option<Vec<Vec<Complex64>>>,
}

impl<'a> Geometry<'a> {
    pub fn new(conversion: &'a Conversion, norm: Norm) -> Self {
        Self {
            ring: &conversion.ring,
            sage_rows: (norm == Norm::Sage).then(|| sage_rows(conversion)),
        }
    }

    pub fn position(&self, x: &Element) -> Complex64 {
        self.ring.value(x)
    }

    pub fn norm(&self, x: &Element) -> f64 {
        match &self.sage_rows {
            Some(rows) => rows
                .iter()
                .map(|row| x.weighted(row).norm_sqr())
                .sum::<f64>()
                .sqrt(),
            None => self.ring.beta_norm(x),
        }
    }
}

/// The columns of P are the right eigenvectors of ω's companion matrix, scaled to first entry 1, in the falling
/// order of the matching conjugates of 1/β.
fn sage_rows(conversion: &Conversion) -> Vec<Vec<Complex64>> {
    let ring = &conversion.ring;
    let omega = ring.omega();
    let mut pairs: Vec<_> = ring
        .conjugates(&omega)
        .zip(ring.conjugates(&conversion.base))
        .collect();
    sort_falling(&mut pairs, |(_, base)| base.inv());
    let columns: Vec<_> = pairs
        .iter()
        .map(|&(root, _)| eigenvector(ring.polynomial(), root))
        .collect();
    (0..ring.degree())
        .map(|row| columns.iter().map(|column| column[row]).collect())
        .collect()
}

/// The coefficients of f(x)/(x − root), divided by the constant one.
fn eigenvector(polynomial: &Polynomial, root: Complex64) -> Vec<Complex64> {
    let mut quotient = vec![Complex64::from(1.0); polynomial.degree()];
    for power in (1..polynomial.degree()).rev() {
        let coefficient =
            num_traits::ToPrimitive::to_f64(&polynomial.coefficient(power)).unwrap_or(f64::NAN);
        quotient[power - 1] = quotient[power] * root + coefficient;
    }
    quotient.iter().map(|entry| entry / quotient[0]).collect()
}
