//! The families of bases that are the roots of a family of monic polynomials.

use std::sync::Arc;

use num_complex::Complex64;

use super::group::{Bases, Group, NOT_EXPANDING, OTHER_NORM, REDUCIBLE, in_rings};
use crate::algebra::{Element, MAX_DEGREE, Polynomial, Ring, RingError};
use crate::input::{Description, InputError, read_root};
use crate::search::is_searchable;
use crate::sweep::keys::{Integers, Keys, Lazy, truth};
use crate::sweep::rings::Rings;
use crate::system::{Base, BaseKind};

/// Coefficients from the constant term up, or the cause for which the polynomial is skipped.
type PolynomialOrSkip = Result<Vec<i64>, &'static str>;

/// x² + px + q.
pub fn quadratic(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    let ranges = CoefficientRanges::read(keys, &["p"], "q")?;
    roots_of_members(keys, flags, move || ranges.members())
}

/// x³ + px² + qx + r.
pub fn cubic(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    let ranges = CoefficientRanges::read(keys, &["p", "q"], "r")?;
    roots_of_members(keys, flags, move || ranges.members())
}

/// x − value.
pub fn integers(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    binomials(keys, flags, vec![1])
}

/// x^degree − value.
pub fn roots(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    let degrees = keys.axis("degree", 1..=MAX_DEGREE as i64)?;
    binomials(keys, flags, degrees.unwrap_or(vec![2]))
}

fn binomials(
    keys: &mut Keys,
    flags: &Description,
    degrees: Vec<usize>,
) -> Result<Bases, InputError> {
    let values = keys.integers("values")?;
    let values = values.ok_or_else(|| keys.missing("values", "values = \"2..10\""))?;
    let of_degree = move |degree| values.iter().map(move |value| Ok(binomial(degree, value)));
    roots_of_members(keys, flags, move || {
        Box::new(degrees.clone().into_iter().flat_map(of_degree.clone()))
    })
}

fn binomial(degree: usize, value: i64) -> Vec<i64> {
    let mut coefficients = vec![0; degree + 1];
    coefficients[0] = -value;
    coefficients[degree] = 1;
    coefficients
}

/// The values asked for the coefficients of a quadratic or a cubic. `None` leaves them open.
#[derive(Clone)]
struct CoefficientRanges {
    /// Those between the leading and the constant term, highest first.
    middle: Vec<Option<Integers>>,
    /// At least one of these two is given.
    constants: Option<Integers>,
    norms: Option<Integers>,
}

impl CoefficientRanges {
    fn read(
        keys: &mut Keys,
        middle_keys: &[&'static str],
        constant_key: &'static str,
    ) -> Result<Self, InputError> {
        let middle = middle_keys.iter().map(|key| keys.integers(key));
        let ranges = Self {
            middle: middle.collect::<Result<_, _>>()?,
            constants: keys.integers(constant_key)?,
            norms: keys.integers("norm")?,
        };
        if ranges.constants.is_none() && ranges.norms.is_none() {
            let example = format!("norm = \"2..10\", or give a range for {constant_key}");
            return Err(keys.missing("norm", &example));
        }
        Ok(ranges)
    }

    fn members(&self) -> Lazy<PolynomialOrSkip> {
        let ranges = self.clone();
        let with_constant = move |constant| ranges.members_with(constant);
        Box::new(self.constants().flat_map(with_constant))
    }

    fn constants(&self) -> Lazy<i64> {
        if let Some(constants) = &self.constants {
            return constants.iter();
        }
        let norms = self.norms.as_ref().expect("one of the two is given");
        let positive = norms.iter().filter(|&norm| norm > 0);
        Box::new(positive.flat_map(|norm| [-norm, norm]))
    }

    fn members_with(&self, constant: i64) -> impl Iterator<Item = PolynomialOrSkip> + use<> {
        let norm = constant.abs();
        let is_wanted = self.norms.as_ref().is_none_or(|norms| norms.contains(norm));
        let axes = self.middle.iter().zip(self.middle_bounds(norm));
        let axes = axes.map(|(given, bound)| given.clone().unwrap_or(Integers::within(bound)));
        Integers::tuples(axes).map(move |middle| {
            if !is_wanted {
                return Err(OTHER_NORM);
            }
            let rising = middle.into_iter().rev();
            Ok([constant].into_iter().chain(rising).chain([1]).collect())
        })
    }

    /// The greatest size of each middle coefficient of an expanding polynomial. The moduli of its
    /// roots are above 1 and multiply to the norm, so a sum of them or of their products stays
    /// below what it would be if one were the norm and the rest 1.
    fn middle_bounds(&self, norm: i64) -> Vec<i64> {
        match self.middle.len() {
            1 => vec![norm],
            _ => vec![norm + 1, 2 * norm],
        }
    }
}

/// Reads the keys that all these families share.
fn roots_of_members(
    keys: &mut Keys,
    flags: &Description,
    members: impl Fn() -> Lazy<PolynomialOrSkip> + Send + Sync + 'static,
) -> Result<Bases, InputError> {
    let choice = Arc::new(RootChoice {
        rings: Rings::read(keys, flags)?,
        takes_all: keys.one("conjugates", truth)?.unwrap_or(false),
        near: read_root(flags.root.as_deref())?,
    });
    Ok(Box::new(move || {
        let choice = choice.clone();
        Box::new(members().flat_map(move |member| choice.groups(member)))
    }))
}

/// Which roots of a polynomial are bases, and in which rings.
struct RootChoice {
    rings: Rings,
    /// Whether all roots are taken, or only the one nearest to `near`.
    takes_all: bool,
    near: Option<Complex64>,
}

impl RootChoice {
    fn groups(&self, member: PolynomialOrSkip) -> Vec<Group> {
        let conjugates = member.and_then(|coefficients| self.in_own_ring(&coefficients));
        in_rings(conjugates, &self.rings)
    }

    fn in_own_ring(&self, coefficients: &[i64]) -> Group {
        let f = Polynomial::from_integers(coefficients);
        if !is_searchable(BaseKind::of_roots(&f)) {
            return Err(NOT_EXPANDING);
        }
        if let [constant, _] = coefficients {
            let root = Element::integer(-constant, 1);
            return Ok(vec![small_base(Ring::integers(), root)]);
        }
        let ring = match Ring::new(f, self.near) {
            Ok(ring) => ring,
            Err(RingError::Reducible { .. }) => return Err(REDUCIBLE),
            Err(error) => unreachable!("the families stay within the limits of a ring: {error}"),
        };
        let omega = ring.omega();
        if !self.takes_all {
            return Ok(vec![small_base(ring, omega)]);
        }
        let with_root = |root| small_base(ring.clone().with_root_near(Some(root)), omega.clone());
        Ok(ring
            .polynomial()
            .roots()
            .into_iter()
            .map(with_root)
            .collect())
    }
}

fn small_base(ring: Ring, element: Element) -> Base {
    Base::new(Arc::new(ring), element).expect("machine integers are within the limit")
}
