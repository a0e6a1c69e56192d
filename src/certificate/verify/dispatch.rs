//! Verifying a whole certificate: first its digits, then its proof, by the verifier of its format.

use rustc_hash::FxHashSet;

use super::adder::{ClaimedAdder, VerifiedAdder};
use super::verdict::Verdict;
use super::{barrier, elimination, limits, obstruction, shape};
use crate::algebra::Ring;
use crate::budget::{Budget, Meter, Stop};
use crate::certificate::claim::{Claim, Question};
use crate::certificate::content::Certificate;
use crate::certificate::cost::slowness;
use crate::certificate::error::VerifyError::{self, Wrong};
use crate::certificate::formats::Proof;
use crate::system::{Conversion, System};

/// What the verifier has found out about a right certificate.
pub struct Verified<'a> {
    pub verdict: Verdict,
    /// `None` for a proof of impossibility.
    pub adder: Option<VerifiedAdder<'a>>,
}

impl Certificate {
    /// Checks the claim with exact arithmetic, and says what it proves.
    pub fn verify(&self, budget: &Budget) -> Result<Verdict, VerifyError> {
        Ok(self.verified(&mut budget.start())?.verdict)
    }

    pub(crate) fn verified(&self, meter: &mut Meter) -> Result<Verified<'_>, VerifyError> {
        self.check_within_limits(None, meter)
    }

    /// Verifies an adder. `None` for a proof of impossibility, which is not looked at.
    pub(crate) fn verified_adder(
        &self,
        meter: &mut Meter,
    ) -> Result<Option<VerifiedAdder<'_>>, VerifyError> {
        if !self.proof.is_adder() {
            return Ok(None);
        }
        Ok(self.verified(meter)?.adder)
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
        Ok(self.check_within_limits(Some(question), meter)?.verdict)
    }

    fn check_within_limits(
        &self,
        question: Option<&Question>,
        meter: &mut Meter,
    ) -> Result<Verified<'_>, VerifyError> {
        if self.is_one_sided() {
            return self.check(question, meter);
        }
        let steps = limits::allowed_steps(self);
        limits::within_steps(steps, meter, |meter| self.check(question, meter))
    }

    /// The claim is looked at first, since that is far quicker than checking the proof.
    fn check(
        &self,
        question: Option<&Question>,
        meter: &mut Meter,
    ) -> Result<Verified<'_>, VerifyError> {
        let check_claim = |claim: Claim| match question {
            Some(question) => claim.answers(question).map_err(|it| Wrong(it.to_string())),
            None => Ok(()),
        };
        let conversion = &self.conversion;
        shape::check_shared_keys(self, meter)?;
        if self.proof.is_adder() {
            let adder = ClaimedAdder::new(self, meter)?;
            check_claim(adder.claim())?;
            let adder = adder.verify(meter)?;
            return Ok(Verified {
                verdict: adder.verdict(),
                adder: Some(adder),
            });
        }

        let claim = Claim::impossible(conversion, &self.proof);
        let anticipation = claim.scope().as_number();
        check_claim(claim)?;
        self.check_impossibility(meter)?;
        let verdict = Verdict::Impossible {
            anticipation,
            rules_out_addition: every_input_is_a_sum(conversion, meter)?,
            // The ring of a question is known to be irreducible.
            ring_is_reducible: question.is_none() && is_reducible(&conversion.ring),
        };
        Ok(Verified {
            verdict,
            adder: None,
        })
    }

    fn check_impossibility(&self, meter: &mut Meter) -> Result<(), VerifyError> {
        let conversion = &self.conversion;
        match &self.proof {
            Proof::Obstruction(proof) => obstruction::check(conversion, proof, meter),
            Proof::Elimination(proof) => elimination::check(conversion, proof, meter),
            Proof::Barrier(proof) => barrier::check(conversion, proof, meter),
            Proof::Machine(_) | Proof::Rounding(_) | Proof::Converters(_) => {
                unreachable!("an adder has its own verifier")
            }
        }
    }
}

/// Whether the input digits lie within A+A.
fn every_input_is_a_sum(conversion: &Conversion, meter: &mut Meter) -> Result<bool, Stop> {
    let alphabet = FxHashSet::from_iter(&conversion.alphabet);
    let steps_per_try = 8 * slowness(conversion.alphabet.iter().chain(&conversion.input));
    'digits: for digit in &conversion.input {
        for first in &conversion.alphabet {
            meter.tick(steps_per_try)?;
            if alphabet.contains(&(digit - first)) {
                continue 'digits;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

fn is_reducible(ring: &Ring) -> bool {
    ring.polynomial().factors() != [ring.polynomial().clone()]
}
