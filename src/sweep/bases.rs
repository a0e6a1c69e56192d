//! The families of bases in a specification.

use std::sync::Arc;

use num_traits::Signed;
use rustc_hash::FxHashMap;
use toml::Value;

use super::keys::{Integers, Keys, Lazy, choice, text, truth};
use super::rings::Rings;
use super::symmetry::automorphisms;
use crate::algebra::{Element, MAX_DEGREE, Polynomial, Ring};
use crate::input::{Description, InputError, read_base, read_ring};
use crate::search::is_searchable;
use crate::system::Base;

const NOT_EXPANDING: &str = "bases that are not expanding";
const REDUCIBLE: &str = "reducible polynomials";
const OTHER_NORM: &str = "bases of another norm";
const NOT_IN_RING: &str = "bases outside the rings asked for";

/// One base in each of its rings, and its conjugates where the family has them; or why it is not eligible.
pub type Group = Result<Vec<Base>, &'static str>;

pub type Bases = Box<dyn Fn() -> Lazy<Group> + Send + Sync>;

type Reader = fn(&mut Keys, &Description) -> Result<Bases, InputError>;

const FAMILIES: &[(&str, Reader)] = &[
    ("quadratic", |keys, flags| {
        by_coefficients(keys, flags, &["p"], "q")
    }),
    ("cubic", |keys, flags| {
        by_coefficients(keys, flags, &["p", "q"], "r")
    }),
    ("integers", |keys, flags| roots(keys, flags, vec![1])),
    ("roots", |keys, flags| {
        let degrees = keys.axis("degree", 1..=MAX_DEGREE as i64)?;
        roots(keys, flags, degrees.unwrap_or(vec![2]))
    }),
    ("elements", elements),
    ("list", list),
];

/// Of `flags`, the ring and the root count here.
pub fn read(table: Value, flags: &Description) -> Result<Bases, InputError> {
    let mut keys = Keys::new(table)?;
    let reader = keys.one("family", |value| choice(value, FAMILIES))?;
    let bases =
        reader.ok_or_else(|| keys.missing("family", "family = \"quadratic\""))?(&mut keys, flags)?;
    keys.finish().map(|()| bases)
}

fn read_rings(keys: &mut Keys, flags: &Description) -> Result<Rings, InputError> {
    keys.replace("rings", flags.ring.clone());
    Rings::read(keys, flags.root.as_deref())
}

fn placed(rings: &Rings, bases: &[Base]) -> Group {
    let group: Vec<Base> = bases.iter().flat_map(|base| rings.place(base)).collect();
    if group.is_empty() {
        Err(NOT_IN_RING)
    } else {
        Ok(group)
    }
}

/// The roots of polynomials, whose coefficients come from the constant term up.
fn of_polynomials(
    keys: &mut Keys,
    flags: &Description,
    polynomials: impl Fn() -> Lazy<Result<Vec<i64>, &'static str>> + Send + Sync + 'static,
) -> Result<Bases, InputError> {
    let rings = Arc::new(read_rings(keys, flags)?);
    let conjugates = keys.one("conjugates", truth)?.unwrap_or(false);
    let near = crate::input::read_root(flags.root.as_deref())?;
    let group = move |rings: &Rings, coefficients: Vec<i64>| {
        let f = Some(Polynomial::from_integers(&coefficients))
            .filter(Polynomial::is_expanding)
            .ok_or(NOT_EXPANDING)?;
        let own: Vec<(Ring, Element)> = if f.degree() == 1 {
            vec![(Ring::integers(), Element::from_small(&[-coefficients[0]]))]
        } else {
            let ring = Ring::new(f, near).map_err(|_| REDUCIBLE)?;
            let roots = if conjugates {
                ring.polynomial().roots().into_iter().map(Some).collect()
            } else {
                vec![None]
            };
            roots
                .into_iter()
                .map(|root| (ring.clone().with_root_near(root), ring.omega()))
                .collect()
        };
        placed(
            rings,
            &own.into_iter()
                .flat_map(|(ring, beta)| Base::new(Arc::new(ring), beta))
                .collect::<Vec<_>>(),
        )
    };
    Ok(Box::new(move || {
        let rings = rings.clone();
        Box::new(polynomials().map(move |coefficients| group(&rings, coefficients?)))
    }))
}

