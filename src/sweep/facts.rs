//! The record of what can be said about a system without a search.

use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::value::RawValue;

use crate::algebra::{Element, Modulus, Ring};
use crate::budget::Budget;
use crate::input::{InputError, spell_complex};
use crate::system::{Base, Conversion, System};

/// A large base has too many classes to list.
const MAX_MISSING_SHOWN: usize = 32;

/// Counts that can pass 64 bits are raw JSON integers.
#[derive(Serialize)]
pub struct Facts {
    pub base_polynomial: String,
    /// The base itself comes first.
    pub conjugates: Vec<Conjugate>,
    pub positive_real_conjugate: bool,
    pub alphabet_size: usize,
    pub lower_bound: Option<Box<RawValue>>,
    pub minimal: bool,
    pub block_digits: usize,
    pub input_size: usize,
    /// With blocks, these are for β^k and the block digits. For a base that is no algebraic integer
    /// they are classes of Z[β], and are worked out only for integer digits without blocks.
    pub mod_base: Option<Classes>,
    pub mod_base_minus_one: Option<Classes>,
}

#[derive(Serialize)]
pub struct Conjugate {
    pub value: String,
    pub modulus: f64,
}

#[derive(Serialize)]
pub struct Classes {
    pub classes: Box<RawValue>,
    pub met: usize,
    /// A member of each of the first few classes that hold no digit.
    pub missing: Vec<String>,
    /// An input digit in such a class.
    pub unmatched_input: Option<String>,
}

impl Facts {
    pub fn of(system: &System) -> Result<Self, InputError> {
        let base = system.base();
        let conversion = system.conversion(&mut Budget::default().start());
        let conversion = conversion.map_err(|stop| InputError::past_limit(stop).at("alphabet"))?;
        let classes = |n| Classes::modulo_base_minus(n, system, &conversion);
        Ok(Self {
            base_polynomial: base.minimal_polynomial().to_string(),
            conjugates: conjugates(base),
            positive_real_conjugate: base.minimal_polynomial().has_positive_root(),
            alphabet_size: system.alphabet().len(),
            lower_bound: system.lower_bound().map(json_integer),
            minimal: system.is_minimal(),
            block_digits: conversion.alphabet.len(),
            input_size: conversion.input.len(),
            mod_base: classes(0),
            mod_base_minus_one: classes(1),
        })
    }
}

/// The base first, and then the others in their usual order.
fn conjugates(base: &Base) -> Vec<Conjugate> {
    let mut roots = base.minimal_polynomial().roots();
    let value = base.ring().value(base.element());
    let distance = |index: &usize| (roots[*index] - value).norm();
    let own = (0..roots.len()).min_by(|j, k| distance(j).total_cmp(&distance(k)));
    roots[..=own.expect("a minimal polynomial has a root")].rotate_right(1);
    let conjugate = |root| Conjugate {
        value: spell_complex(root),
        modulus: root.norm(),
    };
    roots.into_iter().map(conjugate).collect()
}

impl Classes {
    /// The classes modulo β − n.
    fn modulo_base_minus(n: i64, system: &System, conversion: &Conversion) -> Option<Self> {
        let Conversion {
            ring,
            base,
            alphabet,
            input,
            ..
        } = conversion;
        if system.base().is_integral() {
            return Some(Self::of(ring, &(base - &ring.integer(n)), alphabet, input));
        }
        if system.block() > 1 {
            return None;
        }
        // Z[β] is Z[x]/m, so modulo β − n it is the integers modulo m(n).
        let count = Element::from_big(vec![system.base().minimal_polynomial().at(n)]);
        let (alphabet, input) = (as_integers(alphabet)?, as_integers(input)?);
        Some(Self::of(&Ring::integers(), &count, &alphabet, &input))
    }

    fn of(ring: &Ring, divisor: &Element, alphabet: &[Element], input: &[Element]) -> Self {
        let modulus = Modulus::new(ring, divisor).expect("no power of a base is 0 or 1");
        let classes_of_digits = alphabet.iter().map(|digit| modulus.class(digit));
        let met: FxHashSet<Element> = classes_of_digits.collect();
        let is_unmet = |x: &Element| !met.contains(&modulus.class(x));
        let missing = modulus.representatives().filter(is_unmet);
        let missing = missing.take(MAX_MISSING_SHOWN).map(|x| x.to_string());
        let unmatched_input = input.iter().find(|digit| is_unmet(digit));
        Self {
            classes: json_integer(modulus.class_count()),
            met: met.len(),
            missing: missing.collect(),
            unmatched_input: unmatched_input.map(Element::to_string),
        }
    }
}

/// The digits as elements of Z, if they are all machine integers.
fn as_integers(digits: &[Element]) -> Option<Vec<Element>> {
    let in_integers = |digit: &Element| Some(Element::integer(digit.as_integer()?, 1));
    digits.iter().map(in_integers).collect()
}

fn json_integer(n: &BigInt) -> Box<RawValue> {
    RawValue::from_string(n.to_string()).expect("an integer is JSON")
}
