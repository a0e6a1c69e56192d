//! The key `base`, read into a base, or refused with the mathematical reason.

use std::sync::Arc;

use num_complex::Complex64;

use super::cache::TextCache;
use super::complex::spell_complex;
use super::description::Description;
use super::error::{InputError, InputErrorKind, quoted, required};
use super::notation::{Formula, plain};
use super::ring::{NamedRing, read_root};
use super::typed::{self, Typed};
use crate::algebra::{Element, Ring};
use crate::system::{Base, SystemFault};

/// Relative. The value may be given to a few decimals.
const EXPLICIT_VALUE_TOLERANCE: f64 = 0.01;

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
    let (text, explicit) = split_explicit_value(text, ring.as_ref());
    let base = Formula::parse("base", text)?;
    let digits = digits.iter().map(|(key, text)| Formula::parse(key, text));
    let digits: Vec<Formula> = digits.collect::<Result<_, _>>()?;
    let typed = typed::read(keys, ring, &base, &digits)?;
    if let Some(explicit) = explicit {
        check_explicit_value(text, explicit, typed.ring.value(&typed.base))?;
    }
    let base = checked_base(keys, typed.ring.clone(), typed.base.clone(), text)?;
    Ok((base, typed))
}

/// The spreadsheets of Legerský and Svobodová give a base with its value, as in `omega - 1 = I -
/// 1`. An equation with a rational right side is a minimal polynomial instead, where the ring
/// leaves room for one.
fn split_explicit_value<'a>(
    text: &'a str,
    ring: Option<&NamedRing>,
) -> (&'a str, Option<Complex64>) {
    let split = || {
        let (in_omega, explicit) = text.split_once('=')?;
        let degree = ring?.ring.degree();
        let [left, right] = [in_omega, explicit].map(|side| Formula::parse("base", side).ok());
        let (left, right) = (left?, right?);
        let is_rational = right.rational_polynomial().is_ok() && !right.has_decimal;
        let value = right.approximate().ok()?;
        let is_polynomial =
            is_rational && !left.names.is_empty() && (degree > 1 || value == Complex64::ZERO);
        let is_in_omega = left.names.iter().all(|name| name == "omega");
        (is_in_omega && !is_polynomial).then_some((in_omega.trim(), Some(value)))
    };
    split().unwrap_or((text, None))
}

fn check_explicit_value(
    text: &str,
    explicit: Complex64,
    value: Complex64,
) -> Result<(), InputError> {
    if (explicit - value).norm() <= EXPLICIT_VALUE_TOLERANCE * value.norm() {
        return Ok(());
    }
    let cause = format!(
        "{} is {} with this `ring` and `root`, and not {}",
        quoted(text),
        spell_complex(value),
        spell_complex(explicit)
    );
    Err(InputError::new(cause).at("base"))
}

/// Warnings about how the base was read. There are none if it cannot be.
pub fn guesses_about_base(keys: &Description) -> Vec<String> {
    read_base_with_digits(keys, &[]).map_or(Vec::new(), |(_, typed)| typed.guesses)
}

/// Warnings about how the ring was read.
pub fn guesses_about_ring(keys: &Description) -> Result<Vec<String>, InputError> {
    Ok(given_ring(keys)?
        .map(|named| named.guesses)
        .unwrap_or_default())
}

/// The base in the ring given or else in Z, if it is in the plain spelling. Without a ring, digits
/// that are not plain may yet need a larger one, and then this base is of no use.
pub fn read_plain_base(keys: &Description) -> Result<Option<Base>, InputError> {
    let text = base_text(keys)?;
    let read = || {
        let ring = match given_ring(keys)? {
            // A fraction may call for a larger ring in that field.
            Some(named) if named.is_field && text.contains('/') => return Ok(None),
            Some(named) => named.ring,
            None => {
                // A root that is not used must still be a number.
                read_root(keys.root.as_deref())?;
                Arc::new(Ring::integers())
            }
        };
        match plain::element(text, ring.degree()) {
            Some(element) => checked_base(keys, ring, element, text).map(Some),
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

/// `text` is the base in the user's own spelling.
fn checked_base(
    keys: &Description,
    ring: Arc<Ring>,
    element: Element,
    text: &str,
) -> Result<Base, InputError> {
    Base::new(ring.clone(), element.clone()).map_err(|error| {
        let advice = match error.fault {
            SystemFault::InsideUnitCircle => conjugate_that_would_do(keys, &ring, &element),
            SystemFault::ConjugateOnUnitCircle => conjugate_on_circle(&ring, &element),
            SystemFault::OnUnitCircle => None,
            _ => return error.into(),
        };
        let cause = format!(
            "{} is no base: {}{}",
            quoted(text),
            error.fault,
            advice.unwrap_or_default()
        );
        InputError::of_kind(InputErrorKind::of_fault(&error.fault), cause).at(error.key)
    })
}

/// Says how to choose a conjugate of modulus above 1, if there is one.
fn conjugate_that_would_do(keys: &Description, ring: &Ring, x: &Element) -> Option<String> {
    let root = ring.roots_not_inside(x).next()?;
    let other = ring.clone().with_root_near(Some(root));
    let conjugate = spell_complex(other.value(x));
    let choice = match keys.ring {
        Some(_) => format!("`{x}` with `root` = {}", other.root_spelling()),
        None => format!("`{}` with `root` = {conjugate}", ring.minimal_polynomial(x)),
    };
    Some(format!(
        "; for its conjugate {conjugate}, give the base as {choice}"
    ))
}

/// Names the conjugate that floats put nearest to the circle.
fn conjugate_on_circle(ring: &Ring, x: &Element) -> Option<String> {
    let distance = |z: &Complex64| (z.norm() - 1.0).abs();
    let conjugates = ring.conjugates(x);
    let nearest = conjugates.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some(format!("; that conjugate is {}", spell_complex(nearest)))
}
