//! Residue classes modulo a ring element, and exact division by it.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Element, Matrix, Ring};

/// Division by m, as x/m = numerator(x)/norm.
#[derive(Clone, Debug)]
pub struct Modulus {
    multiplier: Matrix,
    numerator: Matrix,
    norm: BigInt,
    degree: usize,
}

impl Modulus {
    /// `None` where the element is zero or a zero divisor.
    pub fn new(ring: &Ring, element: &Element) -> Option<Self> {
        let multiplier = ring.multiplier(element);
        let (polynomial, cofactor) = multiplier.characteristic();
        let (denominator, degree) = (-polynomial.coefficient(0), ring.degree());
        let column = |j| {
            (0..degree)
                .map(|i| cofactor.entry(i, j) * denominator.signum())
                .collect()
        };
        let numerator = Matrix::from_columns(&(0..degree).map(column).collect::<Vec<_>>());
        (!denominator.is_zero()).then(|| Self {
            multiplier,
            numerator,
            norm: denominator.abs(),
            degree,
        })
    }

    pub fn class_count(&self) -> &BigInt {
        &self.norm
    }

    /// A label of x's class, and a quotient. Where two labels are equal, (x − y)/m is the difference of the quotients.
    pub fn split(&self, x: &Element) -> (Element, Element) {
        let scaled = self.numerator.apply(x);
        if let (Some(y), Some(norm)) = (scaled.small(), self.norm.to_i64())
            && let Some(class) = Element::checked(y.len(), |i| y[i].checked_rem_euclid(norm))
            && let Some(quotient) = Element::checked(y.len(), |i| y[i].checked_div_euclid(norm))
        {
            return (class, quotient);
        }
        let (quotient, class) = scaled
            .big()
            .iter()
            .map(|c| c.div_mod_floor(&self.norm))
            .unzip();
        (Element::from_big(class), Element::from_big(quotient))
    }

    /// A label that is equal for congruent elements. It is not itself a member of the class.
    pub fn class(&self, x: &Element) -> Element {
        self.split(x).0
    }

    /// One member of each class: the box under the diagonal of a triangular basis of the multiples of m.
    pub fn representatives(&self) -> impl Iterator<Item = Element> + use<> {
        let sides = self.triangular_diagonal();
        let count = self.norm.to_u64().unwrap_or(u64::MAX);
        (0..count).map(move |index| {
            let mut rest = BigInt::from(index);
            let digit = |side: &BigInt| {
                let (quotient, digit) = rest.div_rem(side);
                rest = quotient;
                digit
            };
            Element::from_big(sides.iter().map(digit).collect())
        })
    }

    fn triangular_diagonal(&self) -> Vec<BigInt> {
        let column = |j| {
            (0..self.degree)
                .map(|i| self.multiplier.entry(i, j).clone())
                .collect()
        };
        let mut columns: Vec<Vec<BigInt>> = (0..self.degree).map(column).collect();
        let mut sides = vec![BigInt::zero(); self.degree];
        // From the highest coordinate down, so that classes get integer members where they can. The norm times any
        // unit vector is a multiple of m, which keeps the entries small.
        for row in (0..self.degree).rev() {
            let mut pivot = vec![BigInt::zero(); self.degree];
            pivot[row] = self.norm.clone();
            for column in &mut columns {
                column.iter_mut().for_each(|c| *c = c.mod_floor(&self.norm));
                while !column[row].is_zero() {
                    let quotient = &pivot[row] / &column[row];
                    (0..=row).for_each(|i| {
                        pivot[i] = (&pivot[i] - &quotient * &column[i]).mod_floor(&self.norm)
                    });
                    std::mem::swap(&mut pivot, column);
                }
            }
            sides[row] = pivot[row].clone();
        }
        sides
    }
}
