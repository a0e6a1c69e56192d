//! A checked numeration system, as its user states it.

use std::fmt::Write;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashSet;

use super::{Conversion, MAX_COORDINATE_BITS, MAX_DIGITS, MAX_INPUT_DIGITS, MAX_SHIFT};
use crate::algebra::{Element, Polynomial, Ring, sums};
use crate::budget::{Budget, Meter, Stop};

/// Why a system cannot be taken. Each message starts with the key at fault.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SystemError {
    #[error(
        "base: {base} is not expanding: its minimal polynomial {polynomial} has a root of modulus {modulus:.6}, \
         and every root must have modulus above 1"
    )]
    NotExpanding {
        base: Element,
        polynomial: Polynomial,
        modulus: f64,
    },
    #[error("{0}: the digit 0 is missing; for a range of digits, write -3..3")]
    NoZero(&'static str),
    #[error("block: the block length must be 1 or more")]
    EmptyBlock,
    #[error("{key}: past the limit of {limit} {unit}")]
    Limit {
        key: &'static str,
        limit: usize,
        unit: &'static str,
    },
}

/// An expanding element of a ring. Cheap to clone, so that a sweep checks a base once for all its alphabets.
#[derive(Clone, Debug)]
pub struct Base {
    ring: Arc<Ring>,
    element: Element,
    facts: Arc<(Polynomial, BigInt)>,
}

impl Base {
    pub fn new(ring: Arc<Ring>, element: Element) -> Result<Self, SystemError> {
        check_size("base", &element)?;
        let polynomial = ring.minimal_polynomial(&element);
        if !polynomial.is_expanding() {
            let modulus = ring
                .conjugates(&element)
                .map(|conjugate| conjugate.norm())
                .fold(f64::INFINITY, f64::min);
            return Err(SystemError::NotExpanding {
                base: element,
                polynomial,
                modulus,
            });
        }
        let extra = if polynomial.has_positive_root() { 2 } else { 0 };
        let bound = polynomial.at(0).abs().max(polynomial.at(1).abs() + extra);
        Ok(Self {
            ring,
            element,
            facts: Arc::new((polynomial, bound)),
        })
    }

    pub fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    pub fn element(&self) -> &Element {
        &self.element
    }

    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.facts.0
    }

    /// The paper's bound on #A: max(|m(0)|, |m(1)|), with |m(1)| + 2 where a conjugate is real and positive.
    /// It is proved for 1-blocks and alphabets whose finite expansions are all of Z[β].
    pub fn lower_bound(&self) -> &BigInt {
        &self.facts.1
    }
}

/// A base and an alphabet, with the input digits, block length and anticipation to search for.
#[derive(Clone, Debug)]
pub struct System {
    base: Base,
    alphabet: Vec<Element>,
    block_alphabet: Vec<Element>,
    input: Option<Vec<Element>>,
    block: usize,
    anticipation: usize,
}

impl System {
    /// Repeated digits count once. `input` is in block digits, and `None` stands for A+A.
    pub fn new(
        base: Base,
        alphabet: Vec<Element>,
        input: Option<Vec<Element>>,
        block: usize,
        anticipation: usize,
    ) -> Result<Self, SystemError> {
        if block == 0 {
            return Err(SystemError::EmptyBlock);
        }
        for (key, shift) in [("block", block), ("anticipation", anticipation)] {
            if shift > MAX_SHIFT {
                return Err(SystemError::Limit {
                    key,
                    limit: MAX_SHIFT,
                    unit: "positions",
                });
            }
        }
        let alphabet = digit_set("alphabet", alphabet, MAX_DIGITS)?;
        let input = input
            .map(|digits| digit_set("input", digits, MAX_INPUT_DIGITS))
            .transpose()?;
        let block_alphabet = blocks(
            &base.ring,
            &base.element,
            &alphabet,
            block,
            &mut Budget::default().start(),
        )
        .map_err(|_| SystemError::Limit {
            key: "block",
            limit: MAX_DIGITS,
            unit: "block digits",
        })?;
        Ok(Self {
            base,
            alphabet,
            block_alphabet,
            input,
            block,
            anticipation,
        })
    }