/// x² + px + q, or x³ + px² + qx + r.
fn by_coefficients(
    keys: &mut Keys,
    flags: &Description,
    middle: &[&'static str],
    last: &'static str,
) -> Result<Bases, InputError> {
    let middle = middle
        .iter()
        .map(|key| keys.integers(key))
        .collect::<Result<Vec<_>, _>>()?;
    let (constants, norms) = (keys.integers(last)?, keys.integers("norm")?);
    if constants.is_none() && norms.is_none() {
        return Err(keys.missing(
            "norm",
            &format!("norm = \"2..10\", or give a range for {last}"),
        ));
    }
    of_polynomials(keys, flags, move || {
        let both_signs = |norms: &Integers| -> Lazy<i64> {
            Box::new(norms.iter().filter(|&n| n > 0).flat_map(|n| [-n, n]))
        };
        let constants = constants
            .as_ref()
            .map(Integers::iter)
            .or(norms.as_ref().map(both_signs));
        let (middle, norms) = (middle.clone(), norms.clone());
        Box::new(constants.into_iter().flatten().flat_map(move |constant| {
            // With all roots outside the unit circle and their product fixed, the other coefficients are bounded.
            let norm = constant.abs();
            let reaches = if middle.len() == 1 {
                [norm, 0]
            } else {
                [norm + 1, 2 * norm]
            };
            let axes = middle
                .iter()
                .zip(reaches)
                .map(|(given, reach)| given.clone().unwrap_or(Integers::within(reach)));
            let wanted = norms.as_ref().is_none_or(|norms| norms.contains(norm));
            Integers::tuples(axes).map(move |middle| {
                wanted
                    .then(|| {
                        [constant]
                            .into_iter()
                            .chain(middle.into_iter().rev())
                            .chain([1])
                            .collect()
                    })
                    .ok_or(OTHER_NORM)
            })
        }))
    })
}

/// x^degree − value.
fn roots(keys: &mut Keys, flags: &Description, degrees: Vec<usize>) -> Result<Bases, InputError> {
    let values = keys
        .integers("values")?
        .ok_or_else(|| keys.missing("values", "values = \"2..10\""))?;
    of_polynomials(keys, flags, move || {
        let values = values.clone();
        Box::new(degrees.clone().into_iter().flat_map(move |degree| {
            values
                .iter()
                .map(move |value| Ok([vec![-value], vec![0; degree - 1], vec![1]].concat()))
        }))
    })
}

/// The elements of one ring whose coordinates lie in a range. Conjugates come together, where the first of them is.
fn elements(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    keys.replace("ring", flags.ring.clone());
    keys.replace("root", flags.root.clone());
    let ring = keys
        .one("ring", text)?
        .ok_or_else(|| keys.missing("ring", "ring = \"x^2+1\""))?;
    let ring = read_ring(&ring, keys.one("root", text)?.as_deref())?;
    let range = keys
        .integers("coordinates")?
        .ok_or_else(|| keys.missing("coordinates", "coordinates = \"-3..3\""))?;
    let (norms, images, axes) = (
        keys.integers("norm")?,
        automorphisms(&ring),
        vec![range.clone(); ring.degree()],
    );
    let group = Arc::new(move |coordinates: Vec<i64>| {
        let beta = Element::from_small(&coordinates);
        let mut orbit: Vec<Element> = images
            .iter()
            .map(|image| image.apply(&beta))
            .chain([beta.clone()])
            .collect();
        orbit.retain(|x| {
            x.small()
                .is_some_and(|coordinates| coordinates.iter().all(|&c| range.contains(c)))
        });
        orbit.sort_unstable_by(|x, y| y.cmp(x));
        orbit.dedup();
        let base = Base::new(ring.clone(), beta).ok();
        let Some(base) = base.filter(|base| is_searchable(base.kind())) else {
            return Some(Err(NOT_EXPANDING));
        };
        let norm =
            i64::try_from(base.minimal_polynomial().coefficient(0).abs()).unwrap_or(i64::MAX);
        if norms.as_ref().is_some_and(|norms| !norms.contains(norm)) {
            return Some(Err(OTHER_NORM));
        }
        (orbit[0] == *base.element()).then(|| {
            Ok(orbit
                .into_iter()
                .flat_map(|x| Base::new(ring.clone(), x))
                .collect())
        })
    });
    Ok(Box::new(move || {
        let group = group.clone();
        Box::new(Integers::tuples(axes.clone()).filter_map(move |coordinates| group(coordinates)))
    }))
}

/// Bases as people type them. Those with one minimal polynomial come together.
fn list(keys: &mut Keys, flags: &Description) -> Result<Bases, InputError> {
    let (mut ring, mut root) = (keys.one("ring", text)?, keys.one("root", text)?);
    if ring.is_some() && flags.ring.is_some() {
        (ring, root) = (flags.ring.clone(), None);
    }
    let root = flags.root.clone().or(root);
    let read = |value| {
        let keys = Description {
            ring: ring.clone(),
            root: root.clone(),
            base: Some(text(value)?),
            ..Description::default()
        };
        // Bases written in ω take the flag's ring if the file has none.
        let in_ring_of_flag = |error| match &flags.ring {
            Some(_) => read_base(&Description {
                ring: flags.ring.clone(),
                ..keys.clone()
            })
            .or(Err(error)),
            None => Err(error),
        };
        match read_base(&keys).or_else(in_ring_of_flag) {
            Err(error) if error.sentence().contains("is not expanding") => Ok(Err(NOT_EXPANDING)),
            Err(error) if error.sentence().contains("is reducible") && keys.ring.is_none() => {
                Ok(Err(REDUCIBLE))
            }
            Err(error) if error.sentence().contains("not an algebraic integer") => {
                Ok(Err("bases that are not algebraic integers"))
            }
            base => base.map(Ok),
        }
    };
    let bases = keys
        .each("values", read)?
        .ok_or_else(|| keys.missing("values", "values = [\"i-1\", \"2i\"]"))?;
    let (mut groups, mut positions) = (Vec::<Group>::new(), FxHashMap::default());
    for base in bases {
        let position = base.as_ref().ok().map(|base| {
            *positions
                .entry(base.minimal_polynomial().clone())
                .or_insert(groups.len())
        });
        match (position.and_then(|position| groups.get_mut(position)), base) {
            (Some(Ok(group)), Ok(base)) => group.push(base),
            (_, base) => groups.push(base.map(|base| vec![base])),
        }
    }
    let rings = read_rings(keys, flags)?;
    let groups: Vec<Group> = groups
        .into_iter()
        .map(|group| placed(&rings, &group?))
        .collect();
    Ok(Box::new(move || Box::new(groups.clone().into_iter())))
}
