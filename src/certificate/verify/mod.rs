//! The verifier. It trusts nothing in a certificate, and shares only ring arithmetic with the searches.

mod adder;
mod elimination;
mod graph;
mod obstruction;
mod rounding;

use std::fmt;

use rustc_hash::FxHashSet;

use super::{Blocking, Certificate, Passes, Proof};
use crate::algebra::Element;
use crate::budget::{Budget, Meter, Stop};
use crate::system::{Conversion, MAX_SHIFT, System, blocks, spell_digits};

/// What a right certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The input digits can be converted to the alphabet in parallel.
    #[non_exhaustive]
    Adder {
        /// How many digits decide a carry.
        memory: usize,
        /// The size of the machine, where the certificate holds one.
        states: Option<usize>,
        /// Conversions needed for one addition: 1 if it adds at once, and `None` if it only converts.
        passes: Option<usize>,
    },
    /// No parallel conversion exists with this anticipation or a smaller one.
    #[non_exhaustive]
    Impossible {
        /// The anticipation that is ruled out.
        anticipation: usize,
        /// Whether the input digits lie within A+A, so that addition is ruled out too.
        rules_out_addition: bool,
    },
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Adder {
                memory,
                states,
                passes,
            } => {
                match passes {
                    Some(1) => write!(out, "adder: adds at once")?,
                    Some(passes) => write!(out, "adder: adds in {passes} passes")?,
                    None => write!(
                        out,
                        "converter: only converts its input digits, which are too few to add"
                    )?,
                }
                write!(out, ", memory {memory}")?;
                states.map_or(Ok(()), |states| write!(out, ", {states} states"))
            }
            Self::Impossible {
                anticipation,
                rules_out_addition,
            } => {
                let what = if rules_out_addition {
                    "addition"
                } else {
                    "conversion of these input digits"
                };
                write!(
                    out,
                    "impossible: no parallel {what} with anticipation {anticipation}"
                )
            }
        }
    }
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The text is not a certificate of a known format.
    #[error("malformed: {0}")]
    Malformed(String),
    /// The claim does not follow.
    #[error("{0}")]
    Wrong(String),
    /// The budget ran out, so the certificate is neither accepted nor refuted.
    #[error("not checked to the end: {0}")]
    Unfinished(String),
}

impl From<Stop> for VerifyError {
    fn from(stop: Stop) -> Self {
        Self::Unfinished(stop.to_string())
    }
}

fn require(holds: bool, why: impl FnOnce() -> String) -> Result<(), VerifyError> {
    if holds {
        Ok(())
    } else {
        Err(VerifyError::Wrong(why()))
    }
}

impl Certificate {
    /// Checks the claim with exact arithmetic, and says what it proves.
    pub fn verify(&self, budget: &Budget) -> Result<Verdict, VerifyError> {
        self.verify_within(&mut budget.start())
    }

    /// Verifies the certificate, and that what it proves answers the question that `system` asks.
    pub(crate) fn settles(&self, system: &System, budget: &Budget) -> Result<Verdict, VerifyError> {
        let meter = &mut budget.start();
        self.answers(&system.conversion(meter)?, system.input().is_none(), meter)
    }

    /// As `settles`. `is_addition` says that the input digits are A+A, so that adding in passes will do.
    pub(crate) fn answers(
        &self,
        asked: &Conversion,
        is_addition: bool,
        meter: &mut Meter,
    ) -> Result<Verdict, VerifyError> {
        let given = &self.conversion;
        let same_system = given.ring.polynomial() == asked.ring.polynomial()
            && given.base == asked.base
            && FxHashSet::from_iter(&given.alphabet) == FxHashSet::from_iter(&asked.alphabet);
        require(same_system, || {
            let (ring, other) = (
                given.ring.polynomial(),
                "it is about another ring, base or alphabet",
            );
            match ring == asked.ring.polynomial() {
                true => {
                    format!(
                        "{other}: the base {} and the digits {:.200}",
                        given.base,
                        spell_digits(&given.alphabet)
                    )
                }
                false => {
                    format!(
                        "{other}: its omega is a root of {ring}; to compare the rest, give the system that ring"
                    )
                }
            }
        })?;
        let verdict = self.verify_within(meter)?;
        let (given_input, asked_input) = (
            FxHashSet::from_iter(&given.input),
            FxHashSet::from_iter(&asked.input),
        );
        let answers = match verdict {
            Verdict::Adder { passes, .. } => {
                let adds_in_passes = is_addition && passes.is_some();
                given.anticipation <= asked.anticipation
                    && (adds_in_passes || given_input.is_superset(&asked_input))
            }
            Verdict::Impossible { .. } => {
                given.anticipation >= asked.anticipation && given_input.is_subset(&asked_input)
            }
        };
        require(answers, || {
            "it is about other input digits or another anticipation".into()
        })?;
        Ok(verdict)
    }

