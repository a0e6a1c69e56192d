//! The paper's method as the paper runs it: one pair of methods, to its end.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
use super::choice::PaperChoice;
use super::fastest_sets::with_sets;
use super::phase1::{Phase1Ending, phase1_table, run_phase1};
use super::phase2::{PaperAdder, Phase2Ending, run_phase2};
use crate::algebra::{Element, Modulus};
use crate::budget::{Budget, Meter, Stop};
use crate::search::answer::{Answer, Outcome};
use crate::search::finding::Finding;
use crate::search::geometry::Geometry;
use crate::search::log::Log;
use crate::search::options::{Norm, Pair, Phase1};
use crate::search::problem::Problem;
use crate::system::{Conversion, DigitId, SharedCarryGraph};

pub struct NamedRun<'a> {
    problem: &'a Problem,
    pair: Pair,
    geometry: Geometry<'a>,
    log: &'a mut Log,
    carry_count: Option<usize>,
}

pub enum NamedEnding {
    Found(Finding),
    /// The method gives no adder, and this answer says why.
    Failed(Box<Answer>),
}

impl<'a> NamedRun<'a> {
    pub fn new(problem: &'a Problem, pair: Pair, norm: Norm, log: &'a mut Log) -> Self {
        Self {
            problem,
            pair,
            geometry: Geometry::new(&problem.conversion, norm),
            log,
            carry_count: None,
        }
    }

    /// #Q, once Phase 1 is over. It is known even if a limit stops Phase 2.
    pub fn carry_count(&self) -> Option<usize> {
        self.carry_count
    }

    pub fn finish(&mut self, meter: &mut Meter) -> Result<NamedEnding, Stop> {
        let Pair { phase1, phase2 } = self.pair;
        let mut exploration = self.problem.explore();
        let (carries, sizes) = match run_phase1(&mut exploration, phase1, &self.geometry, meter)? {
            Phase1Ending::Closed { carries, sizes } => (carries, sizes),
            Phase1Ending::MissingClass(sum) => {
                return Ok(undecided(format!(
                    "Phase 1 stops: the alphabet lacks the residue class of {sum} modulo the base"
                )));
            }
        };
        for (round, size) in (1..).zip(sizes) {
            self.log
                .note(|| format!("Phase 1 ({phase1}), round {round}: {size} carries"));
        }
        let table = exploration.table(carries, meter)?;
        self.carry_count = Some(table.carry_count());

        Ok(match run_phase2(&table, phase2, &self.geometry, meter)? {
            Phase2Ending::Adder(adder) => self.found(adder),
            Phase2Ending::Cycle(word) => self.cycle(&word),
            Phase2Ending::ZerosCarry => undecided(
                "Phase 2 converges, but a string of zeros gets a carry other than 0, \
                 so it is no adder",
            ),
        })
    }

    /// Whether the carry stays open on the repetition of `witness`, which is spelled as in an
    /// answer. This runs Phase 1, but Phase 2 only along that word.
    pub fn never_settles_on(
        &mut self,
        witness: &[String],
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let input = &self.problem.conversion.input;
        let spellings = input.iter().map(ToString::to_string);
        let digit_of: FxHashMap<_, _> = spellings.zip(DigitId::all(input.len())).collect();
        let word = witness.iter().rev().map(|it| digit_of.get(it).copied());
        let Some(word) = word.collect::<Option<Vec<_>>>() else {
            return Ok(false);
        };

        let Pair { phase1, phase2 } = self.pair;
        let mut exploration = self.problem.explore();
        let Some(table) = phase1_table(&mut exploration, phase1, &self.geometry, meter)? else {
            return Ok(false);
        };
        self.carry_count = Some(table.carry_count());
        let choice = PaperChoice::new(phase2, &table, &self.geometry);
        with_sets!(&table, meter, |sets| {
            Automaton::new(&table, sets, choice).stays_open_on(&word, meter)
        })
    }

    fn found(&mut self, adder: PaperAdder) -> NamedEnding {
        if self.log.is_wanted() {
            let phase2 = self.pair.phase2;
            for (length, settled) in (1..).zip(adder.rows()) {
                let open = &adder.open_windows[length];
                self.log.note(|| {
                    format!(
                        "Phase 2 ({phase2}), window length {length}: \
                         {settled} windows settle, {open} stay open"
                    )
                });
            }
        }
        NamedEnding::Found(adder.into_finding(self.pair))
    }

    fn cycle(&mut self, word: &[DigitId]) -> NamedEnding {
        let conversion = &self.problem.conversion;
        let phase2 = self.pair.phase2;
        let period = conversion.spell_word(word);
        self.log.note(|| {
            format!(
                "Phase 2 ({phase2}): at every window length, the repetition of {period} stays open"
            )
        });
        let reason = format!(
            "Phase 2 never converges: the carry does not settle on the repeated input {period}"
        );
        let spelling = |&digit: &DigitId| conversion.input[digit].to_string();
        NamedEnding::Failed(Box::new(Answer {
            witness: Some(word.iter().rev().map(spelling).collect()),
            ..Answer::new(Outcome::Cycle, Some(reason))
        }))
    }
}

fn undecided(reason: impl Into<String>) -> NamedEnding {
    NamedEnding::Failed(Box::new(Answer::undecided(reason)))
}

/// The carries that each round of Phase 1 adds after the carry 0, for a picture. There are none
/// where the alphabet lacks a class, or one cannot divide by the base.
pub fn carry_growth(
    conversion: &Conversion,
    method: Phase1,
    norm: Norm,
    budget: &Budget,
) -> Result<Vec<Vec<Element>>, Stop> {
    if Modulus::new(&conversion.ring, &conversion.base).is_none() {
        return Ok(Vec::new());
    }
    let graph = SharedCarryGraph::default();
    let mut exploration = graph.explore(conversion);
    let geometry = Geometry::new(conversion, norm);
    let ending = run_phase1(&mut exploration, method, &geometry, &mut budget.start())?;
    let Phase1Ending::Closed { carries, sizes } = ending else {
        return Ok(Vec::new());
    };
    let element = |&carry| exploration.graph().element(carry).clone();
    let mut rounds = Vec::new();
    let mut start = 1;
    for end in sizes {
        if start < end {
            rounds.push(carries[start..end].iter().map(element).collect());
        }
        start = end;
    }
    Ok(rounds)
}
