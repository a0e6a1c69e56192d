//! The families of bases that are the roots of a family of polynomials.

use num_traits::One;

use super::group::{Bases, COMMON_FACTOR, OTHER_NORM};
use super::kinds::{EXPANDING, Wanted};
use super::roots::{PolynomialOrSkip, RootChoice};
use crate::algebra::{MAX_DEGREE, Polynomial};
use crate::input::{Description, InputError};
use crate::sweep::keys::{Integers, Keys, Lazy};

/// leading·x² + px + q.
pub fn quadratic(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    by_coefficients(keys, flags, &["p"], "q")
}

/// leading·x³ + px² + qx + r.
pub fn cubic(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    by_coefficients(keys, flags, &["p", "q"], "r")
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

/// denominator·x − numerator.
pub fn rationals(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    let Some(numerators) = keys.integers("numerators")? else {
        return Err(keys.missing("numerators", "numerators = \"-7..7\""));
    };
    let Some(denominators) = keys.positive_integers("denominators")? else {
        return Err(keys.missing("denominators", "denominators = \"2..4\""));
    };
    let choice = RootChoice::read(keys, flags, Wanted::All)?;
    Ok(choice.of(move || {
        let pairs = Integers::tuples([denominators.clone(), numerators.clone()]);
        Box::new(pairs.map(|pair| if_primitive(&[-pair[1], pair[0]])))
    }))
}

fn binomials(
    keys: &mut Keys,
    flags: &Description,
    degrees: Vec<usize>,
) -> Result<Bases, InputError> {
    let values = keys.integers("values")?;
    let values = values.ok_or_else(|| keys.missing("values", "values = \"2..10\""))?;
    let of_degree = move |degree| values.iter().map(move |value| Ok(binomial(degree, value)));
    let choice = RootChoice::read(keys, flags, EXPANDING)?;
    Ok(choice.of(move || Box::new(degrees.clone().into_iter().flat_map(of_degree.clone()))))
}

fn binomial(degree: usize, value: i64) -> Polynomial {
    let mut coefficients = vec![0; degree + 1];
    coefficients[0] = -value;
    coefficients[degree] = 1;
    Polynomial::from_integers(&coefficients)
}

/// The coefficients go from the constant term up.
fn if_primitive(coefficients: &[i64]) -> PolynomialOrSkip {
    let f = Polynomial::from_integers(coefficients);
    if f.is_monic() || f.content().is_one() {
        return Ok(f);
    }
    Err(COMMON_FACTOR)
}

fn by_coefficients(
    keys: &mut Keys,
    flags: &Description,
    middle_keys: &[&'static str],
    constant_key: &'static str,
) -> Result<Bases, InputError> {
    let ranges = CoefficientRanges::read(keys, middle_keys, constant_key)?;
    let default_kinds = match ranges.leading {
        Some(_) => Wanted::All,
        None => EXPANDING,
    };
    let choice = RootChoice::read(keys, flags, default_kinds)?;
    if let Some(open) = ranges.middle.iter().position(Option::is_none)
        && !choice.kinds.are_only_expanding()
    {
        let key = middle_keys[open];
        let example = format!("{key} = \"-5..5\", since only expanding bases bound it");
        return Err(keys.missing(key, &example));
    }
    Ok(choice.of(move || ranges.members()))
}

/// The values asked for the coefficients of a quadratic or a cubic. `None` leaves them open.
#[derive(Clone)]
struct CoefficientRanges {
    /// Here `None` stands for 1.
    leading: Option<Integers>,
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
            leading: keys.positive_integers("leading")?,
        };
        if ranges.constants.is_none() && ranges.norms.is_none() {
            let example = format!("norm = \"2..10\", or give a range for {constant_key}");
            return Err(keys.missing("norm", &example));
        }
        Ok(ranges)
    }

    fn members(&self) -> Lazy<PolynomialOrSkip> {
        let ranges = self.clone();
        let with_leading = move |leading| ranges.members_with_leading(leading);
        match &self.leading {
            Some(leading) => Box::new(leading.iter().flat_map(with_leading)),
            None => with_leading(1),
        }
    }

    fn members_with_leading(&self, leading: i64) -> Lazy<PolynomialOrSkip> {
        let ranges = self.clone();
        let with_constant = move |constant| ranges.members_with(leading, constant);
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

    fn members_with(
        &self,
        leading: i64,
        constant: i64,
    ) -> impl Iterator<Item = PolynomialOrSkip> + use<> {
        let norm = constant.abs();
        let is_wanted = self.norms.as_ref().is_none_or(|norms| norms.contains(norm));
        let axes = self.middle.iter().zip(self.middle_bounds(norm));
        let axes = axes.map(|(given, bound)| given.clone().unwrap_or(Integers::within(bound)));
        Integers::tuples(axes).map(move |middle| {
            if !is_wanted {
                return Err(OTHER_NORM);
            }
            let rising = middle.into_iter().rev();
            let coefficients = [constant].into_iter().chain(rising).chain([leading]);
            if_primitive(&coefficients.collect::<Vec<_>>())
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
