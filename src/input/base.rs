//! The key `base`, read into a base that can be searched.

use std::sync::Arc;

use super::cache::TextCache;
use super::complex::spell_complex;
use super::description::Description;
use super::error::{InputError, InputErrorKind, quoted, required};
use super::notation::{Formula, plain};
use super::ring::{NamedRing, read_root};
use super::typed::{self, Typed};
use crate::algebra::{Element, Ring};
use crate::search::is_searchable;
use crate::system::Base;

/// Two moduli count as equal up to this ratio, which allows for rounding.
const SAME_MODULUS: f64 = 1.0 + 1e-12;

thread_local! {
    static RINGS: TextCache<2, NamedRing> = TextCache::new();
    static PLAIN_BASES: TextCache<3, Option<Base>> = TextCache::new();
}

pub fn base_text(keys: &Description) -> Result<&str, InputError> {
    required("base", keys.base.as_deref(), "--base i-1")
}

/// The base alone, in the ring given or else in the smallest.
pub fn read_base(keys: &Description) -> Result<Base, InputError> {
    let (base, _) = read_base_with_digits(keys, &[])?;
    Ok(base)
}

/// Reads by the grammar. `digits` are the key and the text of the alphabet and then of the input,
/// as far as they are given.
pub fn read_base_with_digits(
    keys: &Description,
    digits: &[(&str, &str)],
) -> Result<(Base, Typed), InputError> {
    let ring = given_ring(keys)?;
    let text = base_text(keys)?;
    let base = Formula::parse("base", text)?;
    let digits = digits.iter().map(|(key, text)| Formula::parse(key, text));
    let digits: Vec<Formula> = digits.collect::<Result<_, _>>()?;
    let typed = typed::read(keys, ring, &base, &digits)?;
    let base = searchable_base(typed.ring.clone(), typed.base.clone(), text)?;
    Ok((base, typed))
}

/// The base in the ring given or else in Z, if it is in the plain spelling. Without a ring, digits
/// that are not plain may yet need a larger one, and then this base is of no use.
pub fn read_plain_base(keys: &Description) -> Result<Option<Base>, InputError> {
    let text = base_text(keys)?;
    let read = || {
        let ring = match given_ring(keys)? {
            Some(named) => named.ring,
            None => {
                // A root that is not used must still be a number.
                read_root(keys.root.as_deref())?;
                Arc::new(Ring::integers())
            }
        };
        match plain::element(text, ring.degree()) {
            Some(element) => searchable_base(ring, element, text).map(Some),
            None => Ok(None),
        }
    };
    let texts = [keys.ring.clone(), keys.root.clone(), keys.base.clone()];
    PLAIN_BASES.with(|bases| bases.get_or_read(texts, read))
}

fn given_ring(keys: &Description) -> Result<Option<NamedRing>, InputError> {
    let Some(text) = &keys.ring else {
        return Ok(None);
    };
    let read = || NamedRing::read(text, keys.root.as_deref());
    let texts = [keys.ring.clone(), keys.root.clone()];
    RINGS.with(|rings| rings.get_or_read(texts, read)).map(Some)
}

fn searchable_base(ring: Arc<Ring>, element: Element, text: &str) -> Result<Base, InputError> {
    let base = Base::new(ring, element)?;
    if !is_searchable(base.kind()) {
        return Err(not_expanding(&base, text));
    }
    Ok(base)
}

/// Gives the mathematical reason, with the base in the user's own spelling.
fn not_expanding(base: &Base, text: &str) -> InputError {
    let conjugates = base.ring().conjugates(base.element());
    let smallest = conjugates.min_by(|a, b| a.norm().total_cmp(&b.norm()));
    let smallest = smallest.expect("a ring has degree 1 or more");
    let own_modulus = base.ring().value(base.element()).norm();
    let subject = if own_modulus <= smallest.norm() * SAME_MODULUS {
        "it".into()
    } else {
        format!("its conjugate {}", spell_complex(smallest))
    };
    let cause = format!(
        "{} is not expanding: {subject} has modulus {}, and every root of its minimal polynomial \
         {} must have modulus above 1",
        quoted(text),
        spell_complex(smallest.norm().into()),
        base.minimal_polynomial()
    );
    InputError::of_kind(InputErrorKind::NotExpanding, cause).at("base")
}
