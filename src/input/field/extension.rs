//! Roots of a polynomial g over the field K = Q(θ), by Trager's method.
//!
//! For most k the element γ = y + kθ generates K[y]/g over Q. Each irreducible factor of its minimal polynomial then
//! gives a field that holds θ and a root y of g, and that root lies in K exactly when the factor has K's degree.

use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::radical::Known;
use super::value::distance_to_root;
use super::{Field, Number, PowerBasis, Trouble, refuse};
use crate::algebra::Polynomial;

/// The highest degree that we factor: the degree of the field times that of g.
pub const MAX_EXTENSION_DEGREE: usize = 36;
const MAX_FACTORED_BITS: u64 = 2048;

struct Extension {
    factors: Vec<Polynomial>,
    /// θ and y as polynomials in γ.
    theta: Number,
    root: Number,
    /// γ = scale·y + shift·θ. The scale makes γ an algebraic integer.
    scale: f64,
    shift: f64,
}

impl Field {
    /// `g` is monic and square-free, and lists its coefficients below the leading one from the constant term up.
    fn extension(&self, g: &[Number]) -> Result<Extension, Trouble> {
        let (degree, total) = (self.degree(), self.degree() * g.len());
        if total > MAX_EXTENSION_DEGREE {
            return refuse(format!(
                "this needs a field of degree up to {total}, past the limit of {MAX_EXTENSION_DEGREE} for radicals; \
                 give `ring`, and write it as a polynomial in omega"
            ));
        }
        let scale = BigRational::from(
            g.iter()
                .fold(BigInt::from(1), |scale, c| scale.lcm(c.denominator())),
        );
        let theta = self.product(&Number::variable(), &Number::integer(1))?;
        let flat = |v: &[Number]| {
            v.iter()
                .rev()
                .fold(Number::integer(0), |flat, c| flat.shifted(degree).plus(c))
        };
        let one: Vec<Number> = (0..g.len())
            .map(|power| Number::integer(u8::from(power == 0)))
            .collect();
        for shift in 0..=total as i64 {
            let shifted_theta = theta.scaled(&BigInt::from(shift).into());
            let mut power = one.clone();
            let basis = PowerBasis::from_powers(self, || {
                let term = |(high, c): (Number, _)| {
                    Ok(high.scaled(&scale).plus(&self.product(c, &shifted_theta)?))
                };
                power = self
                    .times_root(&power, g)?
                    .into_iter()
                    .zip(&power)
                    .map(term)
                    .collect::<Result<_, _>>()?;
                Ok(flat(&power))
            })?;
            if basis.relation().bits() > MAX_FACTORED_BITS {
                return refuse("the numbers under this root are past the limit on size");
            }
            if basis.relation().degree() == total
                && let Some(theta) = basis.express(self, &theta)?
                && let Some(root) = basis.express(self, &flat(&self.times_root(&one, g)?))?
            {
                self.spend(total * total * 20, basis.relation())?;
                let (factors, scale) = (
                    basis.relation().numerator().factors(),
                    scale.to_f64().unwrap_or(f64::NAN),
                );
                return Ok(Extension {
                    factors,
                    theta,
                    root,
                    scale,
                    shift: shift as f64,
                });
            }
        }
        refuse("this cannot be worked out in the ring given")
    }

    /// y·v in K[y]/g.
    fn times_root(&self, v: &[Number], g: &[Number]) -> Result<Vec<Number>, Trouble> {
        let raised = std::iter::once(Number::integer(0)).chain(v.iter().cloned());
        raised
            .zip(g)
            .map(|(c, relation)| Ok(c.minus(&self.product(&v[v.len() - 1], relation)?)))
            .collect()
    }

    /// The field of one factor, with θ and y in it. It takes over the count of work.
    fn branch(
        &self,
        extension: &Extension,
        factor: &Polynomial,
        gamma: Complex64,
    ) -> (Self, Number, Number) {
        let field = Self {
            work: self.work.clone(),
            ..Self::new(Some(factor.clone()), gamma)
        };
        let inside = |x: &Number| field.reduced(x.numerator().clone(), x.denominator().clone());
        let (theta, root) = (inside(&extension.theta), inside(&extension.root));
        (field, theta, root)
    }

    /// The root of y^index = radicand whose value is `near`. If it is outside the field, the field grows.
    pub(super) fn adjoin(
        &mut self,
        radicand: &Number,
        index: usize,
        near: Complex64,
    ) -> Result<Number, Trouble> {
        let mut g = vec![Number::integer(0); index];
        g[0] = radicand.negated();
        let extension = self.extension(&g)?;
        let gamma = near * extension.scale + self.theta * extension.shift;
        let distances = extension
            .factors
            .iter()
            .map(|factor| (distance_to_root(factor, gamma), factor));
        let unclear = || {
            Trouble::Refused(
                "the roots differ too much in size to be told apart; give `ring`".into(),
            )
        };
        let (_, factor) = distances
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .ok_or_else(unclear)?;
        let (mut field, theta, root) = self.branch(&extension, factor, gamma);
        for (number, wanted) in [(&theta, self.value(&Number::variable())?), (&root, near)] {
            if (field.value(number)? - wanted).norm() > 1e-9 * wanted.norm() {
                return Err(unclear());
            }
        }
        if field.degree() == self.degree() {
            let inside = PowerBasis::of(&field, &theta)?
                .express(&field, &root)?
                .ok_or_else(unclear)?;
            self.work = field.work;
            return Ok(inside);
        }
        field.omega = self
            .omega
            .as_ref()
            .map(|omega| field.substitute(omega, &theta))
            .transpose()?;
        let moved = |known: &Known| known.mapped(|x| field.substitute(x, &theta));
        field.radicals = self.radicals.iter().map(moved).collect::<Result<_, _>>()?;
        field
            .radicals
            .push(Known::new(field.substitute(radicand, &theta)?, index, root));
        *self = field;
        Err(Trouble::Grown)
    }

    /// The roots that a monic irreducible polynomial has in this field.
    pub fn roots_of(&self, f: &Polynomial) -> Result<Vec<Number>, Trouble> {
        if !self.degree().is_multiple_of(f.degree()) {
            return Ok(Vec::new());
        }
        let g: Vec<Number> = f.coefficients()[..f.degree()]
            .iter()
            .cloned()
            .map(Number::integer)
            .collect();
        let extension = self.extension(&g)?;
        let mut roots = Vec::new();
        for factor in extension
            .factors
            .iter()
            .filter(|factor| factor.degree() == self.degree())
        {
            let (field, theta, root) = self.branch(&extension, factor, 0.0.into());
            roots.extend(PowerBasis::of(&field, &theta)?.express(&field, &root)?);
        }
        Ok(roots)
    }
}
