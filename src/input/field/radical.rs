//! Principal roots.

use num_bigint::BigInt;
use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::{Pow, Signed};

use super::extension::MAX_EXTENSION_DEGREE;
use super::{Field, Number, Trouble, refuse};

const MAX_INDEX: u32 = 1000;

/// A principal root that has been found.
pub struct Known {
    radicand: Number,
    index: usize,
    root: Number,
}

impl Known {
    pub fn new(radicand: Number, index: usize, root: Number) -> Self {
        Self {
            radicand,
            index,
            root,
        }
    }

    pub fn mapped(
        &self,
        map: impl Fn(&Number) -> Result<Number, Trouble>,
    ) -> Result<Self, Trouble> {
        Ok(Self::new(
            map(&self.radicand)?,
            self.index,
            map(&self.root)?,
        ))
    }
}

impl Field {
    /// The principal value of x^exponent, as in Sage, PARI/GP and Python.
    pub fn rational_power(
        &mut self,
        x: &Number,
        exponent: &BigRational,
    ) -> Result<Number, Trouble> {
        let Ok(power) = i64::try_from(exponent.numer()) else {
            return refuse("the exponent is past the limit of 63 bits");
        };
        let Some(index) = u32::try_from(exponent.denom())
            .ok()
            .filter(|&index| index <= MAX_INDEX)
        else {
            return refuse(format!(
                "the index of a root is past the limit of {MAX_INDEX}"
            ));
        };
        let root = self.root(x, index)?;
        self.power(&root, power)
    }

    /// The roots found so far, last first.
    pub fn radicals(&self) -> impl Iterator<Item = &Number> {
        self.radicals.iter().rev().map(|known| &known.root)
    }

    /// One prime factor of the index at a time, which keeps the degrees to factor low.
    fn root(&mut self, x: &Number, index: u32) -> Result<Number, Trouble> {
        let Some(prime) = (2..=index).find(|&p| index.is_multiple_of(p) && !x.is_zero()) else {
            return Ok(x.clone());
        };
        if let Some(root) = x
            .as_rational()
            .and_then(|ratio| positive_root(&ratio, index))
        {
            return Ok(Number::rational(&root));
        }
        if self.is_polynomials() {
            return refuse("a polynomial must have integer coefficients and whole powers");
        }
        self.spend(self.radicals.len(), x)?;
        let root = match self
            .radicals
            .iter()
            .find(|known| known.index == prime as usize && known.radicand == *x)
        {
            Some(known) => known.root.clone(),
            None => self.new_root(x, prime)?,
        };
        self.root(&root, index / prime)
    }

    fn new_root(&mut self, x: &Number, prime: u32) -> Result<Number, Trouble> {
        let near = self.value(x)?.powf(1.0 / f64::from(prime));
        let too_high = self.degree() * prime as usize > MAX_EXTENSION_DEGREE;
        let root = match if too_high {
            self.root_among_powers(x, prime, near)?
        } else {
            None
        } {
            Some(root) => root,
            None => self.adjoin(x, prime as usize, near)?,
        };
        self.radicals
            .push(Known::new(x.clone(), prime as usize, root.clone()));
        Ok(root)
    }

    /// Where factoring would cost too much, the root may still be a rational multiple of a power of one we know.
    fn root_among_powers(
        &self,
        x: &Number,
        index: u32,
        near: Complex64,
    ) -> Result<Option<Number>, Trouble> {
        for known in self.omega.iter().chain(self.radicals()) {
            let value = self.value(known)?;
            for exponent in 0..2 * self.degree() as u32 + 2 {
                let quotient = near / value.powu(exponent);
                if quotient.im.abs() > 1e-9 * quotient.re.abs() || !quotient.is_finite() {
                    continue;
                }
                let power = self.power(known, exponent.into())?;
                let power = if quotient.re < 0.0 {
                    power.negated()
                } else {
                    power
                };
                let ratio = x.ratio_to(&self.power(&power, index.into())?);
                if let Some(factor) = ratio.and_then(|ratio| positive_root(&ratio, index)) {
                    return Ok(Some(power.scaled(&factor)));
                }
            }
        }
        Ok(None)
    }
}

fn positive_root(x: &BigRational, index: u32) -> Option<BigRational> {
    let exact = |n: &BigInt| {
        n.is_positive()
            .then(|| n.nth_root(index))
            .filter(|root| Pow::pow(root, index) == *n)
    };
    Some(BigRational::new(exact(x.numer())?, exact(x.denom())?))
}
