//! The record of what can be said about a system without a search.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::value::RawValue;

use crate::algebra::{Element, Modulus, Polynomial, Ring};
use crate::budget::Budget;
use crate::certificate::Passes;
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
    /// they are classes of Z[β]. They are then worked out for integer digits without blocks, and
    /// for a rational base with any digits of Z[β].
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
            minimal: system.is_minimal() && has_input_to_add(system, &conversion),
            block_digits: conversion.alphabet.len(),
            input_size: conversion.input.len(),
            mod_base: classes(0),
            mod_base_minus_one: classes(1),
        })
    }
}

/// Whether a converter for these input digits would add.
fn has_input_to_add(system: &System, conversion: &Conversion) -> bool {
    let meter = &mut Budget::default().start();
    system.input().is_none()
        || Passes::exist(&conversion.alphabet, &conversion.input, meter) == Ok(true)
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
    /// The classes modulo β − n, or with blocks β^k − n.
    fn modulo_base_minus(n: i64, system: &System, conversion: &Conversion) -> Option<Self> {
        let Conversion { ring, base, .. } = conversion;
        if system.base().is_integral() {
            let divisor = base - &ring.integer(n);
            return Self::of(ring, &divisor, conversion, |digit| Some(digit.clone()));
        }
        let is_rational = system.base().minimal_polynomial().degree() == 1;
        if system.block() > 1 && !is_rational {
            return None;
        }
        // Z[β] is Z[x]/m, so modulo β − n it is the integers modulo m(n).
        let m = ring.minimal_polynomial(base);
        let count = m.at(n).abs();
        let residue = |digit: &Element| {
            let residue = integer_residue(digit, &m, &count)?;
            Some(Element::from_big(vec![residue]))
        };
        let divisor = Element::from_big(vec![count.clone()]);
        Self::of(&Ring::integers(), &divisor, conversion, residue)
    }

    /// `image` takes a digit to a congruent element of `ring`, if it can.
    fn of(
        ring: &Ring,
        divisor: &Element,
        conversion: &Conversion,
        image: impl Fn(&Element) -> Option<Element>,
    ) -> Option<Self> {
        let modulus = Modulus::new(ring, divisor).expect("no power of a base is 0 or 1");
        let class = |digit: &Element| Some(modulus.class(&image(digit)?));
        let classes_of_digits = conversion.alphabet.iter().map(class);
        let met: FxHashSet<Element> = classes_of_digits.collect::<Option<_>>()?;
        let mut unmatched_input = None;
        for digit in &conversion.input {
            if !met.contains(&class(digit)?) {
                unmatched_input = Some(digit.to_string());
                break;
            }
        }
        let is_unmet = |x: &Element| !met.contains(&modulus.class(x));
        let missing = modulus.representatives().filter(is_unmet);
        let missing = missing.take(MAX_MISSING_SHOWN).map(|x| x.to_string());
        Some(Self {
            classes: json_integer(modulus.class_count()),
            met: met.len(),
            missing: missing.collect(),
            unmatched_input,
        })
    }
}

/// An integer that is congruent to the digit in Z[β], for the root β of m. `None` unless the digit
/// is an integer, or β is a/b and the digit's denominator divides a power of b.
fn integer_residue(digit: &Element, m: &Polynomial, count: &BigInt) -> Option<BigInt> {
    let mut numerators = digit.numerators();
    if !numerators[1..].iter().all(Zero::is_zero) {
        return None;
    }
    let numerator = numerators.swap_remove(0);
    if digit.is_whole() {
        return Some(numerator);
    }
    let denominator = digit.denominator();
    let power_of_b = m.leading().modpow(&denominator.bits().into(), &denominator);
    if m.degree() > 1 || !power_of_b.is_zero() {
        return None;
    }
    Some(numerator * denominator.modinv(count)?)
}

fn json_integer(n: &BigInt) -> Box<RawValue> {
    RawValue::from_string(n.to_string()).expect("an integer is JSON")
}
