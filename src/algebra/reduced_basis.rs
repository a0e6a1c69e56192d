//! A reduced basis of a lattice of integer vectors, by Lenstra, Lenstra and Lovász.
//!
//! Let b*[i] be the part of the vector b[i] that is orthogonal to those before it, and d[i] the
//! product of |b*[j]|² over j < i. The coefficient of b*[i] in any integer vector is an integer
//! over d[i+1]. Only these integers are kept, so all divisions below are exact.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use crate::budget::{Meter, Stop};

/// An operation on big integers allocates, however small they are.
const STEPS_PER_OPERATION: usize = 20;

pub struct ReducedBasis {
    rows: Vec<Row>,
    /// d[i], for one more i than there are rows.
    determinants: Vec<BigInt>,
}

struct Row {
    vector: Vec<BigInt>,
    /// For each earlier row i, d[i+1] times the coefficient of b*[i].
    projections: Vec<BigInt>,
}

impl ReducedBasis {
    /// The vectors must be independent.
    pub fn of(
        vectors: impl IntoIterator<Item = Vec<BigInt>>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let mut basis = Self {
            rows: Vec::new(),
            determinants: vec![BigInt::one()],
        };
        for vector in vectors {
            let row = basis.projected(vector);
            basis.determinants.push(basis.scaled_product(&row, &row));
            basis.rows.push(row);
            basis.reduce_from(basis.rows.len() - 1, meter)?;
        }
        Ok(basis)
    }

    /// Whether each |b*[i]| is above twice this length. Then `remainder` finds every vector that is
    /// no longer, since its coefficients all lie below 1/2.
    pub fn separates(&self, length: &BigInt) -> bool {
        let least_square = 4 * length * length;
        let mut neighbours = self.determinants.windows(2);
        neighbours.all(|d| d[1] > &least_square * &d[0])
    }

    /// The vector less a point of the lattice, such that no coefficient is above 1/2 in size.
    pub fn remainder(&self, vector: Vec<BigInt>) -> Vec<BigInt> {
        let mut row = self.projected(vector);
        row.shorten_by(&self.rows, &self.determinants);
        row.vector
    }

    fn projected(&self, vector: Vec<BigInt>) -> Row {
        let projections = Vec::new();
        let mut row = Row {
            vector,
            projections,
        };
        for earlier in &self.rows {
            row.projections.push(self.scaled_product(&row, earlier));
        }
        row
    }

    /// For rows with i projections each, d[i] times the product of their parts that are orthogonal
    /// to the first i rows.
    fn scaled_product(&self, left: &Row, right: &Row) -> BigInt {
        let coordinates = left.vector.iter().zip(&right.vector);
        let mut product: BigInt = coordinates.map(|(x, y)| x * y).sum();
        let projections = left.projections.iter().zip(&right.projections);
        for ((x, y), d) in projections.zip(self.determinants.windows(2)) {
            product = (&d[1] * product - x * y) / &d[0];
        }
        product
    }

    /// The rows before row k must be reduced.
    fn reduce_from(&mut self, mut k: usize, meter: &mut Meter) -> Result<(), Stop> {
        while k < self.rows.len() {
            let words = self.determinants[k].bits() as usize / 64;
            let operations = self.rows.len() * (k + 4);
            meter.tick(operations * (STEPS_PER_OPERATION + words + words * words / 16))?;
            let (earlier, later) = self.rows.split_at_mut(k);
            later[0].shorten_by(earlier, &self.determinants);
            if k > 0 && self.swap_if_shorter(k) {
                k -= 1;
            } else {
                k += 1;
            }
        }
        Ok(())
    }

    /// Swaps row k with the one before, if that takes d[k] below three quarters of what it is.
    fn swap_if_shorter(&mut self, k: usize) -> bool {
        let d = &self.determinants;
        let shared = self.rows[k].projections[k - 1].clone();
        let swapped = (&d[k - 1] * &d[k + 1] + &shared * &shared) / &d[k];
        if 4 * &swapped >= 3 * &d[k] {
            return false;
        }
        for row in &mut self.rows[k + 1..] {
            let projections = &mut row.projections;
            let old = std::mem::take(&mut projections[k]);
            projections[k] = (&d[k + 1] * &projections[k - 1] - &shared * &old) / &d[k];
            projections[k - 1] = (&swapped * old + &shared * &projections[k]) / &d[k + 1];
        }
        self.rows.swap(k - 1, k);
        self.rows[k - 1].projections.pop();
        self.rows[k].projections.push(shared);
        self.determinants[k] = swapped;
        true
    }
}

impl Row {
    /// Takes off the nearest multiple of each earlier row, from the last one down.
    fn shorten_by(&mut self, earlier: &[Row], determinants: &[BigInt]) {
        for (i, other) in earlier.iter().enumerate().rev() {
            let d = &determinants[i + 1];
            let nearest = (&self.projections[i] + (d >> 1u8)).div_floor(d);
            if nearest.is_zero() {
                continue;
            }
            subtract_multiple(&mut self.vector, &nearest, &other.vector);
            subtract_multiple(&mut self.projections, &nearest, &other.projections);
            self.projections[i] -= nearest * d;
        }
    }
}

fn subtract_multiple(target: &mut [BigInt], factor: &BigInt, source: &[BigInt]) {
    for (x, y) in target.iter_mut().zip(source) {
        *x -= factor * y;
    }
}
