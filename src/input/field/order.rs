//! The smallest ring that holds some algebraic integers, and a generator ω of it.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

use super::{Field, Number, PowerBasis, Trouble};

/// How many small combinations are tried as the generator, where no number that was typed is one.
const MAX_COMBINATIONS: usize = 121;

/// A ring as a lattice, by a triangular basis.
pub struct Order<'a> {
    field: &'a Field,
    /// By degree.
    rows: Vec<Option<Number>>,
    /// The numbers that made it grow.
    generators: Vec<Number>,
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

    /// Grows to hold x. If x is no algebraic integer, gives its minimal polynomial instead.
    pub fn include(&mut self, x: &Number) -> Result<Result<(), Number>, Trouble> {
        if self.holds(x)? {
            return Ok(Ok(()));
        }
        let relation = PowerBasis::of(self.field, x)?.relation().clone();
        if relation.as_whole().is_none() {
            return Ok(Err(relation));
        }
        for mut product in self.basis().cloned().collect::<Vec<_>>() {
            for _ in 1..relation.degree() {
                product = self.field.product(&product, x)?;
                self.insert(product.clone())?;
            }
        }
        self.generators.push(x.clone());
        Ok(Ok(()))
    }

    /// An ω with Z[ω] equal to this ring, by choice one of `preferred`. A quadratic ring gets its usual generator,
    /// of trace 0 or −1. Not every ring has one; then a slightly larger Z[ω] may do, and the flag is false.
    pub fn generator(&self, preferred: &[Number]) -> Result<Option<(Number, bool)>, Trouble> {
        let irrational: Vec<&Number> = self.basis().skip(1).collect();
        match irrational[..] {
            [] => return Ok(Some((Number::integer(1), true))),
            [x] => return self.quadratic_generator(x).map(|omega| Some((omega, true))),
            _ => {}
        }
        let terms: Vec<&Number> = self.generators.iter().chain(irrational).collect();
        let halves = combinations(&terms).map(|x| x.scaled(&BigRational::new(1.into(), 2.into())));
        let mut candidates = preferred
            .iter()
            .chain(&self.generators)
            .cloned()
            .chain(combinations(&terms));
        let mut larger = None;
        for candidate in candidates.by_ref().chain(halves) {
            let exact = self.holds(&candidate)?;
            if (exact || larger.is_none()) && self.lies_in(&candidate)? {
                if exact {
                    return Ok(Some((candidate, true)));
                }
                larger = Some((candidate, false));
            }
        }
        Ok(larger)
    }

    fn quadratic_generator(&self, x: &Number) -> Result<Number, Trouble> {
        let p = PowerBasis::of(self.field, x)?
            .relation()
            .numerator()
            .coefficient(1);
        let (half, odd) = p.div_mod_floor(&BigInt::from(2));
        let omega = x.plus(&Number::integer(half));
        let conjugate = Number::integer(-odd).minus(&omega);
        // The difference is the root of an integer, so one of its parts is zero.
        let difference = self.field.value(&omega.minus(&conjugate))?;
        Ok(if difference.re + difference.im > 0.0 {
            omega
        } else {
            conjugate
        })
    }

    /// Whether ω is an algebraic integer of this ring's degree, and Z[ω] holds this ring.
    fn lies_in(&self, omega: &Number) -> Result<bool, Trouble> {
        let powers = PowerBasis::of(self.field, omega)?;
        let mut lies = powers
            .relation()
            .as_whole()
            .is_some_and(|f| f.degree() == self.basis().count());
        for x in &self.generators {
            lies = lies
                && powers
                    .express(self.field, x)?
                    .is_some_and(|f| f.as_whole().is_some());
        }
        Ok(lies)
    }

    fn basis(&self) -> impl Iterator<Item = &Number> {
        self.rows.iter().flatten()
    }

    fn holds(&self, x: &Number) -> Result<bool, Trouble> {
        self.remainder(x.clone(), self.rows.len())
            .map(|rest| rest.is_zero())
    }

    /// x less the nearest multiples of the rows of degree below `end`.
    fn remainder(&self, mut x: Number, end: usize) -> Result<Number, Trouble> {
        for row in self.rows[..end.min(x.degree() + 1)].iter().rev().flatten() {
            let multiple = (x.coefficient(row.degree()) / row.coefficient(row.degree())).round();
            x = x.minus(&row.scaled(&multiple));
            self.field.spend(6, &x)?;
        }
        Ok(x)
    }

    /// Euclid's algorithm on the leading coefficients.
    fn insert(&mut self, x: Number) -> Result<(), Trouble> {
        let mut rest = Some(x);
        while let Some(x) = rest {
            let x = self.remainder(x, self.rows.len())?;
            rest = if x.is_zero() {
                None
            } else {
                self.rows[x.degree()].replace(x.clone())
            };
        }
        Ok(())
    }
}

/// Sums with coefficients −1, 0 and 1, the last of which is 1.
fn combinations<'a>(terms: &'a [&Number]) -> impl Iterator<Item = Number> + 'a {
    let count = 3usize.saturating_pow(terms.len().min(10) as u32) / 2;
    (1..=count.min(MAX_COMBINATIONS)).map(move |mut code| {
        terms.iter().fold(Number::integer(0), |sum, term| {
            let digit = code % 3;
            code = (code + 1) / 3;
            match digit {
                0 => sum,
                1 => sum.plus(term),
                _ => sum.minus(term),
            }
        })
    })
}
