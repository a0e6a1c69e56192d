//! Pruning Q* by inputs that repeat one digit. It is cheap, gives most proofs, and drops most of
//! the carries that the other techniques would waste their time on.

use std::sync::Arc;

use super::longer_words::LongerWordPruning;
use super::proofs;
use super::pruner::{ProofKind, Pruner, single_digit_words};
use crate::budget::{Meter, Stop};
use crate::search::problem::{Problem, ProblemKind};
use crate::search::technique::{Report, Technique};
use crate::system::CarryTable;

/// Makes the techniques that work on the surviving carries.
pub type OnSurvivors = Box<dyn Fn(Arc<CarryTable>) -> Vec<Box<dyn Technique>> + Send>;

/// The carries of Q* that single digits leave, for a problem that has an adder.
pub fn survivors(problem: &Problem, meter: &mut Meter) -> Result<CarryTable, Stop> {
    let closure = problem.explore().closure(meter)?;
    let pruner = prune(&closure, meter)?;
    assert!(!pruner.is_refuted(), "a problem with an adder was refuted");
    closure.restricted(pruner.living(), meter)
}

fn prune<'a>(closure: &'a CarryTable, meter: &mut Meter) -> Result<Pruner<'a>, Stop> {
    let mut pruner = Pruner::new(closure, ProofKind::Obstruction, meter)?;
    pruner.prune_by_all(&single_digit_words(closure), meter)?;
    Ok(pruner)
}

pub struct SingleDigitPruning {
    on_survivors: OnSurvivors,
    /// The table for Q*, once a turn was long enough to finish it.
    closure: Option<Arc<CarryTable>>,
}

impl SingleDigitPruning {
    pub fn new(on_survivors: OnSurvivors) -> Self {
        Self {
            on_survivors,
            closure: None,
        }
    }

    fn closure(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Arc<CarryTable>, Stop> {
        if let Some(closure) = &self.closure {
            return Ok(closure.clone());
        }
        let closure = Arc::new(problem.explore().closure(meter)?);
        self.closure = Some(closure.clone());
        Ok(closure)
    }
}

impl Technique for SingleDigitPruning {
    fn name(&self) -> &'static str {
        "pruning by single digits"
    }

    fn applies_to(&self, kind: ProblemKind) -> bool {
        kind.is_one_sided()
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let closure = self.closure(problem, meter)?;
        let pruner = prune(&closure, meter)?;
        if pruner.is_refuted() {
            let proof =
                |meter: &mut Meter| proofs::obstruction(&pruner, &problem.conversion, meter);
            return Ok(Report::Found(meter.uncounted(proof)?));
        }

        let survivors = if pruner.steps().is_empty() {
            closure.clone()
        } else {
            Arc::new(closure.restricted(pruner.living(), meter)?)
        };
        let bytes = closure.bytes() + survivors.bytes();
        let steps = pruner.steps().to_vec();
        let longer_words = LongerWordPruning::new(closure.clone(), ProofKind::Elimination, steps);
        let mut successors: Vec<Box<dyn Technique>> = vec![Box::new(longer_words)];
        successors.extend((self.on_survivors)(survivors));
        Ok(Report::HandsOver { successors, bytes })
    }
}
