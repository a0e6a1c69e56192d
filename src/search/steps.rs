//! One converter for each increment. This is not in the paper.
//!
//! A converter for A + {0, d} has far fewer windows than one for A + A, and often needs shorter
//! ones. With one for each increment d, addition takes a pass for each increment in a digit. All of
//! them are needed, so they are sought side by side. A barrier for any of them is also one for
//! A + A.
//!
//! If multiplying by u maps the alphabet to itself, then a converter for d gives one for u·d: its
//! input digits and carries are multiplied by u.

use std::sync::Arc;

use super::finding::{Finding, Method};
use super::portfolio::{Task, TaskGroup};
use super::problem::{Origin, Problem, ProblemKind};
use super::side_by_side::{Resumable, side_by_side};
use super::smaller_input::choose_increments;
use super::technique::{Report, Technique};
use crate::algebra::{Element, sums};
use crate::budget::{Meter, Stop};
use crate::certificate::{Passes, Proof, StoredAlgorithm, StoredConverter};
use crate::system::{Conversion, MAX_INPUT_DIGITS};

/// Makes the tasks that work on the problem of one increment.
pub type OnStep = Box<dyn Fn(&Arc<Problem>) -> Vec<Task> + Send>;

/// Each search holds its own graph and windows, so only a few run at a time.
const STEPS_AT_A_TIME: usize = 2;

pub struct Steps {
    on_step: OnStep,
    steps: Vec<Step>,
}

struct Step {
    increment: Element,
    /// A + {0, increment}, sorted.
    input: Vec<Element>,
    converter: Option<StoredConverter>,
    /// The tasks that look for its converter, while they do.
    search: Option<StepSearch>,
}

struct StepSearch(TaskGroup);

enum StepEnding {
    Converter(StoredConverter),
    /// The search for all steps ends too, with a barrier or with nothing left to try.
    Failed(Report),
}

impl Steps {
    /// `None` unless a few increments add, there are two or more, and each leaves fewer input
    /// digits.
    pub fn new(
        conversion: &Conversion,
        on_step: OnStep,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let Some(increments) = choose_increments(conversion, meter)? else {
            return Ok(None);
        };
        let mut steps = Vec::new();
        for increment in increments.into_iter().skip(1) {
            let added = [conversion.ring.zero(), increment.clone()];
            let limit = ("input digits", MAX_INPUT_DIGITS);
            let mut input = sums(&conversion.alphabet, &added, limit, meter)?;
            input.sort_unstable();
            steps.push(Step {
                increment,
                input,
                converter: None,
                search: None,
            });
        }
        let inputs = Vec::from_iter(steps.iter().map(|step| &step.input[..]));
        let are_easier =
            inputs.len() > 1 && inputs.iter().all(|it| it.len() < conversion.input.len());
        let is_of_use = are_easier && Passes::find(&conversion.alphabet, &inputs, meter)?.is_some();
        Ok(is_of_use.then_some(Self { on_step, steps }))
    }

    /// Gives converters to the steps that a symmetry makes of a solved one, and starts searches for
    /// the first of the others.
    fn prepare(&mut self, problem: &Problem, meter: &mut Meter) -> Result<(), Stop> {
        let conversion = &problem.conversion;
        for place in 0..self.steps.len() {
            let step = &self.steps[place];
            if step.converter.is_some() || step.search.is_some() {
                continue;
            }
            meter.tick(100 * place)?;
            let with_symmetry = |other| Some((other, symmetry(other, step, conversion)?));
            let original = self.steps[..place].iter().find_map(with_symmetry);
            if let Some((original, factor)) = original {
                let Some(converter) = &original.converter else {
                    continue;
                };
                let image = mapped(converter, |x| conversion.ring.multiply(&factor, x));
                self.steps[place].converter = image;
            }
            if self.steps[place].converter.is_none() && self.searches().count() < STEPS_AT_A_TIME {
                self.start_search(place, problem);
            }
        }
        Ok(())
    }

    fn start_search(&mut self, place: usize, problem: &Problem) {
        let step = &mut self.steps[place];
        let conversion = Conversion {
            input: step.input.clone(),
            ..problem.conversion.clone()
        };
        let tasks = (self.on_step)(&problem.derive(conversion, Origin::SmallerInput));
        step.search = Some(StepSearch(TaskGroup::new(tasks)));
    }

