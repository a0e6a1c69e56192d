//! The smallest ring that holds some algebraic integers, and a generator ω of it.
//!
//! The ring is kept as a lattice, by a triangular basis. If x is an algebraic integer of degree d,
//! the ring R[x] is spanned by R, Rx, …, Rx^(d−1), so those products are added to the lattice.
//! Not every such ring is a Z[ω]. Candidates for ω are tried in turn, and each is checked exactly.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::One;

use super::arithmetic::Field;
use super::basis::PowerBasis;
use super::number::Number;
use crate::algebra::IntegralMultiple;
use crate::input::error::InputError;

/// How many small combinations are tried as the generator, where no number that was typed is one.
/// These are all the combinations of five terms.
const MAX_COMBINATIONS: usize = (3usize.pow(5) - 1) / 2;

pub struct Order<'a> {
    field: &'a Field,
    /// The basis, indexed by degree.
    rows: Vec<Option<Number>>,
    /// The numbers that made it grow.
    generators: Vec<Number>,
}

pub enum Inclusion {
    Included,
    NotAlgebraicInteger { minimal_polynomial: Number },
}

pub struct RingGenerator {
    pub omega: Number,
    /// Whether Z[ω] is the ring itself, and not a slightly larger one.
    pub is_exact: bool,
}

impl<'a> Order<'a> {
    pub fn integers(field: &'a Field) -> Self {
        let mut rows = vec![None; field.degree()];
        rows[0] = Some(Number::integer(1));
        Self {
            field,
            rows,
            generators: Vec::new(),
        }
    }

    /// Grows to hold x, if x is an algebraic integer.
    pub fn include(&mut self, x: &Number) -> Result<Inclusion, InputError> {
        if self.holds(x)? {
            return Ok(Inclusion::Included);
        }
        let minimal_polynomial = PowerBasis::of(self.field, x)?.minimal_polynomial().clone();
        if minimal_polynomial.as_whole().is_none() {
            return Ok(Inclusion::NotAlgebraicInteger { minimal_polynomial });
        }
        let old_basis: Vec<Number> = self.basis().cloned().collect();
        for mut product in old_basis {
            for _ in 1..minimal_polynomial.degree() {
                product = self.field.product(&product, x)?;
                self.insert(product.clone())?;
            }
        }
        self.generators.push(x.clone());
        Ok(Inclusion::Included)
    }

    /// Grows to hold an integer multiple of x, unless it has one.
    pub fn include_multiple(&mut self, x: &Number) -> Result<(), InputError> {
        if self.holds_multiple(x)? {
            return Ok(());
        }
        let powers = PowerBasis::of(self.field, x)?;
        let f = powers.minimal_polynomial().numerator();
        // Finding the factor takes powers of the leading coefficient, up to the degree.
        let largest = Number::integer(BigInt::one() << (f.leading().bits() * f.degree() as u64));
        self.field.spend(f.degree() * 8, &largest)?;
        let factor = IntegralMultiple::of(f).factor;
        self.include(&x.scaled(&factor.into()))?;
        Ok(())
    }

    /// An ω for which Z[ω] holds this ring, by choice one of `preferred`.
    pub fn generator(&self, preferred: &[Number]) -> Result<Option<RingGenerator>, InputError> {
        let irrational: Vec<&Number> = self.basis().skip(1).collect();
        let omega = match irrational[..] {
            [] => Number::integer(1),
            [x] => self.quadratic_generator(x)?,
            _ => return self.search_for_generator(preferred, irrational),
        };
        Ok(Some(RingGenerator {
            omega,
            is_exact: true,
        }))
    }

    /// The usual generator of Z[x]: of trace 0 or −1, and the greater or upper of its conjugates.
    fn quadratic_generator(&self, x: &Number) -> Result<Number, InputError> {
        let powers = PowerBasis::of(self.field, x)?;
        let minus_trace = powers.minimal_polynomial().numerator().coefficient(1);
        let (half, parity) = minus_trace.div_mod_floor(&BigInt::from(2));
        let omega = x.plus(&Number::integer(half));
        let conjugate = Number::integer(-parity).minus(&omega);
        // The difference is the root of an integer, so one of its parts is zero.
        let difference = self.field.value(&omega.minus(&conjugate))?;
        let is_greater = difference.re + difference.im > 0.0;
        Ok(if is_greater { omega } else { conjugate })
    }

