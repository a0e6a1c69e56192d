//! Rewriting rules other than x − β.
//!
//! For integer digits and an expanding multiple R of the base's minimal polynomial, an adder for the base x in Z[x]/R
//! becomes one for β by substitution. The rule x^k − β^k needs no new ring: it is k interleaved copies of an adder
//! for the base β^k. Neither can do more than x − β, but their carries are far fewer.

use std::sync::Arc;

use super::interner::Interner;
use super::minimise::minimise;
use crate::algebra::{Element, Polynomial, Ring};
use crate::budget::{Meter, Stop};
use crate::certificate::Machine;
use crate::system::{Conversion, System};

/// The highest power of the base that is tried as a base of its own.
const MAX_COPIES: usize = 32;

/// The conversion in Z[x]/R, with the input digits in the same order. The error says why R will not do.
pub fn in_ring_of_rule(
    rule: &Polynomial,
    system: &System,
    conversion: &Conversion,
) -> Result<Conversion, String> {
    let ring = Ring::quotient(rule.clone()).map_err(|error| error.to_string())?;
    let minimal = system.base().minimal_polynomial();
    if !rule.divide(minimal).1.is_zero() {
        return Err(format!(
            "{rule} is not a multiple of the base's minimal polynomial {minimal}"
        ));
    }
    if !rule.is_expanding() {
        return Err(format!(
            "{rule} is not expanding: it has a root of modulus 1 or less"
        ));
    }
    if system.block() > 1 {
        return Err("a rule works on single integer digits, so the block length must be 1".into());
    }
    let ring = Arc::new(ring.with_root_near(Some(conversion.ring.value(&conversion.base))));
    let moved = |digits: &[Element]| -> Result<Vec<_>, String> {
        let integer = |digit: &Element| match Polynomial::new(digit.big()) {
            constant if constant.degree() == 0 => Ok(ring.reduce(&constant)),
            _ => Err(format!(
                "a rule needs integer digits, and {digit} is not an integer"
            )),
        };
        digits.iter().map(integer).collect()
    };
    let (alphabet, input) = (moved(&conversion.alphabet)?, moved(&conversion.input)?);
    Ok(Conversion {
        base: ring.omega(),
        ring,
        alphabet,
        input,
        anticipation: conversion.anticipation,
    })
}

/// Puts the target's base for x in every carry. States that differed only in their carries may then be equivalent.
pub fn substitute(
    machine: &mut Machine,
    target: &Conversion,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let (ring, times_base) = (&target.ring, target.ring.multiplier(&target.base));
    let horner = |value, coefficient| {
        &times_base.apply(&value) + &ring.reduce(&Polynomial::new(vec![coefficient]))
    };
    let carries = machine
        .carries
        .iter()
        .map(|carry| carry.big().into_iter().rev().fold(ring.zero(), horner));
    let (carries, numbers) = Machine::numbered(carries);
    let shown = machine
        .shown
        .iter()
        .map(|&carry| numbers[carry as usize])
        .collect();
    let next = std::mem::take(&mut machine.next);
    *machine = minimise(
        Machine {
            carries,
            shown,
            next,
            ..*machine
        },
        meter,
    )?;
    Ok(())
}

/// The first power of the base with a lower degree, and the first that is an integer, as conversions of their own.
pub fn simpler_powers(conversion: &Conversion) -> Vec<(usize, Conversion)> {
    let (ring, mut powers) = (&conversion.ring, Vec::new());
    let conjugates: Vec<_> = ring.conjugates(&conversion.base).collect();
    // Floats only choose what to try. The number of conjugates that coincide is the index of the subfield.
    let coinciding = |copies: usize| {
        conjugates
            .iter()
            .filter(|&other| ((other / conjugates[0]).powu(copies as u32) - 1.0).norm() < 1e-7)
            .count()
    };
    let mut index = coinciding(1);
    for copies in 2..=MAX_COPIES {
        if coinciding(copies) > index {
            index = coinciding(copies);
            let base = ring.power(&conversion.base, copies);
            powers.push((
                copies,
                Conversion {
                    base,
                    input: conversion.entering(),
                    anticipation: 0,
                    ..conversion.clone()
                },
            ));
        }
    }
    powers
}

/// The adder for the target's base β that runs `copies` adders for β^copies side by side. A state lists the states
/// after the last `copies` positions, newest first.
pub fn interleave(
    machine: &Machine,
    copies: usize,
    target: &Conversion,
    meter: &mut Meter,
) -> Result<Machine, Stop> {
    let times_base = target.ring.multiplier(&target.base);
    let mut states = Interner::default();
    states.intern(&vec![0; copies]);
    let (mut carries, mut next) = (Vec::new(), Vec::new());
    while carries.len() < states.len() {
        meter.reserve(8 * (machine.width + copies) + 100)?;
        meter.tick(10 * (machine.width + copies))?;
        let mut state = states.get(carries.len() as u32).to_vec();
        carries.push(state.iter().fold(target.ring.zero(), |sum, &part| {
            &times_base.apply(&sum) + machine.carry(part)
        }));
        state.rotate_right(1);
        for &newest in machine.row(state[0]) {
            state[0] = newest;
            next.push(states.intern(&state).0);
        }
    }
    let (carries, shown) = Machine::numbered(carries.into_iter());
    minimise(
        Machine {
            memory: machine.memory * copies,
            width: machine.width,
            carries,
            shown,
            next,
        },
        meter,
    )
}
