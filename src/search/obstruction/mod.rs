//! Proofs of impossibility. They are not in the paper; docs/theory.md has the arguments.
//!
//! Every parallel algorithm draws its carries from Q*, the closure of {0}. Repeated inputs (`basins`) and the merging
//! game (`merging`) rule carries out. If one that must be used goes, there is no algorithm. Otherwise the survivors
//! are what exact search and resampling work on.

mod basins;
mod merging;
mod proofs;
mod pruner;
mod words;

use std::sync::Arc;

use self::pruner::{Pruner, Rules};
use self::words::Periods;
use super::technique::{Problem, Progress, Technique};
use crate::budget::{Meter, Stop};
use crate::certificate::Step;
use crate::system::{Candidates, CarryTable, Conversion, DigitId};

/// Nearly every proof comes within this many steps, so longer words take only a quarter of what a turn has beyond them.
const EARLY_STEPS: u64 = 1 << 20;

/// Makes the techniques that work on the surviving carries.
pub type Successors = Box<dyn Fn(Arc<CarryTable>) -> Vec<Box<dyn Technique>> + Send>;

fn letters(table: &CarryTable) -> Vec<Vec<DigitId>> {
    (0..table.digit_count() as DigitId)
        .map(|digit| vec![digit])
        .collect()
}

/// The carries of Q* that one-letter inputs leave, for a conversion that has an adder.
pub fn survivors(conversion: &Conversion, meter: &mut Meter) -> Result<CarryTable, Stop> {
    let table = Candidates::new(conversion).closure(meter)?;
    let mut pruner = Pruner::new(&table, Rules::Obstruction, meter)?;
    pruner.exhaust(&letters(&table), meter)?;
    table.restricted(&pruner.alive, meter)
}

/// Builds Q* and prunes it by one-letter inputs.
pub struct OneLetter {
    successors: Successors,
    closure: Option<Arc<CarryTable>>,
}

impl OneLetter {
    pub fn new(successors: Successors) -> Self {
        Self {
            successors,
            closure: None,
        }
    }
}

impl Technique for OneLetter {
    fn name(&self) -> &'static str {
        "pruning by single digits"
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Progress, Stop> {
        let table = match &self.closure {
            Some(table) => table.clone(),
            None => self
                .closure
                .insert(Arc::new(
                    Candidates::new(&problem.conversion).closure(meter)?,
                ))
                .clone(),
        };
        let mut pruner = Pruner::new(&table, Rules::Obstruction, meter)?;
        pruner.exhaust(&letters(&table), meter)?;
        if pruner.is_refuted {
            return meter
                .uncounted(|meter| proofs::obstruction(&pruner, &table, &problem.conversion, meter))
                .map(Progress::Found);
        }
        let survivors = if pruner.steps.is_empty() {
            table.clone()
        } else {
            Arc::new(table.restricted(&pruner.alive, meter)?)
        };
        let bytes = table.bytes() + survivors.bytes();
        let mut successors: Vec<Box<dyn Technique>> = vec![Box::new(LongerWords::new(
            table.clone(),
            Rules::Elimination,
            pruner.steps,
        ))];
        successors.extend((self.successors)(survivors));
        Ok(Progress::HandsOver(successors, bytes))
    }
}

/// Goes on pruning with periods of growing length, and under the stronger rules with the merging game.
struct LongerWords {
    table: Arc<CarryTable>,
    rules: Rules,
    /// The steps so far, which each turn replays.
    steps: Vec<Step>,
    /// How many steps there were when all earlier words were last found to drop nothing more.
    steps_at_fixpoint: Option<usize>,
    periods: Periods,
    /// Whether the game was played since the last step.
    has_played: bool,
}

impl LongerWords {
    fn new(table: Arc<CarryTable>, rules: Rules, steps: Vec<Step>) -> Self {
        let mut periods = Periods::longer_than_one(table.digit_count());
        periods.advance();
        Self {
            table,
            rules,
            steps,
            steps_at_fixpoint: None,
            periods,
            has_played: false,
        }
    }

    fn prune(&mut self, pruner: &mut Pruner, meter: &mut Meter) -> Result<(), Stop> {
        let mut may_play = self.rules == Rules::Elimination;
        while !pruner.is_refuted {
            if self.steps_at_fixpoint != Some(pruner.steps.len()) {
                let mut words = letters(&self.table);
                words.extend(pruner.steps.iter().filter_map(|step| match step {
                    Step::Word(word) if word.len() > 1 => Some(word.clone()),
                    _ => None,
                }));
                words.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
                words.dedup();
                pruner.exhaust(&words, meter)?;
                (self.steps_at_fixpoint, self.has_played) = (Some(pruner.steps.len()), false);
            } else if may_play && !self.has_played {
                // The game is quadratic in the carries. Where it does not fit, the words get the rest of the turn.
                match meter.turn(meter.steps_left() / 4 * 3, |meter| pruner.merge(meter)) {
                    Ok(_) => self.has_played = true,
                    Err(Stop::Turn | Stop::Memory) => may_play = false,
                    Err(stop) => return Err(stop),
                }
            } else {
                pruner.repeat(self.periods.current(), meter)?;
                self.periods.advance();
            }
        }
        Ok(())
    }
}

impl Technique for LongerWords {
    fn name(&self) -> &'static str {
        "pruning by longer words"
    }

    fn seeks_plain_proof(&self) -> bool {
        self.rules == Rules::Obstruction
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Progress, Stop> {
        let (table, conversion) = (self.table.clone(), &problem.conversion);
        if table.digit_count() < 2 {
            return Ok(Progress::Exhausted);
        }
        let mut pruner = Pruner::new(&table, self.rules, meter)?;
        for step in &self.steps {
            if !pruner.is_refuted {
                pruner.apply(step, meter)?;
            }
        }
        let share = EARLY_STEPS.saturating_add(meter.steps_left() / 4);
        let ending = meter.turn(share, |meter| self.prune(&mut pruner, meter));
        self.steps.clone_from(&pruner.steps);
        ending?;
        meter.uncounted(|meter| match self.rules {
            Rules::Obstruction => {
                proofs::obstruction(&pruner, &table, conversion, meter).map(Progress::Found)
            }
            // More people can check the plain kind of proof, so look for one a little longer.
            Rules::Elimination => {
                let plain = Box::new(Self::new(table.clone(), Rules::Obstruction, Vec::new()));
                Ok(Progress::Provisional(
                    proofs::elimination(&pruner, &table, conversion, meter)?,
                    vec![plain],
                ))
            }
        })
    }

    fn ruled_out(&self) -> Option<String> {
        let period = self
            .steps_at_fixpoint
            .map(|_| self.periods.current().len() - 1)?;
        let game = if self.has_played {
            ", nor from the merging game"
        } else {
            ""
        };
        Some(format!(
            "no obstruction came from periods up to {period}{game}"
        ))
    }
}
