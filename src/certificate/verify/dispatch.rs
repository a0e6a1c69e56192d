//! Verifying a whole certificate: first its digits, then its proof, by the verifier of its format.

use rustc_hash::FxHashSet;

use super::adder::{ClaimedAdder, VerifiedAdder};
use super::verdict::Verdict;
use super::{barrier, elimination, obstruction, shape};
use crate::budget::{Budget, Meter, Stop};
use crate::certificate::claim::{Claim, Mismatch, Question};
use crate::certificate::content::Certificate;
use crate::certificate::error::VerifyError::{self, Wrong};
use crate::certificate::formats::{Layout, Proof};
use crate::system::{Conversion, System};

impl Certificate {
    /// Checks the claim with exact arithmetic, and says what it proves.
    pub fn verify(&self, budget: &Budget) -> Result<Verdict, VerifyError> {
        self.verify_within(&mut budget.start())
    }

    pub(crate) fn verify_within(&self, meter: &mut Meter) -> Result<Verdict, VerifyError> {
        self.verify_if(|_| Ok(()), meter)
    }

    /// Verifies an adder. `None` for a proof of impossibility, which is not looked at.
    pub(crate) fn verified_adder(
        &self,
        meter: &mut Meter,
    ) -> Result<Option<VerifiedAdder<'_>>, VerifyError> {
        if !self.proof.is_adder() {
            return Ok(None);
        }
        self.check_shared_keys(meter)?;
        ClaimedAdder::new(self, meter)?.verify(meter).map(Some)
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
        self.verify_if(|claim| claim.answers(question), meter)
    }

    /// The claim is looked at first, since that is far quicker than checking the proof.
    fn verify_if(
        &self,
        is_wanted: impl Fn(Claim) -> Result<(), Mismatch>,
        meter: &mut Meter,
    ) -> Result<Verdict, VerifyError> {
        let check_claim = |claim: Claim| is_wanted(claim).map_err(|it| Wrong(it.to_string()));
        let conversion = &self.conversion;
        self.check_shared_keys(meter)?;
        if self.proof.is_adder() {
            let adder = ClaimedAdder::new(self, meter)?;
            check_claim(adder.claim())?;
            return Ok(adder.verify(meter)?.verdict());
        }

        let claim = Claim::impossible(conversion, &self.proof);
        let anticipation = claim.scope().as_number();
        check_claim(claim)?;
        match &self.proof {
            Proof::Obstruction(proof) => obstruction::check(conversion, proof, meter)?,
            Proof::Elimination(proof) => elimination::check(conversion, proof, meter)?,
            Proof::Barrier(proof) => barrier::check(conversion, proof, meter)?,
            Proof::Machine(_) | Proof::Rounding(_) | Proof::Converters(_) => {
                unreachable!("an adder was verified above")
            }
        }
        Ok(Verdict::Impossible {
            anticipation,
            rules_out_addition: every_input_is_a_sum(conversion, meter)?,
        })
    }

    fn check_shared_keys(&self, meter: &mut Meter) -> Result<(), VerifyError> {
        shape::check_digits(&self.conversion)?;
        if self.proof.layout() == Layout::OneSided {
            shape::check_no_fractions(self)?;
        }
        match &self.blocking {
            Some(blocking) => shape::check_blocking(&self.conversion, blocking, meter),
            None => Ok(()),
        }
    }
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
