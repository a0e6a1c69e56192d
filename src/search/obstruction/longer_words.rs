//! Pruning by ever longer repeated words, and by the merging game.
//!
//! Dropping one carry can let an earlier word drop another. So after every step that drops
//! something, all words that have helped so far are tried again. Then the merging game is played,
//! and only then comes the next new word.

use std::sync::Arc;

use super::periods::Periods;
use super::proofs;
use super::pruner::{ProofKind, Pruner, single_digit_words};
use crate::budget::{Meter, Stop};
use crate::certificate::EliminationStep;
use crate::search::problem::{Problem, ProblemKind};
use crate::search::technique::{Report, Technique};
use crate::system::{CarryTable, DigitId};

/// Nearly every proof comes within this many steps, so every turn may use them.
const EARLY_STEPS: u64 = 1 << 20;
/// Beyond those it takes only a part of its turn, since more time mostly finds adders.
const LATER_STEPS_DIVISOR: u64 = 4;

pub struct LongerWordPruning {
    closure: Arc<CarryTable>,
    kind: ProofKind,
    /// The steps of the proof so far, which each turn replays.
    steps: Vec<EliminationStep>,
    /// How many steps there were when all earlier words were last found to drop nothing more.
    steps_at_fixpoint: Option<usize>,
    /// Whether the merging game was played since then.
    has_played: bool,
    /// Stands at the next word to try.
    periods: Periods,
}

impl LongerWordPruning {
    pub fn new(closure: Arc<CarryTable>, kind: ProofKind, steps: Vec<EliminationStep>) -> Self {
        Self {
            periods: Periods::longer_than_one(closure.digit_count()),
            closure,
            kind,
            steps,
            steps_at_fixpoint: None,
            has_played: false,
        }
    }

    /// Prunes until the proof is complete. Only the meter ends it otherwise.
    fn prune(&mut self, pruner: &mut Pruner, meter: &mut Meter) -> Result<(), Stop> {
        let mut may_play = self.kind == ProofKind::Elimination;
        while !pruner.is_refuted() {
            if self.steps_at_fixpoint != Some(pruner.steps().len()) {
                pruner.prune_by_all(&self.earlier_words(pruner), meter)?;
                self.steps_at_fixpoint = Some(pruner.steps().len());
                self.has_played = false;
            } else if may_play && !self.has_played {
                // The game is quadratic in the carries. A quarter of the turn is left for the
                // words, in case it does not fit.
                let steps = meter.steps_left() / 4 * 3;
                match meter.turn(steps, |meter| pruner.prune_by_merging(meter)) {
                    Ok(()) => self.has_played = true,
                    Err(Stop::Turn | Stop::Memory) => may_play = false,
                    Err(stop) => return Err(stop),
                }
            } else {
                pruner.prune_by_word(self.periods.current(), meter)?;
                self.periods.advance();
            }
        }
        Ok(())
    }

    /// The single digits and the words that have dropped something, shortest first.
    fn earlier_words(&self, pruner: &Pruner) -> Vec<Vec<DigitId>> {
        let mut words = single_digit_words(&self.closure);
        for step in pruner.steps() {
            if let EliminationStep::Word(word) = step {
                words.push(word.clone());
            }
        }
        words.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        words.dedup();
        words
    }

    fn report(
        &self,
        pruner: &Pruner,
        problem: &Problem,
        meter: &mut Meter,
    ) -> Result<Report, Stop> {
        let conversion = &problem.conversion;
        match self.kind {
            ProofKind::Obstruction => {
                let finding = proofs::obstruction(pruner, conversion, meter)?;
                Ok(Report::Found(finding))
            }
            // More people can check an obstruction, so the search goes on a little for one.
            ProofKind::Elimination => {
                let successor = Self::new(self.closure.clone(), ProofKind::Obstruction, Vec::new());
                Ok(Report::FoundForReserve {
                    finding: proofs::elimination(pruner, conversion, meter)?,
                    successors: vec![Box::new(successor)],
                })
            }
        }
    }
}

impl Technique for LongerWordPruning {
    fn name(&self) -> &'static str {
        "pruning by longer words"
    }

    /// It works on Q*, which is finite for these bases.
    fn applies_to(&self, kind: ProblemKind) -> bool {
        kind.is_one_sided()
    }

    fn seeks_only_an_obstruction(&self) -> bool {
        self.kind == ProofKind::Obstruction
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let closure = self.closure.clone();
        // With one digit, every longer word only repeats it.
        if closure.digit_count() < 2 {
            return Ok(Report::Exhausted);
        }
        let mut pruner = Pruner::new(&closure, self.kind, meter)?;
        pruner.replay(&self.steps, meter)?;
        let steps = EARLY_STEPS.saturating_add(meter.steps_left() / LATER_STEPS_DIVISOR);
        let ending = meter.turn(steps, |meter| self.prune(&mut pruner, meter));
        self.steps = pruner.steps().to_vec();
        ending?;
        meter.uncounted(|meter| self.report(&pruner, problem, meter))
    }

    fn ruled_out(&self) -> Option<String> {
        // Before the first fixpoint, not even single digits are finished.
        self.steps_at_fixpoint?;
        let period = self.periods.current().len() - 1;
        let mut clause = format!("no obstruction came from periods up to {period}");
        if self.has_played {
            clause += ", nor from the merging game";
        }
        Some(clause)
    }
}
