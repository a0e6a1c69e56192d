//! Positions and lengths of carries. They only rank candidates, so floats are enough.

use num_complex::Complex64;
use num_traits::ToPrimitive;

use super::options::Norm;
use crate::algebra::{Element, Polynomial, Ring, sort_falling};
use crate::system::Conversion;

/// Distances closer than this are ties. Rounding errors are far smaller, and true differences
/// between small carries are far larger.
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

    /// The element as a complex number.
    pub fn position(&self, x: &Element) -> Complex64 {
        self.ring.value(x)
    }

    pub fn norm(&self, x: &Element) -> f64 {
        let Some(rows) = &self.sage_rows else {
            return self.ring.beta_norm(x);
        };
        let squares = rows.iter().map(|row| x.weighted(row).norm_sqr());
        squares.sum::<f64>().sqrt()
    }
}

/// The columns of P are the right eigenvectors of ω's companion matrix, each scaled to first entry
/// 1. They stand in the falling order of the matching conjugates of 1/β.
fn sage_rows(conversion: &Conversion) -> Vec<Vec<Complex64>> {
    let ring = &conversion.ring;
    let omega = ring.omega();
    let conjugates_of_base = ring.conjugates(&conversion.base);
    let mut conjugates: Vec<_> = ring.conjugates(&omega).zip(conjugates_of_base).collect();
    sort_falling(&mut conjugates, |(_, base)| base.inv());

    let mut rows = vec![Vec::new(); ring.degree()];
    for (root, _) in conjugates {
        for (row, entry) in rows.iter_mut().zip(eigenvector(ring.polynomial(), root)) {
            row.push(entry);
        }
    }
    rows
}

/// The coefficients of f(x)/(x − root), divided by the constant one.
fn eigenvector(polynomial: &Polynomial, root: Complex64) -> Vec<Complex64> {
    let mut quotient = vec![Complex64::from(1.0); polynomial.degree()];
    for power in (1..polynomial.degree()).rev() {
        let coefficient = polynomial.coefficient(power).to_f64();
        let coefficient = coefficient.expect("too large an integer becomes infinity");
        quotient[power - 1] = quotient[power] * root + coefficient;
    }
    quotient.iter().map(|entry| entry / quotient[0]).collect()
}
