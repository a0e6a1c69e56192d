//! The only way from a finding to an answer. Nothing is `solved` or `impossible` until the verifier
//! has passed it as an answer to the question that was asked.

use rustc_hash::FxHashSet;

use super::answer::{Answer, Outcome};
use super::finding::{Finding, Method};
use super::merit::{Cost, Merit};
use super::problem::{Origin, Problem};
use super::rules;
use crate::budget::{Meter, Stop};
use crate::certificate::{
    Blocking, Certificate, Claim, Converters, Labels, Proof, Question, StoredAlgorithm, Verdict,
    VerifyError,
};
use crate::system::{Conversion, System};

/// A system, with the question that it asks.
pub struct Request<'a> {
    system: &'a System,
    question: Question<'a>,
}

/// Why a finding did not become an answer.
#[derive(Debug, thiserror::Error)]
pub enum Unconcluded {
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The verifier ran out of memory, or met a limit on sizes.
    #[error("what {method} found was not verified: {cause}")]
    Unverified { method: String, cause: String },
    #[error("what {method} found is wrong, which is a bug in paradd: {cause}")]
    Wrong { method: String, cause: VerifyError },
}

impl From<Unconcluded> for Answer {
    fn from(failure: Unconcluded) -> Self {
        match failure {
            Unconcluded::Stopped(stop) => Self::stopped(stop),
            Unconcluded::Unverified { .. } => {
                Self::undecided(failure.to_string()).after(Some(Stop::Memory))
            }
            Unconcluded::Wrong { .. } => Self::undecided(failure.to_string()),
        }
    }
}

impl<'a> Request<'a> {
    /// `conversion` is the system's own.
    pub fn new(system: &'a System, conversion: &'a Conversion) -> Self {
        Self {
            system,
            question: Question::of(system, conversion),
        }
    }

    /// Whether this proof of impossibility, which was found for the problem, settles the question.
    pub fn is_settled_by(&self, impossibility: &Finding, problem: &Problem) -> bool {
        let mut conversion = problem.conversion.clone();
        if let Some(input) = &impossibility.input {
            conversion.input.clone_from(input);
        }
        let claim = Claim::impossible(&conversion, &impossibility.proof);
        claim.answers(&self.question).is_ok()
    }

    pub fn is_one_sided(&self) -> bool {
        self.system.one_sided_shift().is_some()
    }

    pub fn merit(&self, answer: &Answer) -> Merit {
        let adder = answer.passes.zip(answer.memory).zip(answer.locality);
        let cost = adder.map(|((passes, memory), locality)| Cost {
            block: self.system.block(),
            one_sided_shift: self.system.one_sided_shift(),
            passes,
            locality,
            memory,
            states: answer.states,
        });
        Merit::new(self.system.alphabet().len(), cost)
    }

    /// Verifies what was found for a problem, and makes the answer of it.
    pub fn conclude(
        &self,
        problem: &Problem,
        mut finding: Finding,
        meter: &mut Meter,
    ) -> Result<Answer, Unconcluded> {
        let pair = match finding.method {
            Method::Paper(pair) if problem.is_asked() => Some(pair),
            _ => None,
        };
        let mut method = finding.method.to_string();
        let mut conversion = lift(problem, &mut finding, &mut method, meter)?.clone();
        if let Some(input) = finding.input {
            conversion.input = input;
        }
        if let Some(shift) = finding.shift {
            conversion.anticipation = shift;
        }
        let mut certificate = Certificate {
            conversion,
            proof: finding.proof,
            blocking: self.blocking(),
            labels: Labels {
                name: None,
                method: Some(method.clone()),
            },
        };

        let verdict = match certificate.verify_as_answer(&self.question, meter) {
            Ok(verdict) => verdict,
            Err(VerifyError::Unfinished(cause)) => {
                meter.check()?;
                return Err(Unconcluded::Unverified { method, cause });
            }
            Err(cause) => return Err(Unconcluded::Wrong { method, cause }),
        };

        let mut answer = answer_with_figures(verdict, finding.reason);
        if let Some(figures) = finding.paper_figures {
            // The paper's memory is the length of its table, though the carry may be known sooner.
            answer.memory = Some(figures.rows.len());
            answer.carries = Some(figures.carries);
            answer.rows = Some(figures.rows);
        } else if let Some(machine) = certificate.proof.machine_mut() {
            machine.memory = answer
                .memory
                .expect("the verdict on a machine has a memory");
            answer.carries = Some(machine.carries.len());
        } else if let Proof::Converters(converters) = &certificate.proof {
            answer.carries = count_carries(converters);
        }
        answer.pair = pair;
        answer.method = Some(method);
        answer.certificate = Some(certificate);
        Ok(answer)
    }

    fn blocking(&self) -> Option<Blocking> {
        let system = self.system;
        (system.block() > 1).then(|| Blocking {
            length: system.block(),
            base: system.base().element().clone(),
            alphabet: system.alphabet().to_vec(),
        })
    }
}

/// The distinct carries of all the machines. A formula's are not counted.
fn count_carries(converters: &Converters) -> Option<usize> {
    let mut carries = FxHashSet::default();
    for converter in &converters.0 {
        match &converter.algorithm {
            StoredAlgorithm::ShiftedMachine(machine) | StoredAlgorithm::DelayedMachine(machine) => {
                carries.extend(&machine.carries);
            }
            StoredAlgorithm::Formula(_) => return None,
        }
    }
    Some(carries.len())
}

fn answer_with_figures(verdict: Verdict, reason: Option<String>) -> Answer {
    match verdict {
        Verdict::Impossible { .. } => Answer::new(Outcome::Impossible, reason),
        Verdict::Adder {
            memory,
            states,
            passes,
            locality,
            ..
        } => Answer {
            locality: Some(locality),
            memory: Some(memory),
            states,
            passes,
            ..Answer::new(Outcome::Solved, None)
        },
    }
}

/// Restates a finding in the ring and base that were asked, and returns the conversion that it is
/// then about. An adder's `method` gains the qualifier of each problem on the way.
fn lift<'a>(
    problem: &'a Problem,
    finding: &mut Finding,
    method: &mut String,
    meter: &mut Meter,
) -> Result<&'a Conversion, Stop> {
    if finding.proof.is_adder() {
        method.push_str(&problem.qualifier());
    }
    let parent = match &problem.origin {
        Origin::Asked
        | Origin::SmallerInput
        | Origin::Steps
        | Origin::NoAnticipation
        | Origin::SmallerInputWithoutAnticipation => {
            return Ok(&problem.conversion);
        }
        Origin::Interleaved { parent, copies } => {
            if let Some(machine) = finding.proof.machine_mut() {
                *machine = rules::interleave(machine, *copies, &parent.conversion, meter)?;
            }
            finding.paper_figures = None;
            parent
        }
        Origin::Rule { parent } => {
            if let Some(machine) = finding.proof.machine_mut() {
                rules::substitute(machine, &parent.conversion, meter)?;
            }
            parent
        }
    };
    lift(parent, finding, method, meter)
}