    /// The first candidate that generates this ring, or else the first that generates a larger one.
    fn search_for_generator(
        &self,
        preferred: &[Number],
        irrational: Vec<&Number>,
    ) -> Result<Option<RingGenerator>, InputError> {
        let terms: Vec<&Number> = self.generators.iter().chain(irrational).collect();
        let half = BigRational::new(1.into(), 2.into());
        let typed = preferred.iter().chain(&self.generators).cloned();
        let halves = combinations(&terms).map(|x| x.scaled(&half));
        let mut best = None;
        for omega in typed.chain(combinations(&terms)).chain(halves) {
            let is_exact = self.holds(&omega)?;
            if (is_exact || best.is_none()) && self.lies_in_ring_of(&omega)? {
                best = Some(RingGenerator { omega, is_exact });
                if is_exact {
                    break;
                }
            }
        }
        Ok(best)
    }

    /// Whether ω is an algebraic integer of this ring's degree, and Z[ω] holds this ring.
    fn lies_in_ring_of(&self, omega: &Number) -> Result<bool, InputError> {
        let powers = PowerBasis::of(self.field, omega)?;
        let polynomial = powers.minimal_polynomial();
        if polynomial.as_whole().is_none() || polynomial.degree() != self.basis().count() {
            return Ok(false);
        }
        for x in &self.generators {
            let in_omega = powers.express(self.field, x)?;
            if in_omega.is_none_or(|f| f.as_whole().is_none()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn basis(&self) -> impl DoubleEndedIterator<Item = &Number> {
        self.rows.iter().flatten()
    }

    fn holds(&self, x: &Number) -> Result<bool, InputError> {
        Ok(self.remainder(x.clone())?.is_zero())
    }

    /// Whether x is a combination of the rows with rational coefficients.
    fn holds_multiple(&self, x: &Number) -> Result<bool, InputError> {
        let mut rest = x.clone();
        for row in self.basis().rev() {
            rest = rest.minus(&row.scaled(&(rest.coefficient(row.degree()) / row.leading())));
            self.field.spend(6, &rest)?;
        }
        Ok(rest.is_zero())
    }

    /// x less the nearest multiple of each row, from x's degree down.
    fn remainder(&self, mut x: Number) -> Result<Number, InputError> {
        let degree = x.degree();
        for row in self.basis().rev().filter(|row| row.degree() <= degree) {
            let multiple = (x.coefficient(row.degree()) / row.leading()).round();
            x = x.minus(&row.scaled(&multiple));
            self.field.spend(6, &x)?;
        }
        Ok(x)
    }

    /// Adds x to the lattice, by Euclid's algorithm on the leading coefficients: what remains of x
    /// becomes a row, and the row that it displaces is inserted in turn.
    fn insert(&mut self, x: Number) -> Result<(), InputError> {
        let mut to_insert = Some(x);
        while let Some(x) = to_insert {
            let rest = self.remainder(x)?;
            if rest.is_zero() {
                break;
            }
            let degree = rest.degree();
            to_insert = self.rows[degree].replace(rest);
        }
        Ok(())
    }
}

/// Sums with coefficients −1, 0 and 1, the last of which is 1. Those coefficients are the digits of
/// 1, 2, 3, … in balanced ternary.
fn combinations<'a>(terms: &'a [&Number]) -> impl Iterator<Item = Number> + 'a {
    let count = 3usize.saturating_pow(terms.len() as u32) / 2;
    (1..=count.min(MAX_COMBINATIONS)).map(|code| combination(terms, code))
}

fn combination(terms: &[&Number], mut code: usize) -> Number {
    let mut sum = Number::integer(0);
    for term in terms {
        sum = match code % 3 {
            0 => sum,
            1 => sum.plus(term),
            _ => sum.minus(term),
        };
        code = (code + 1) / 3;
    }
    sum
}
