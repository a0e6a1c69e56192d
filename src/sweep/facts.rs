//! The record of what can be said about a system without a search.

use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::value::RawValue;

use crate::algebra::{Element, Modulus};
use crate::budget::Budget;
use crate::input::{InputError, spell_complex};
use crate::system::{Conversion, System};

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
    pub fn of(system: &System) -> Result<Self, InputError> {
        let (base, ring) = (system.base(), system.ring());
        let conversion = system.conversion(&mut Budget::default().start());
        let conversion = conversion.map_err(|stop| InputError::new(stop).at("alphabet"))?;
        let (mut roots, value) = (
            base.minimal_polynomial().roots(),
            ring.value(base.element()),
        );
        let own = (0..roots.len()).min_by(|&j, &k| {
            (roots[j] - value)
                .norm()
                .total_cmp(&(roots[k] - value).norm())
        });
        roots[..=own.unwrap_or(0)].rotate_right(1);
        Ok(Self {
            base_polynomial: base.minimal_polynomial().to_string(),
            conjugates: roots
                .into_iter()
                .map(|z| Conjugate {
                    value: spell_complex(z),
                    modulus: z.norm(),
                })
                .collect(),
            positive_real_conjugate: base.minimal_polynomial().has_positive_root(),
            alphabet_size: system.alphabet().len(),
            lower_bound: raw(base.lower_bound())?,
            minimal: system.is_minimal(),
            block_digits: conversion.alphabet.len(),
            input_size: conversion.input.len(),
            mod_base: Classes::of(&conversion, &conversion.base)?,
            mod_base_minus_one: Classes::of(&conversion, &(&conversion.base - &ring.integer(1)))?,
        })
    }
}

impl Classes {
    fn of(conversion: &Conversion, element: &Element) -> Result<Self, InputError> {
        let modulus = Modulus::new(&conversion.ring, element)
            .ok_or_else(|| InputError::new("base: not expanding"))?;
        let met: FxHashSet<Element> = conversion
            .alphabet
            .iter()
            .map(|digit| modulus.class(digit))
            .collect();
        let is_unmet = |x: &Element| !met.contains(&modulus.class(x));
        Ok(Self {
            classes: raw(modulus.class_count())?,
            met: met.len(),
            missing: modulus
                .representatives()
                .filter(is_unmet)
                .take(MAX_MISSING_SHOWN)
                .map(|x| x.to_string())
                .collect(),
            unmatched_input: conversion
                .input
                .iter()
                .find(|digit| is_unmet(digit))
                .map(Element::to_string),
        })
    }
}

fn raw(n: &num_bigint::BigInt) -> Result<Box<RawValue>, InputError> {
    RawValue::from_string(n.to_string()).map_err(InputError::new)
}
