//! The paper's pairs of methods: one that the user named, or all 25 in turn.

use super::phase1::{Growth, grow};
use super::{Ending, run_phase2, table_rows};
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::certificate::Proof;
use crate::search::geometry::Geometry;
use crate::search::technique::{Finding, Problem, Progress, Technique};
use crate::search::{Answer, Norm, Outcome, Phase1, Phase2};
use crate::system::{Candidates, Conversion, spell_word};

/// The paper's own choice comes first.
const PHASE1: [Phase1; 5] = [Phase1::D, Phase1::B, Phase1::E, Phase1::C, Phase1::A];
const PHASE2: [Phase2; 5] = [Phase2::B, Phase2::E, Phase2::A, Phase2::D, Phase2::C];

/// Runs one pair to its end. The answer is for every ending but an adder; `carries` is set once Phase 1 is over.
pub fn run_named(
    conversion: &Conversion,
    (phase1, phase2): (Phase1, Phase2),
    norm: Norm,
    carries: &mut Option<usize>,
    log: &mut Option<Vec<String>>,
    meter: &mut Meter,
) -> Result<Result<Box<Finding>, Answer>, Stop> {
    let mut note = |line: &dyn Fn() -> String| log.iter_mut().for_each(|log| log.push(line()));
    let (geometry, mut candidates) = (Geometry::new(conversion, norm), Candidates::new(conversion));
    let table = match grow(&mut candidates, phase1, &geometry, meter)? {
        Growth::MissingClass(sum) => {
            let reason = format!(
                "Phase 1 stops: the alphabet lacks the residue class of {sum} modulo the base"
            );
            return Ok(Err(Answer::undecided(reason)));
        }
        Growth::Closed { carries, sizes } => {
            for (round, size) in (1..).zip(sizes) {
                note(&|| format!("Phase 1 ({phase1}), round {round}: {size} carries"));
            }
            candidates.table(carries, meter)?
        }
    };
    *carries = Some(table.carry_count());
    Ok(match run_phase2(&table, phase2, &geometry, meter)? {
        Ending::Adder {
            machine,
            open_windows,
        } => {
            let rows = table_rows(&open_windows, table.digit_count());
            for ((length, settled), open) in (1..).zip(&rows).zip(&open_windows[1..]) {
                note(&|| {
                    format!(
                        "Phase 2 ({phase2}), window length {length}: {settled} windows settle, {open} stay open"
                    )
                });
            }
            let paper_figures = Some((table.carry_count(), rows));
            Ok(Box::new(Finding {
                paper_figures,
                ..*Finding::new(Proof::Adder(machine), format!("{phase1}+{phase2}"))
            }))
        }
        Ending::Cycle(word) => {
            let period = spell_word(conversion, &word);
            note(&|| {
                format!(
                    "Phase 2 ({phase2}): at every window length, the repetition of {period} stays open"
                )
            });
            let reason = format!(
                "Phase 2 never converges: the carry does not settle on the repeated input {period}"
            );
            let witness = word
                .iter()
                .rev()
                .map(|&digit| conversion.input[digit as usize].to_string())
                .collect();
            Err(Answer {
                witness: Some(witness),
                ..Answer::new(Outcome::Cycle, Some(reason))
            })
        }
        Ending::ZerosCarry => Err(Answer::undecided(
            "Phase 2 converges, but a string of zeros gets a carry other than 0, so it is no adder",
        )),
    })
}

/// Tries pairs that have not failed yet, skipping a Phase 1 whose set Q an earlier one gave.
pub struct Pairs {
    norm: Norm,
    untried: Vec<(Phase1, Phase2)>,
    failed: usize,
    /// The distinct sets Q, each with the first method that gave it.
    sets_seen: Vec<(Phase1, Vec<Element>)>,
}

impl Pairs {
    pub fn new(norm: Norm) -> Self {
        let untried = PHASE1
            .into_iter()
            .flat_map(|phase1| PHASE2.map(|phase2| (phase1, phase2)))
            .collect();
        Self {
            norm,
            untried,
            failed: 0,
            sets_seen: Vec::new(),
        }
    }

    fn strike(&mut self, is_done: impl Fn(&(Phase1, Phase2)) -> bool) {
        self.failed += self.untried.extract_if(.., |pair| is_done(pair)).count();
    }

    fn try_phase1(
        &mut self,
        phase1: Phase1,
        candidates: &mut Candidates,
        geometry: &Geometry,
        meter: &mut Meter,
    ) -> Result<Option<Box<Finding>>, Stop> {
        let Growth::Closed { carries, .. } = grow(candidates, phase1, geometry, meter)? else {
            self.strike(|pair| pair.0 == phase1);
            return Ok(None);
        };
        let table = candidates.table(carries, meter)?;
        match self
            .sets_seen
            .iter()
            .find(|(_, carries)| carries == table.carries())
        {
            Some(&(first, _)) if first != phase1 => self.strike(|pair| pair.0 == phase1),
            Some(_) => {}
            None => self.sets_seen.push((phase1, table.carries().to_vec())),
        }
        for (_, phase2) in self
            .untried
            .clone()
            .into_iter()
            .filter(|pair| pair.0 == phase1)
        {
            // One pair with a huge automaton must not hold up the others.
            let share = meter.steps_left() / self.untried.len().min(2) as u64;
            match meter.turn(share, |meter| run_phase2(&table, phase2, geometry, meter)) {
                Ok(Ending::Adder {
                    machine,
                    open_windows,
                }) => {
                    let paper_figures = Some((
                        table.carry_count(),
                        table_rows(&open_windows, table.digit_count()),
                    ));
                    let finding = Finding::new(Proof::Adder(machine), format!("{phase1}+{phase2}"));
                    return Ok(Some(Box::new(Finding {
                        paper_figures,
                        ..*finding
                    })));
                }
                Ok(_) => self.strike(|&pair| pair == (phase1, phase2)),
                Err(Stop::Turn) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(None)
    }
}

impl Technique for Pairs {
    fn name(&self) -> &'static str {
        "the paper's pairs"
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Progress, Stop> {
        let geometry = Geometry::new(&problem.conversion, self.norm);
        let mut candidates = Candidates::new(&problem.conversion);
        for phase1 in PHASE1 {
            if self.untried.iter().any(|pair| pair.0 == phase1)
                && let Some(finding) = self.try_phase1(phase1, &mut candidates, &geometry, meter)?
            {
                return Ok(Progress::Found(finding));
            }
        }
        if self.untried.is_empty() {
            Ok(Progress::Exhausted)
        } else {
            Err(Stop::Turn)
        }
    }

    fn ruled_out(&self) -> Option<String> {
        (self.failed > 0)
            .then(|| format!("{} of the paper's 25 pairs of methods fail", self.failed))
    }
}
