//! Resampling: Phase 2 with a seeded random preference for each digit, redrawn where it fails.
//!
//! A digit is redrawn until it passes the one-letter test, and each cycle of the automaton costs one of its digits a
//! new draw, in the manner of Moser and Tardos. This finds adders whose memory is far beyond exact search.

mod patience;
mod ranking;

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::patience::Patient;
use self::ranking::{Cloud, Ranking};
use super::ewm::automaton::Automaton;
use super::ewm::cover::{Sets, with_sets};
use super::ewm::phase1::{Growth, grow};
use super::ewm::phase2::Convergence;
use super::geometry::Geometry;
use super::technique::{Finding, Problem, Progress, Technique};
use super::{Norm, Phase1};
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, Proof};
use crate::system::{Candidates, CarryTable, DigitId};

/// Fresh starts beat long runs, so a turn holds at least this many.
const ATTEMPTS_PER_TURN: u64 = 3;
const DRAWS_PER_DIGIT: usize = 100;
/// With more chains than this, most belong to earlier draws.
const CHAINS_WORTH_KEEPING: usize = 2000;

/// The attempts take these in turn.
struct Temper {
    spread: f64,
    /// The share of draws that make a digit patient.
    patience: f64,
    rounds: usize,
}

const TEMPERS: [Temper; 4] = [
    Temper {
        spread: 0.3,
        patience: 0.3,
        rounds: 50,
    },
    Temper {
        spread: 0.3,
        patience: 0.0,
        rounds: 50,
    },
    Temper {
        spread: 0.3,
        patience: 0.5,
        rounds: 50,
    },
    Temper {
        spread: 1.0,
        patience: 0.2,
        rounds: 300,
    },
];

pub struct Resampling {
    /// `None` until Phase 1 has given the carries.
    table: Option<Arc<CarryTable>>,
    name: &'static str,
    seed: u64,
    attempts: u64,
}

impl Resampling {
    pub fn on_survivors(table: Arc<CarryTable>, seed: u64) -> Self {
        Self {
            table: Some(table),
            name: "resampling",
            seed,
            attempts: 0,
        }
    }

    /// Uses only the carries of method 1d, which are far fewer than Q*.
    pub fn after_phase1(seed: u64) -> Self {
        Self {
            table: None,
            name: "resampling after Phase 1",
            seed,
            attempts: 0,
        }
    }
}

impl Technique for Resampling {
    fn name(&self) -> &'static str {
        self.name
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Progress, Stop> {
        if self.table.is_none() {
            let (mut candidates, geometry) = (
                Candidates::new(&problem.conversion),
                Geometry::new(&problem.conversion, Norm::Beta),
            );
            if let Growth::Closed { carries, .. } =
                grow(&mut candidates, Phase1::D, &geometry, meter)?
            {
                self.table = Some(Arc::new(candidates.table(carries, meter)?));
            }
        }
        let Some(table) = self.table.as_deref() else {
            return Ok(Progress::Exhausted);
        };
        let (cloud, steps) = (
            Cloud::new(table, meter)?,
            meter.steps_left() / ATTEMPTS_PER_TURN,
        );
        loop {
            meter.tick(1000)?;
            meter.check()?;
            let mut random = ChaCha8Rng::seed_from_u64(self.seed);
            random.set_stream(self.attempts);
            let temper = &TEMPERS[self.attempts as usize % TEMPERS.len()];
            self.attempts += 1;
            let attempt = meter.turn(steps, |meter| {
                let ranking = Ranking::new(table, &cloud, &mut random, meter)?;
                with_sets!(table, meter, |sets| {
                    let sets = Patient {
                        table,
                        sets,
                        waits_above: vec![0; table.digit_count()],
                    };
                    Attempt {
                        automaton: Automaton::new(table, sets, ranking),
                        temper,
                        random,
                    }
                    .run(steps, meter)
                })
            });
            match attempt {
                Ok(Some(machine)) => {
                    return Ok(Progress::Found(Finding::new(
                        Proof::Adder(machine),
                        "resampling",
                    )));
                }
                Ok(None) | Err(Stop::Turn) => {}
                Err(stop) => return Err(stop),
            }
        }
    }

    fn ruled_out(&self) -> Option<String> {
        (self.attempts > 1).then(|| format!("{} failed {} times", self.name, self.attempts - 1))
    }
}

struct Attempt<'a, S> {
    automaton: Automaton<'a, Patient<'a, S>, Ranking<'a>>,
    temper: &'a Temper,
    random: ChaCha8Rng,
}

impl<S: Sets> Attempt<'_, S> {
    fn run(mut self, steps: u64, meter: &mut Meter) -> Result<Option<Machine>, Stop> {
        let mut blamed: Vec<_> = (0..self.automaton.table.digit_count() as DigitId).collect();
        for _ in 0..self.temper.rounds {
            if self.automaton.chain_count() > CHAINS_WORTH_KEEPING {
                self.automaton.forget_chains();
            }
            for digit in std::mem::take(&mut blamed) {
                if !self.redraw(digit, meter)? {
                    return Ok(None);
                }
            }
            let ending = self.automaton.walk(meter, |cycle| {
                blamed.push(cycle[self.random.random_range(0..cycle.len())]);
                blamed.last().copied()
            })?;
            if let (Convergence::Memory(memory), true) = (ending, blamed.is_empty()) {
                // A run that converged is worth more than its share, but a huge machine is not worth the whole budget.
                return meter.uncounted(|meter| {
                    meter.turn(steps.saturating_mul(30), |meter| {
                        self.automaton.machine(memory, meter)
                    })
                });
            }
        }
        Ok(None)
    }

    /// Draws, ever more widely, until the digit passes the one-letter test.
    fn redraw(&mut self, digit: DigitId, meter: &mut Meter) -> Result<bool, Stop> {
        let table = self.automaton.table;
        for draw in 0..DRAWS_PER_DIGIT {
            self.automaton.choice.draw(
                digit,
                self.temper.spread * (1.0 + draw as f64 / 10.0),
                &mut self.random,
                meter,
            )?;
            let threshold = (table.carry_count() as f64).powf(self.random.random()) as usize;
            let is_patient = self.random.random_bool(self.temper.patience);
            self.automaton.sets.waits_above[digit as usize] =
                if is_patient { threshold } else { usize::MAX };
            self.automaton.forget(digit, meter)?;
            let limit = self.automaton.limit_of_repeating(digit, meter)?;
            if self.automaton.sets.size(limit) == 1
                && (digit != table.zero_digit() || limit == table.zero_carry())
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