    pub(crate) fn verify_within(&self, meter: &mut Meter) -> Result<Verdict, VerifyError> {
        let conversion = &self.conversion;
        check_digits(conversion)?;
        if let Some(blocking) = &self.labels.blocking {
            check_blocking(conversion, blocking, meter)?;
        }
        let adder = |memory, states, meter: &mut Meter| {
            let passes = Passes::find(&conversion.alphabet, &conversion.input, meter)?
                .map(|passes| passes.count());
            Ok(Verdict::Adder {
                memory,
                states,
                passes,
            })
        };
        let impossible = |meter: &mut Meter| {
            let rules_out_addition = input_is_within_sums(conversion, meter)?;
            Ok(Verdict::Impossible {
                anticipation: conversion.anticipation,
                rules_out_addition,
            })
        };
        match &self.proof {
            Proof::Adder(machine) => adder(
                adder::check(conversion, machine, meter)?,
                Some(machine.states()),
                meter,
            ),
            Proof::Obstruction(words) => {
                obstruction::check(conversion, words, meter).and_then(|()| impossible(meter))
            }
            Proof::Rounding(formula) => rounding::check(conversion, formula)
                .and_then(|()| adder(formula.memory(), None, meter)),
            Proof::Elimination(steps) => {
                elimination::check(conversion, steps, meter).and_then(|()| impossible(meter))
            }
        }
    }
}

fn check_lengths(
    conversion: &Conversion,
    key: &str,
    elements: &[Element],
) -> Result<(), VerifyError> {
    let degree = conversion.ring.degree();
    require(elements.iter().all(|x| x.degree() == degree), || {
        format!("an element of `{key}` needs {degree} coordinates")
    })
}

fn check_digits(conversion: &Conversion) -> Result<(), VerifyError> {
    check_lengths(conversion, "base", std::slice::from_ref(&conversion.base))?;
    [
        ("alphabet", &conversion.alphabet),
        ("input", &conversion.input),
    ]
    .into_iter()
    .try_for_each(|(key, digits)| {
        check_lengths(conversion, key, digits)?;
        require(digits.iter().any(Element::is_zero), || {
            format!("0 is not a digit of `{key}`")
        })
    })
}

fn check_blocking(
    conversion: &Conversion,
    blocking: &Blocking,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let Blocking {
        length,
        base,
        alphabet,
    } = blocking;
    check_lengths(conversion, "unblocked", std::slice::from_ref(base))?;
    check_lengths(conversion, "unblocked", alphabet)?;
    require((1..=MAX_SHIFT).contains(length), || {
        format!("the block length must be from 1 to {MAX_SHIFT}")
    })?;
    let digits = blocks(&conversion.ring, base, alphabet, *length, meter)?;
    let same_digits = FxHashSet::from_iter(&digits) == FxHashSet::from_iter(&conversion.alphabet);
    require(
        same_digits && conversion.ring.power(base, *length) == conversion.base,
        || "the blocks of `unblocked` do not give `base` and `alphabet`".into(),
    )
}

fn input_is_within_sums(conversion: &Conversion, meter: &mut Meter) -> Result<bool, Stop> {
    let alphabet = FxHashSet::from_iter(&conversion.alphabet);
    for digit in &conversion.input {
        let partner = conversion
            .alphabet
            .iter()
            .position(|first| alphabet.contains(&(digit - first)));
        let Some(tried) = partner else {
            return Ok(false);
        };
        meter.tick(8 * tried + 8)?;
    }
    Ok(true)
}