    pub fn base(&self) -> &Base {
        &self.base
    }

    pub fn ring(&self) -> &Arc<Ring> {
        &self.base.ring
    }

    /// The digits before blocking, in the user's order.
    pub fn alphabet(&self) -> &[Element] {
        &self.alphabet
    }

    /// The input digits, unless they are A+A.
    pub fn input(&self) -> Option<&[Element]> {
        self.input.as_deref()
    }

    pub fn block(&self) -> usize {
        self.block
    }

    pub fn anticipation(&self) -> usize {
        self.anticipation
    }

    /// Whether #A is at most the paper's bound.
    pub fn is_minimal(&self) -> bool {
        BigInt::from(self.alphabet.len()) <= *self.base.lower_bound()
    }

    /// The problem that the searches see: blocks as digits, and digits sorted, so that their order never matters.
    pub fn conversion(&self, meter: &mut Meter) -> Result<Conversion, Stop> {
        let alphabet = self.block_alphabet.clone();
        let mut input = match &self.input {
            Some(digits) => digits.clone(),
            None => sums(
                &alphabet,
                &alphabet,
                ("input digits in A+A", MAX_INPUT_DIGITS),
                meter,
            )?,
        };
        input.sort_unstable();
        let base = self.ring().power(&self.base.element, self.block);
        Ok(Conversion {
            ring: self.ring().clone(),
            base,
            alphabet,
            input,
            anticipation: self.anticipation,
        })
    }
}

/// The sorted values of all strings of `length` digits.
pub fn blocks(
    ring: &Ring,
    base: &Element,
    alphabet: &[Element],
    length: usize,
    meter: &mut Meter,
) -> Result<Vec<Element>, Stop> {
    let mut blocks = alphabet.to_vec();
    blocks.sort_unstable();
    for _ in 1..length {
        let times_base = ring.multiplier(base);
        let shifted: Vec<_> = blocks.iter().map(|block| times_base.apply(block)).collect();
        blocks = sums(&shifted, alphabet, ("block digits", MAX_DIGITS), meter)?;
    }
    Ok(blocks)
}

fn check_size(key: &'static str, x: &Element) -> Result<(), SystemError> {
    if x.small().is_none() && x.big().iter().any(|c| c.bits() > MAX_COORDINATE_BITS) {
        return Err(SystemError::Limit {
            key,
            limit: MAX_COORDINATE_BITS as usize,
            unit: "bits in a coordinate",
        });
    }
    Ok(())
}

fn digit_set(
    key: &'static str,
    mut digits: Vec<Element>,
    limit: usize,
) -> Result<Vec<Element>, SystemError> {
    let mut seen = FxHashSet::with_capacity_and_hasher(digits.len(), Default::default());
    digits.retain(|digit| seen.insert(digit.clone()));
    if digits.len() > limit {
        return Err(SystemError::Limit {
            key,
            limit,
            unit: "digits",
        });
    }
    digits.iter().try_for_each(|digit| check_size(key, digit))?;
    if digits.iter().any(Element::is_zero) {
        Ok(digits)
    } else {
        Err(SystemError::NoZero(key))
    }
}

/// Distinct digits in the plain spelling: `a..b` for consecutive integers, and otherwise a list.
pub fn spell_digits(digits: &[Element]) -> String {
    let integers: Option<Vec<i64>> = digits.iter().map(Element::as_integer).collect();
    if let Some(integers) = integers
        && let (Some(&low), Some(&high)) = (integers.iter().min(), integers.iter().max())
        && low < high
        && high.abs_diff(low) == integers.len() as u64 - 1
    {
        return format!("{low}..{high}");
    }
    let mut text = String::new();
    for digit in digits {
        let _ = write!(text, "{}{digit}", if text.is_empty() { "" } else { ", " });
    }
    text
}
