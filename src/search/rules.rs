//! Rewriting rules other than x − β. They are not in the paper.
//!
//! Take integer digits, and an expanding multiple R of the base's minimal polynomial. An adder for
//! the base x in the ring Z[x]/R becomes one for β by putting β for x in every carry, because that
//! maps legal steps to legal steps.
//!
//! The rule x^k − β^k needs no new ring. The positions that are equal modulo k form a string in the
//! base β^k, so k copies of an adder for β^k, side by side, are an adder for β.
//!
//! Neither can find an adder that x − β cannot, but their sets of carries are far smaller.

use std::sync::Arc;

use super::interner::Interner;
use super::minimise::minimise;
use crate::algebra::{Element, Polynomial, Ring, RingError};
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, StateId};
use crate::system::{Conversion, System};

/// The highest power of the base that is tried as a base of its own. It is the highest degree of a
/// ring, so every root of an integer is covered.
const MAX_COPIES: usize = 32;

/// Two powers of conjugates count as equal if their ratio is this near to 1.
const RATIO_TOLERANCE: f64 = 1e-7;

/// Why a polynomial will not do as a rule for a system.
#[derive(Debug, thiserror::Error)]
pub enum RuleFault {
    #[error(transparent)]
    NoRing(#[from] RingError),
    #[error("{rule} is not a multiple of the base's minimal polynomial {minimal}")]
    NotAMultiple {
        rule: Polynomial,
        minimal: Polynomial,
    },
    #[error("{0} is not expanding: it has a root of modulus 1 or less")]
    NotExpanding(Polynomial),
    #[error("a rule works on single integer digits, so the block length must be 1")]
    InBlocks,
    #[error("a rule needs integer digits, and {0} is not an integer")]
    NotAnInteger(Element),
}

/// The ring Z[x]/R, if the rule R suits the system.
pub fn ring_of_rule(rule: &Polynomial, system: &System) -> Result<Ring, RuleFault> {
    let ring = Ring::quotient(rule.clone())?;
    let minimal = system.base().minimal_polynomial();
    let (_, remainder) = rule.divide(minimal);
    if !remainder.is_zero() {
        return Err(RuleFault::NotAMultiple {
            rule: rule.clone(),
            minimal: minimal.clone(),
        });
    }
    if !rule.is_expanding() {
        return Err(RuleFault::NotExpanding(rule.clone()));
    }
    if system.block() > 1 {
        return Err(RuleFault::InBlocks);
    }
    for digits in [system.alphabet(), system.input().unwrap_or_default()] {
        let is_no_integer = |digit: &&Element| as_polynomial(digit).degree() > 0;
        if let Some(digit) = digits.iter().filter(is_no_integer).min() {
            return Err(RuleFault::NotAnInteger(digit.clone()));
        }
    }
    let base = system.ring().value(system.base().element());
    Ok(ring.with_root_near(Some(base)))
}

/// The conversion with the same integer digits, in the same order, for the base x of a rule's ring.
pub fn in_ring_of_rule(ring: Ring, conversion: &Conversion) -> Conversion {
    let moved = |digit: &Element| ring.reduce(&as_polynomial(digit));
    Conversion {
        base: ring.omega(),
        alphabet: conversion.alphabet.iter().map(moved).collect(),
        input: conversion.input.iter().map(moved).collect(),
        anticipation: conversion.anticipation,
        ring: Arc::new(ring),
    }
}

fn as_polynomial(element: &Element) -> Polynomial {
    Polynomial::new(element.big())
}

/// Puts the target's base for x in every carry. Carries may then coincide, so the machine is
/// minimised again.
pub fn substitute(
    machine: &mut Machine,
    target: &Conversion,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let ring = &target.ring;
    let times_base = ring.multiplier(&target.base);
    let at_base = |carry: &Element| {
        let mut value = ring.zero();
        for coefficient in carry.big().into_iter().rev() {
            let constant = ring.reduce(&Polynomial::new(vec![coefficient]));
            value = &times_base.apply(&value) + &constant;
        }
        value
    };
    let (carries, new_ids) = Machine::distinct_carries(machine.carries.iter().map(at_base));
    let substituted = Machine {
        carries,
        shown: machine.shown.iter().map(|&carry| new_ids[carry]).collect(),
        next: std::mem::take(&mut machine.next),
        ..*machine
    };
    *machine = minimise(substituted, meter)?;
    Ok(())
}

/// Each power of the base whose degree is lower than that of all earlier powers, with its exponent,
/// as a conversion of its own.
pub fn simpler_powers(conversion: &Conversion) -> Vec<(usize, Conversion)> {
    let ring = &conversion.ring;
    let conjugates: Vec<_> = ring.conjugates(&conversion.base).collect();
    // The more conjugates of a power coincide, the lower its degree. Floats only choose what to
    // try.
    let count_coinciding = |exponent: usize| {
        let ratios = conjugates.iter().map(|other| other / conjugates[0]);
        let distances = ratios.map(|ratio| (ratio.powu(exponent as u32) - 1.0).norm());
        distances.filter(|&d| d < RATIO_TOLERANCE).count()
    };
    let mut powers = Vec::new();
    let mut most_coinciding = count_coinciding(1);
    for exponent in 2..=MAX_COPIES {
        let coinciding = count_coinciding(exponent);
        if coinciding > most_coinciding {
            most_coinciding = coinciding;
            let power = Conversion {
                base: ring.power(&conversion.base, exponent),
                input: conversion.entering(),
                anticipation: 0,
                ..conversion.clone()
            };
            powers.push((exponent, power));
        }
    }
    powers
}

/// The adder for the target's base β that runs `copies` adders for β^copies side by side.
///
/// Its state lists the states of the copies, that of the newest position first. Its carry is the
/// sum of their carries, each multiplied by β once for every older copy.
pub fn interleave(
    machine: &Machine,
    copies: usize,
    target: &Conversion,
    meter: &mut Meter,
) -> Result<Machine, Stop> {
    let times_base = target.ring.multiplier(&target.base);
    let mut states = Interner::default();
    states.intern(&vec![StateId::START; copies]);
    let mut carries = Vec::new();
    let mut next = Vec::new();
    while carries.len() < states.len() {
        meter.reserve(8 * (machine.width + copies) + 100)?;
        meter.tick(10 * (machine.width + copies))?;
        let mut parts: Vec<StateId> = states.get(carries.len()).to_vec();
        let mut carry = target.ring.zero();
        for &part in &parts {
            carry = &times_base.apply(&carry) + machine.carry(part);
        }
        carries.push(carry);

        // The oldest copy reads the next digit, and so becomes the newest.
        parts.rotate_right(1);
        for &after_digit in machine.row(parts[0]) {
            parts[0] = after_digit;
            next.push(StateId::new(states.intern(&parts).number));
        }
    }
    let (carries, shown) = Machine::distinct_carries(carries);
    let interleaved = Machine {
        memory: machine.memory * copies,
        width: machine.width,
        carries,
        shown,
        next,
    };
    minimise(interleaved, meter)
}
