//! Verifying a whole certificate: first its digits, then its proof, by the verifier of its format.

use rustc_hash::FxHashSet;

use super::verdict::Verdict;
use super::{elimination, machine, obstruction, rounding, shape};
use crate::budget::{Budget, Meter, Stop};
use crate::certificate::claim::{Claim, Question};
use crate::certificate::content::Certificate;
use crate::certificate::error::VerifyError;
use crate::certificate::formats::Proof;
use crate::certificate::passes::Passes;
use crate::system::{Conversion, System};

impl Certificate {
    /// Checks the claim with exact arithmetic, and says what it proves.
    pub fn verify(&self, budget: &Budget) -> Result<Verdict, VerifyError> {
        self.verify_within(&mut budget.start())
    }

    pub(crate) fn verify_within(&self, meter: &mut Meter) -> Result<Verdict, VerifyError> {
        let claim = self.claim(meter)?;
        self.check_proof(&claim, meter)
    }

    /// Verifies the certificate, and that it answers the question that `system` asks.
    pub(crate) fn settles(&self, system: &System, budget: &Budget) -> Result<Verdict, VerifyError> {
        let meter = &mut budget.start();
        let asked = system.conversion(meter)?;
        self.verify_as_answer(&Question::of(system, &asked), meter)
    }

    /// Verifies the certificate, and that it answers the question.
    pub(crate) fn verify_as_answer(
        &self,
        question: &Question,
        meter: &mut Meter,
    ) -> Result<Verdict, VerifyError> {
        let claim = self.claim(meter)?;
        if let Err(mismatch) = claim.answers(question) {
            return Err(VerifyError::Wrong(mismatch.to_string()));
        }
        self.check_proof(&claim, meter)
    }

    /// What the certificate claims, once its digits are known to be well formed.
    fn claim(&self, meter: &mut Meter) -> Result<Claim<'_>, VerifyError> {
        let conversion = &self.conversion;
        shape::check_digits(conversion)?;
        if let Some(blocking) = &self.blocking {
            shape::check_blocking(conversion, blocking, meter)?;
        }
        if self.proof.algorithm().is_none() {
            return Ok(Claim::impossible(conversion));
        }
        let passes = Passes::find(&conversion.alphabet, &conversion.input, meter)?;
        let passes = passes.map(|passes| passes.count());
        Ok(Claim::exists(conversion, passes))
    }

    fn check_proof(&self, claim: &Claim, meter: &mut Meter) -> Result<Verdict, VerifyError> {
        let conversion = &self.conversion;
        match &self.proof {
            Proof::Machine(machine) => Ok(Verdict::Adder {
                memory: machine::check(conversion, machine, meter)?,
                states: Some(machine.state_count()),
                passes: claim.passes(),
            }),
            Proof::Rounding(formula) => {
                rounding::check(conversion, formula)?;
                Ok(Verdict::Adder {
                    memory: formula.memory(),
                    states: None,
                    passes: claim.passes(),
                })
            }
            Proof::Obstruction(proof) => {
                obstruction::check(conversion, proof, meter)?;
                impossibility(conversion, meter)
            }
            Proof::Elimination(proof) => {
                elimination::check(conversion, proof, meter)?;
                impossibility(conversion, meter)
            }
        }
    }
}

fn impossibility(conversion: &Conversion, meter: &mut Meter) -> Result<Verdict, VerifyError> {
    Ok(Verdict::Impossible {
        anticipation: conversion.anticipation,
        rules_out_addition: every_input_is_a_sum(conversion, meter)?,
    })
}

/// Whether the input digits lie within A+A.
fn every_input_is_a_sum(conversion: &Conversion, meter: &mut Meter) -> Result<bool, Stop> {
    let alphabet = FxHashSet::from_iter(&conversion.alphabet);
    for digit in &conversion.input {
        let is_summand = |first| alphabet.contains(&(digit - first));
        let Some(tried) = conversion.alphabet.iter().position(is_summand) else {
            return Ok(false);
        };
        meter.tick(8 * tried + 8)?;
    }
    Ok(true)
}
