//! Residue classes modulo a ring element m, and exact division by it.
//!
//! Multiplication by m is an integer matrix, and the absolute value of its determinant, the norm,
//! is the number of classes. Its inverse is an integer matrix N over the norm, so x/m = N·x/norm.
//! Two elements are therefore congruent exactly when their images under N agree modulo the norm.
//!
//! The multiples of m are a lattice. If it has a triangular basis with the diagonal d₀, d₁, …, then
//! reducing the coordinates from the highest down takes any element into the box 0 ≤ xᵢ < dᵢ, and
//! to one point only. So that box holds one member of each class.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::element::Element;
use super::matrix::Matrix;
use super::ring::Ring;

#[derive(Clone, Debug)]
pub struct Modulus {
    /// Multiplication by m.
    multiplier: Matrix,
    /// The matrix N.
    numerator: Matrix,
    norm: BigInt,
}

impl Modulus {
    /// `None` where the element is zero or a zero divisor. An element that is not whole serves only
    /// to `split`: its classes are not counted or listed.
    pub fn new(ring: &Ring, element: &Element) -> Option<Self> {
        let multiplier = ring.multiplier(element);
        let (characteristic, cofactor) = multiplier.characteristic();
        let denominator = -characteristic.coefficient(0);
        if denominator.is_zero() {
            return None;
        }
        let numerator = cofactor.scaled(&(denominator.signum() * element.denominator()));
        Some(Self {
            multiplier,
            numerator,
            norm: denominator.abs(),
        })
    }

    pub fn class_count(&self) -> &BigInt {
        &self.norm
    }

    /// A label of the class of a whole x, and a quotient. Two labels are equal exactly where
    /// (x − y)/m is whole, and then that is the difference of the quotients.
    pub fn split(&self, x: &Element) -> (Element, Element) {
        let image = self.numerator.apply(x);
        if let (Some(y), Some(norm)) = (image.small(), self.norm.to_i64())
            && let Some(class) = Element::checked(y.len(), |i| y[i].checked_rem_euclid(norm))
            && let Some(quotient) = Element::checked(y.len(), |i| y[i].checked_div_euclid(norm))
        {
            return (class, quotient);
        }
        let divide = |c: BigInt| c.div_mod_floor(&self.norm);
        let (quotient, class) = image.big().into_iter().map(divide).unzip();
        (Element::from_big(class), Element::from_big(quotient))
    }

    /// A label that is equal for congruent elements. It is not itself a member of the class.
    pub fn class(&self, x: &Element) -> Element {
        self.split(x).0
    }

    /// One member of each class.
    pub fn representatives(&self) -> impl Iterator<Item = Element> + use<> {
        // No caller can get through 2⁶³ of them, so longer sides may be cut.
        let cut = |n: &BigInt| n.to_i64().unwrap_or(i64::MAX);
        let sides = Vec::from_iter(self.triangular_diagonal().iter().map(cut));
        (0..cut(&self.norm)).map(move |index| point_of_box(&sides, index))
    }

    /// Goes from the highest coordinate down, so that classes get integer members where they can.
    fn triangular_diagonal(&self) -> Vec<BigInt> {
        let mut columns = self.multiplier.columns();
        let mut diagonal = vec![BigInt::zero(); columns.len()];
        for row in (0..columns.len()).rev() {
            diagonal[row] = self.clear_row(&mut columns, row);
        }
        diagonal
    }

    /// Euclid's algorithm on one row of the columns, whose later rows are 0 already. Gives the
    /// greatest common divisor, and leaves 0 in that row.
    ///
    /// The norm times any unit vector is a multiple of m. So entries may be reduced modulo the
    /// norm, which keeps them small.
    fn clear_row(&self, columns: &mut [Vec<BigInt>], row: usize) -> BigInt {
        let mut pivot = vec![BigInt::zero(); columns.len()];
        pivot[row] = self.norm.clone();
        for column in columns {
            for entry in column.iter_mut() {
                *entry = entry.mod_floor(&self.norm);
            }
            while !column[row].is_zero() {
                let quotient = &pivot[row] / &column[row];
                for i in 0..=row {
                    pivot[i] = (&pivot[i] - &quotient * &column[i]).mod_floor(&self.norm);
                }
                std::mem::swap(&mut pivot, column);
            }
        }
        pivot.swap_remove(row)
    }
}

/// Counts through the box with the first coordinate running fastest.
fn point_of_box(sides: &[i64], index: i64) -> Element {
    let mut rest = index;
    let mut coordinates = Vec::with_capacity(sides.len());
    for side in sides {
        coordinates.push(rest % side);
        rest /= side;
    }
    Element::from_small(&coordinates)
}
