//! The paper's method as a technique: all 25 pairs of methods, one after another.
//!
//! A pair that fails is never tried again. One that runs out of steps starts anew in the next turn.
//! Several methods for Phase 1 often give the same set Q, and then only the first goes on to Phase
//! 2.

use super::phase1::phase1_table;
use super::phase2::{Phase2Ending, run_phase2};
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::search::finding::Finding;
use crate::search::geometry::Geometry;
use crate::search::options::{Norm, Pair, Phase1, Phase2};
use crate::search::problem::{Problem, ProblemKind};
use crate::search::technique::{Report, Technique};
use crate::system::CarryTable;

/// The default pair comes first.
const PHASE1_ORDER: [Phase1; 5] = [Phase1::D, Phase1::B, Phase1::E, Phase1::C, Phase1::A];
const PHASE2_ORDER: [Phase2; 5] = [Phase2::B, Phase2::E, Phase2::A, Phase2::D, Phase2::C];
const PAIR_COUNT: usize = PHASE1_ORDER.len() * PHASE2_ORDER.len();

pub struct Pairs {
    norm: Norm,
    /// The pairs that have not failed, in their order.
    open: Vec<Pair>,
    /// The distinct sets Q, each with the first method that gave it.
    sets_seen: Vec<(Phase1, Vec<Element>)>,
}

impl Pairs {
    pub fn new(norm: Norm) -> Self {
        let pairs_with = |phase1| PHASE2_ORDER.map(|phase2| Pair { phase1, phase2 });
        Self {
            norm,
            open: PHASE1_ORDER.into_iter().flat_map(pairs_with).collect(),
            sets_seen: Vec::new(),
        }
    }

    fn open_pairs_with(&self, phase1: Phase1) -> Vec<Pair> {
        let pairs = self.open.iter().copied();
        pairs.filter(|pair| pair.phase1 == phase1).collect()
    }

    /// The first method that gave this table's set Q, which may be `phase1` itself.
    fn first_to_give(&mut self, table: &CarryTable, phase1: Phase1) -> Phase1 {
        for (first, carries) in &self.sets_seen {
            if carries == table.carries() {
                return *first;
            }
        }
        self.sets_seen.push((phase1, table.carries().to_vec()));
        phase1
    }

    fn try_pair(
        &mut self,
        pair: Pair,
        table: &CarryTable,
        geometry: &Geometry,
        meter: &mut Meter,
    ) -> Result<Option<Finding>, Stop> {
        // One pair with a huge automaton must not hold up the others.
        let steps = match self.open.len() {
            1 => meter.steps_left(),
            _ => meter.steps_left() / 2,
        };
        match meter.turn(steps, |meter| {
            run_phase2(table, pair.phase2, geometry, meter)
        }) {
            Ok(Phase2Ending::Adder(adder)) => return Ok(Some(adder.into_finding(pair))),
            Ok(Phase2Ending::Cycle(_) | Phase2Ending::ZerosCarry) => {
                self.open.retain(|&other| other != pair);
            }
            Err(Stop::Turn) => {}
            Err(stop) => return Err(stop),
        }
        Ok(None)
    }
}

impl Technique for Pairs {
    fn name(&self) -> &'static str {
        "the paper's pairs"
    }

    fn applies_to(&self, kind: ProblemKind) -> bool {
        kind.is_one_sided()
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let geometry = Geometry::new(&problem.conversion, self.norm);
        let mut exploration = problem.explore();
        for phase1 in PHASE1_ORDER {
            let pairs = self.open_pairs_with(phase1);
            if pairs.is_empty() {
                continue;
            }
            let table = phase1_table(&mut exploration, phase1, &geometry, meter)?;
            let new_table = table.filter(|table| self.first_to_give(table, phase1) == phase1);
            let Some(table) = new_table else {
                self.open.retain(|pair| pair.phase1 != phase1);
                continue;
            };
            for pair in pairs {
                if let Some(finding) = self.try_pair(pair, &table, &geometry, meter)? {
                    return Ok(Report::Found(finding));
                }
            }
        }
        if self.open.is_empty() {
            Ok(Report::Exhausted)
        } else {
            Err(Stop::Turn)
        }
    }

    fn ruled_out(&self) -> Option<String> {
        let failed = PAIR_COUNT - self.open.len();
        (failed > 0).then(|| format!("{failed} of the paper's {PAIR_COUNT} pairs of methods fail"))
    }
}
