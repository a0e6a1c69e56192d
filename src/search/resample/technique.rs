//! Resampling as a technique: one attempt after another, each from a fresh start.

use std::sync::Arc;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::attempt::{SETTINGS, attempt};
use super::points::CarryPoints;
use crate::budget::{Meter, Stop};
use crate::certificate::Proof;
use crate::search::ewm::phase1_table;
use crate::search::finding::{Finding, Method};
use crate::search::geometry::Geometry;
use crate::search::options::{Norm, Phase1};
use crate::search::problem::{Problem, ProblemKind};
use crate::search::technique::{Report, Technique};
use crate::system::CarryTable;

/// Fresh starts beat long runs, so a turn holds at least this many.
const ATTEMPTS_PER_TURN: u64 = 3;

pub struct Resampling {
    name: &'static str,
    /// `None` until Phase 1 has given the carries.
    table: Option<Arc<CarryTable>>,
    seed: u64,
    attempts_started: u64,
}

impl Resampling {
    /// Every carry of the table must have a legal carry out in it for every digit.
    pub fn on_survivors(table: Arc<CarryTable>, seed: u64) -> Self {
        Self {
            name: "resampling",
            table: Some(table),
            seed,
            attempts_started: 0,
        }
    }

    /// Uses only the carries of method 1d, which are far fewer than the survivors of Q*.
    pub fn after_phase1(seed: u64) -> Self {
        Self {
            name: "resampling after Phase 1",
            table: None,
            seed,
            attempts_started: 0,
        }
    }
}

impl Technique for Resampling {
    fn name(&self) -> &'static str {
        self.name
    }

    fn applies_to(&self, kind: ProblemKind) -> bool {
        kind.is_one_sided()
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        if self.table.is_none() {
            let geometry = Geometry::new(&problem.conversion, Norm::Beta);
            let table = phase1_table(&mut problem.explore(), Phase1::D, &geometry, meter)?;
            self.table = table.map(Arc::new);
        }
        let Some(table) = self.table.as_deref() else {
            return Ok(Report::Exhausted);
        };
        let points = CarryPoints::new(table, meter)?;
        let steps = meter.steps_left() / ATTEMPTS_PER_TURN;
        loop {
            meter.tick(1000)?;
            meter.check()?;
            // Each attempt has a stream of its own, so it does not depend on where the last ended.
            let mut random = ChaCha8Rng::seed_from_u64(self.seed);
            random.set_stream(self.attempts_started);
            let settings = &SETTINGS[self.attempts_started as usize % SETTINGS.len()];
            self.attempts_started += 1;
            match attempt(table, &points, settings, random, steps, meter) {
                Ok(Some(machine)) => {
                    let finding = Finding::new(Proof::Machine(machine), Method::Resampling);
                    return Ok(Report::Found(finding));
                }
                Ok(None) | Err(Stop::Turn) => {}
                Err(stop) => return Err(stop),
            }
        }
    }

    /// The last attempt may have been cut short, so it is not counted.
    fn ruled_out(&self) -> Option<String> {
        let failed = self.attempts_started.saturating_sub(1);
        (failed > 0).then(|| format!("{} failed {failed} times", self.name))
    }
}
