//! The keys `ring` and `root`, and text that is read inside a known ring.

use std::sync::Arc;

use num_complex::Complex64;

use super::InputError;
use super::embedded::{Embedded, Evaluated, keyed};
use super::error::quoted;
use super::field::Field;
use super::notation::{Formula, Scope, plain, settle};
use crate::algebra::{Element, Polynomial, Ring};

/// A ring, with the name that its user gave to ω.
#[derive(Clone)]
pub struct NamedRing {
    pub ring: Arc<Ring>,
    pub variable: Option<String>,
}

pub fn read_root(text: Option<&str>) -> Result<Option<Complex64>, InputError> {
    // It is one number, so a comma outside brackets can only be a decimal comma.
    let read =
        |text: &str| match Formula::parse("root", text).and_then(|formula| formula.approximate()) {
            Err(error) if text.contains(',') && !text.contains(['(', '.']) => {
                Formula::parse("root", &text.replace(',', "."))
                    .and_then(|formula| formula.approximate())
                    .or(Err(error))
            }
            value => value,
        };
    text.map(read).transpose()
}

pub fn read_ring(text: &str, root: Option<&str>) -> Result<Arc<Ring>, InputError> {
    NamedRing::read(text, root).map(|named| named.ring)
}

impl NamedRing {
    /// From a minimal polynomial, or from a form such as `Z[i]`.
    pub fn read(text: &str, root: Option<&str>) -> Result<Self, InputError> {
        let formula = Formula::parse("ring", text)?;
        if !formula.is_adjunction {
            return Self::of_polynomial(&formula, root);
        }
        let named = Self::generated_by(&formula)?;
        if Ring::clone(&named.ring)
            .with_root_near(read_root(root)?)
            .root_index()
            != named.ring.root_index()
        {
            let omega = named.ring.root_spelling();
            let mend = format!(
                "leave `root` out, or give the ring as {}",
                named.ring.polynomial()
            );
            return Err(InputError::new(format!(
                "root: the ring {} makes omega {omega}; {mend}",
                quoted(text)
            )));
        }
        Ok(named)
    }

    pub fn of_polynomial(formula: &Formula, root: Option<&str>) -> Result<Self, InputError> {
        let ring = Ring::new(formula.polynomial()?, read_root(root)?);
        let ring = ring.map_err(|error| InputError::new(error).at(formula.key))?;
        Ok(Self {
            ring: Arc::new(ring),
            variable: formula.names.first().cloned(),
        })
    }

    /// The ring that some exact numbers generate. A single number is its ω.
    pub fn generated_by(formula: &Formula) -> Result<Self, InputError> {
        let mut field = Field::rationals();
        settle(|| {
            let parts = [Evaluated {
                formula,
                values: formula.values(&mut Scope::new(&mut field, None))?,
            }];
            let (smallest, _) = Embedded::smallest(&field, &parts)?;
            let embedded = if let [omega] = &parts[0].values[..] {
                Embedded::new(&field, omega)?
            } else {
                smallest
            };
            Ok(Self {
                ring: embedded.ring,
                variable: None,
            })
        })
    }
}

/// The elements that a text stands for, given what `beta` and `A` mean.
pub fn elements_in(
    ring: &Arc<Ring>,
    formula: &Formula,
    base: Option<&Element>,
    alphabet: Option<&[Element]>,
) -> Result<Vec<Element>, InputError> {
    let mut field = Field::of(ring);
    settle(|| {
        let lift = |x: &Element| field.lift(x).map_err(|trouble| keyed(formula.key, trouble));
        let alphabet = alphabet
            .map(|digits| digits.iter().map(lift).collect())
            .transpose()?;
        let base = base.map(lift).transpose()?;
        let mut scope = Scope::new(&mut field, None);
        (scope.base, scope.alphabet) = (base, alphabet);
        let part = Evaluated {
            formula,
            values: formula.values(&mut scope)?,
        };
        Embedded::given(&field, ring)?.elements(&field, &part)
    })
}

/// One element of `ring`.
pub fn parse_element(text: &str, ring: &Ring) -> Result<Element, InputError> {
    let typed = || {
        let elements = elements_in(
            &Arc::new(ring.clone()),
            &Formula::parse("digit", text)?,
            None,
            None,
        )?;
        let one = <[Element; 1]>::try_from(elements).map(|[element]| element);
        one.map_err(|all| {
            InputError::new(format!(
                "digit: {} stands for {} numbers, not one",
                quoted(text),
                all.len()
            ))
        })
    };
    plain::element(text, ring.degree()).map_or_else(typed, Ok)
}

/// The roots in `ring` of a monic irreducible polynomial, by falling real and then imaginary part.
pub fn roots_in(ring: &Ring, f: &Polynomial) -> Result<Vec<Element>, InputError> {
    let roots = settle(|| Field::of(ring).roots_of(f))?;
    let mut roots: Vec<Element> = roots
        .iter()
        .filter_map(|root| root.as_element(ring.degree()))
        .collect();
    crate::algebra::sort_falling(&mut roots, |root| ring.value(root));
    Ok(roots)
}
