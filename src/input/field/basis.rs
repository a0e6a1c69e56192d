//! The powers of a number as a basis: its minimal polynomial, and other numbers as polynomials in it.

use super::{Field, Number, Trouble};

pub struct PowerBasis {
    /// By degree: a vector with leading coefficient 1, and the polynomial that gives it.
    rows: Vec<Option<(Number, Number)>>,
    relation: Number,
}

impl PowerBasis {
    pub fn of(field: &Field, x: &Number) -> Result<Self, Trouble> {
        let mut power = Number::integer(1);
        Self::from_powers(field, || {
            field
                .product(&power, x)
                .inspect(|next| power = next.clone())
        })
    }

    /// `next` gives x, x², … as vectors in a space of finite dimension.
    pub(super) fn from_powers(
        field: &Field,
        mut next: impl FnMut() -> Result<Number, Trouble>,
    ) -> Result<Self, Trouble> {
        let one = Number::integer(1);
        let mut basis = Self {
            rows: vec![Some((one.clone(), one.clone()))],
            relation: one,
        };
        loop {
            let (rest, lower) = basis.split(field, &next()?)?;
            basis.relation = basis.relation.shifted(1);
            let polynomial = basis.relation.minus(&lower);
            if rest.is_zero() {
                return Ok(Self {
                    relation: polynomial,
                    ..basis
                });
            }
            let (degree, scale) = (rest.degree(), rest.coefficient(rest.degree()).recip());
            basis.rows.resize(basis.rows.len().max(degree + 1), None);
            basis.rows[degree] = Some((rest.scaled(&scale), polynomial.scaled(&scale)));
        }
    }

    /// The minimal polynomial, with leading coefficient 1.
    pub fn relation(&self) -> &Number {
        &self.relation
    }

    /// y as a polynomial in x, unless it lies outside Q(x).
    pub fn express(&self, field: &Field, y: &Number) -> Result<Option<Number>, Trouble> {
        self.split(field, y)
            .map(|(rest, polynomial)| rest.is_zero().then_some(polynomial))
    }

    /// y = rest + polynomial(x), where no row has the degree of the rest.
    fn split(&self, field: &Field, y: &Number) -> Result<(Number, Number), Trouble> {
        let (mut rest, mut polynomial) = (y.clone(), Number::integer(0));
        while !rest.is_zero()
            && let Some(Some((vector, gives))) = self.rows.get(rest.degree())
        {
            let factor = rest.coefficient(rest.degree());
            rest = rest.minus(&vector.scaled(&factor));
            polynomial = polynomial.plus(&gives.scaled(&factor));
            field.spend(6, &polynomial)?;
        }
        Ok((rest, polynomial))
    }
}