    fn searches(&self) -> impl Iterator<Item = &StepSearch> {
        self.steps.iter().filter_map(|step| step.search.as_ref())
    }

    /// Shares the rest of the turn among the searches. Returns a report if one of them fails.
    fn search(&mut self, meter: &mut Meter) -> Result<Option<Report>, Stop> {
        let steps = self.steps.iter_mut();
        let mut searches = Vec::from_iter(steps.filter_map(|step| step.search.as_mut()));
        let endings = side_by_side(&mut searches, u64::MAX, meter);

        let searched = self.steps.iter_mut().filter(|step| step.search.is_some());
        for (step, ending) in searched.zip(endings) {
            match ending {
                Ok(StepEnding::Converter(converter)) => {
                    step.converter = Some(converter);
                    step.search = None;
                }
                Ok(StepEnding::Failed(report)) => return Ok(Some(report)),
                Err(stop @ (Stop::Memory | Stop::Size { .. })) => return Err(stop),
                Err(Stop::Turn | Stop::Time | Stop::Steps | Stop::Cancelled) => {}
            }
        }
        Ok(None)
    }
}

impl Resumable for StepSearch {
    type Found = StepEnding;

    fn go_on(&mut self, meter: &mut Meter) -> Result<StepEnding, Stop> {
        while let Some((finding, problem)) = self.0.next_finding(meter)? {
            if finding.proof.is_adder() {
                let converter = finding.into_converters(&problem.conversion).pop();
                let converter = converter.expect("an adder has a converter");
                return Ok(StepEnding::Converter(converter));
            }
            if matches!(finding.proof, Proof::Barrier(_)) {
                return Ok(StepEnding::Failed(Report::Found(finding)));
            }
            // Any other proof rules out only the algorithms without anticipation.
            problem.close();
        }
        Ok(StepEnding::Failed(Report::Exhausted))
    }

    fn held_bytes(&self) -> usize {
        self.0.held_bytes()
    }
}

impl Technique for Steps {
    fn name(&self) -> &'static str {
        "the search by steps"
    }

    /// Only `paradd-adder/2` holds several converters.
    fn applies_to(&self, kind: ProblemKind) -> bool {
        !kind.is_one_sided()
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let bytes_at_start = self.held_bytes();
        loop {
            // The end of the turn must not hold back converters that need no search.
            meter.outside_turn(|meter| self.prepare(problem, meter))?;
            if self.searches().count() == 0 {
                break;
            }
            meter.check()?;
            let report = meter.scope(|meter| {
                meter.hold(self.held_bytes().saturating_sub(bytes_at_start));
                self.search(meter)
            })?;
            if let Some(report) = report {
                return Ok(report);
            }
        }
        let steps = self.steps.drain(..);
        let converters = steps.filter_map(|step| step.converter).collect();
        Ok(Report::Found(Finding::of_converters(
            converters,
            Method::Steps,
        )))
    }

    fn held_bytes(&self) -> usize {
        self.searches().map(StepSearch::held_bytes).sum()
    }
}

/// The u that takes one step's increment to the other's, if multiplying by it keeps the alphabet.
fn symmetry(from: &Step, to: &Step, conversion: &Conversion) -> Option<Element> {
    let ring = &conversion.ring;
    let alphabet = &conversion.alphabet;
    let factor = ring.multiply(&to.increment, &ring.inverse(&from.increment)?);
    let stays_a_digit = |digit| {
        alphabet
            .binary_search(&ring.multiply(&factor, digit))
            .is_ok()
    };
    alphabet.iter().all(stays_a_digit).then_some(factor)
}

/// The converter with this map applied to its input digits and carries. `None` for a formula.
fn mapped(
    converter: &StoredConverter,
    map: impl Fn(&Element) -> Element,
) -> Option<StoredConverter> {
    let mut image = converter.clone();
    let (StoredAlgorithm::ShiftedMachine(machine) | StoredAlgorithm::DelayedMachine(machine)) =
        &mut image.algorithm
    else {
        return None;
    };
    machine.carries = machine.carries.iter().map(&map).collect();
    image.input = image.input.iter().map(&map).collect();
    Some(image)
}
