//! What a technique is to the portfolio, and the problems that techniques work on.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::rules;
use crate::budget::{Meter, Stop};
use crate::certificate::Proof;
use crate::system::Conversion;

/// One line of attack. It is given turns of growing length until it ends.
pub trait Technique: Send {
    fn name(&self) -> &'static str;

    /// Works until it has news or the meter stops it. After `Stop::Turn` it gets a longer turn.
    /// What it does may depend on the count of steps, but never on the clock.
    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Progress, Stop>;

    /// Its turns are this many times shorter than those of the technique that handed over to it.
    fn handicap(&self) -> u64 {
        1
    }

    /// Whether it looks only for the plain kind of proof, which is still wanted once the system is known to be impossible.
    fn seeks_plain_proof(&self) -> bool {
        false
    }

    /// What it has ruled out so far, as a clause for the reason of an `undecided`.
    fn ruled_out(&self) -> Option<String> {
        None
    }

    /// The largest memory that it has refuted.
    fn refuted_memory(&self) -> Option<usize> {
        None
    }
}

pub enum Progress {
    Found(Box<Finding>),
    /// An answer, to be given unless a plainer certificate turns up soon. The techniques may find one.
    Provisional(Box<Finding>, Vec<Box<dyn Technique>>),
    /// It has ended, and these take over. They hold this many bytes.
    HandsOver(Vec<Box<dyn Technique>>, usize),
    Exhausted,
}

/// A proof that has not been verified yet.
pub struct Finding {
    pub proof: Proof,
    pub method: String,
    pub reason: Option<String>,
    /// #Q and the rows of the table, where the paper's method found it.
    pub paper_figures: Option<(usize, Vec<String>)>,
}

impl Finding {
    pub fn new(proof: Proof, method: impl Into<String>) -> Box<Self> {
        Box::new(Self {
            proof,
            method: method.into(),
            reason: None,
            paper_figures: None,
        })
    }
}

/// A conversion, and how its answers bear on the question that was asked.
pub struct Problem {
    pub conversion: Conversion,
    pub origin: Origin,
    /// Set once it has an answer of its own that leaves the search going.
    pub is_closed: AtomicBool,
}

pub enum Origin {
    Asked,
    /// The input digits are A + D, for addition in passes.
    SmallerInput,
    /// The question without its anticipation. An adder for it is one with any anticipation.
    NoAnticipation,
    /// The base is the parent's to the power `copies`.
    Interleaved {
        parent: Arc<Problem>,
        copies: usize,
    },
    /// The ring is Z[x]/R for a rule R, and the base is x.
    Rule {
        parent: Arc<Problem>,
    },
}

impl Problem {
    pub fn new(conversion: Conversion, origin: Origin) -> Arc<Self> {
        Arc::new(Self {
            conversion,
            origin,
            is_closed: AtomicBool::new(false),
        })
    }

    /// Words to put after a technique or a claim, such as ` with rule x^4+4`. None for the question itself.
    pub fn label(&self) -> String {
        match self.origin {
            Origin::Asked => String::new(),
            Origin::SmallerInput => " in passes".into(),
            Origin::NoAnticipation => " without anticipation".into(),
            Origin::Rule { .. } => {
                format!(
                    " with rule {}",
                    self.conversion
                        .ring
                        .polynomial()
                        .to_string()
                        .replace(' ', "")
                )
            }
            Origin::Interleaved { copies, .. } => match self.conversion.base.as_integer() {
                Some(power) => format!(" with rule x^{copies}{:+}", -i128::from(power)),
                None => format!(" with rule x^{copies}-base^{copies}"),
            },
        }
    }

    /// Whether a proof that this problem is impossible settles the question too.
    pub fn passes_on_impossibility(&self) -> bool {
        matches!(self.origin, Origin::Asked | Origin::SmallerInput)
    }

    /// Restates a finding for the question's own ring and base.
    pub fn lift(
        &self,
        mut finding: Box<Finding>,
        meter: &mut Meter,
    ) -> Result<(Conversion, Box<Finding>), Stop> {
        if matches!(finding.proof, Proof::Adder(_) | Proof::Rounding(_)) {
            finding.method += &self.label();
        }
        match (&self.origin, &mut finding.proof) {
            (Origin::Interleaved { parent, copies }, Proof::Adder(machine)) => {
                *machine = rules::interleave(machine, *copies, &parent.conversion, meter)?;
                finding.paper_figures = None;
                parent.lift(finding, meter)
            }
            (Origin::Rule { parent }, proof) => {
                if let Proof::Adder(machine) = proof {
                    rules::substitute(machine, &parent.conversion, meter)?;
                }
                parent.lift(finding, meter)
            }
            _ => Ok((self.conversion.clone(), finding)),
        }
    }
}
