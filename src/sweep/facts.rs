//! The record of what can be said about a system without a search.

use num_bigint::BigInt;
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::value::RawValue;

use crate::algebra::{Element, Modulus};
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
    pub lower_bound: Box<RawValue>,
    pub minimal: bool,
    pub block_digits: usize,
    pub input_size: usize,
    /// With blocks, these are for β^k and the block digits.
    pub mod_base: Classes,
    pub mod_base_minus_one: Classes,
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
    /// The base must be one that can be searched.
    pub fn of(system: &System) -> Result<Self, InputError> {
        let base = system.base();
        let conversion = system.conversion(&mut Budget::default().start());
        let conversion = conversion.map_err(|stop| InputError::past_limit(stop).at("alphabet"))?;
        let base_minus_one = &conversion.base - &system.ring().integer(1);
        Ok(Self {
            base_polynomial: base.minimal_polynomial().to_string(),
            conjugates: conjugates(base),
            positive_real_conjugate: base.minimal_polynomial().has_positive_root(),
            alphabet_size: system.alphabet().len(),
            lower_bound: json_integer(base.lower_bound()),
            minimal: system.is_minimal(),
            block_digits: conversion.alphabet.len(),
            input_size: conversion.input.len(),
            mod_base: Classes::of(&conversion, &conversion.base),
            mod_base_minus_one: Classes::of(&conversion, &base_minus_one),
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
    fn of(conversion: &Conversion, element: &Element) -> Self {
        let modulus = Modulus::new(&conversion.ring, element);
        let modulus = modulus.expect("no technique applies to 0 or a root of unity");
        let classes_of_digits = conversion.alphabet.iter().map(|digit| modulus.class(digit));
        let met: FxHashSet<Element> = classes_of_digits.collect();
        let is_unmet = |x: &Element| !met.contains(&modulus.class(x));
        let missing = modulus.representatives().filter(is_unmet);
        let missing = missing.take(MAX_MISSING_SHOWN).map(|x| x.to_string());
        let unmatched_input = conversion.input.iter().find(|digit| is_unmet(digit));
        Self {
            classes: json_integer(modulus.class_count()),
            met: met.len(),
            missing: missing.collect(),
            unmatched_input: unmatched_input.map(Element::to_string),
        }
    }
}

fn json_integer(n: &BigInt) -> Box<RawValue> {
    RawValue::from_string(n.to_string()).expect("an integer is JSON")
}
