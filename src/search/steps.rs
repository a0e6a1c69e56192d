//! One converter for each increment. This is not in the paper.
//!
//! A converter for A + {0, d} has far fewer windows than one for A + A, and often needs shorter
//! ones. With one for each increment d, addition takes a pass for each increment in a digit. All of
//! them are needed, so they are sought one after another. A barrier for any of them is one for
//! A + A too.
//!
//! If multiplying by u maps the alphabet to itself, then a converter for d gives one for u·d: its
//! input digits and carries are multiplied by u.

use std::sync::Arc;

use super::finding::{Finding, Method};
use super::portfolio::{Task, TaskGroup};
use super::problem::{Origin, Problem, ProblemKind};
use super::smaller_input::choose_increments;
use super::technique::{Report, Technique};
use crate::algebra::{Element, sums};
use crate::budget::{Meter, Stop};
use crate::certificate::{Passes, Proof, StoredAlgorithm, StoredConverter};
use crate::system::{Conversion, MAX_INPUT_DIGITS};

/// Makes the tasks that work on the problem of one increment.
pub type OnStep = Box<dyn Fn(&Arc<Problem>) -> Vec<Task> + Send>;

pub struct Steps {
    on_step: OnStep,
    steps: Vec<Step>,
    /// For the first steps, in their order.
    converters: Vec<StoredConverter>,
    /// The tasks on the first step that has no converter.
    group: Option<TaskGroup>,
}

struct Step {
    increment: Element,
    /// A + {0, increment}, sorted.
    input: Vec<Element>,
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
            steps.push(Step { increment, input });
        }
        let inputs = Vec::from_iter(steps.iter().map(|step| &step.input[..]));
        let are_easier =
            inputs.len() > 1 && inputs.iter().all(|it| it.len() < conversion.input.len());
        let is_of_use = are_easier && Passes::find(&conversion.alphabet, &inputs, meter)?.is_some();
        Ok(is_of_use.then_some(Self {
            on_step,
            steps,
            converters: Vec::new(),
            group: None,
        }))
    }

    /// The converter for this step that a symmetry of the alphabet makes of an earlier one.
    fn by_symmetry(&self, step: &Step, conversion: &Conversion) -> Option<StoredConverter> {
        let ring = &conversion.ring;
        self.steps
            .iter()
            .zip(&self.converters)
            .find_map(|(earlier, converter)| {
                let factor = ring.multiply(&step.increment, &ring.inverse(&earlier.increment)?);
                let times_factor = |element: &Element| ring.multiply(&factor, element);
                let stays_a_digit = |digit| {
                    conversion
                        .alphabet
                        .binary_search(&times_factor(digit))
                        .is_ok()
                };
                let is_symmetry = conversion.alphabet.iter().all(stays_a_digit);
                is_symmetry.then(|| mapped(converter, times_factor))?
            })
    }

    /// Works on the next step until it has a converter. Returns a report if that ends the search.
    fn search(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Option<Report>, Stop> {
        let group = self.group.get_or_insert_with(|| {
            let conversion = Conversion {
                input: self.steps[self.converters.len()].input.clone(),
                ..problem.conversion.clone()
            };
            TaskGroup::new((self.on_step)(
                &problem.derive(conversion, Origin::SmallerInput),
            ))
        });
        while let Some((finding, step_problem)) = group.next_finding(meter)? {
            if finding.proof.is_adder() {
                self.converters
                    .extend(finding.into_converters(&step_problem.conversion));
                self.group = None;
                return Ok(None);
            }
            if matches!(finding.proof, Proof::Barrier(_)) {
                return Ok(Some(Report::Found(finding)));
            }
            // Any other proof rules out only the algorithms without anticipation.
            step_problem.close();
        }
        Ok(Some(Report::Exhausted))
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
        while let Some(step) = self.steps.get(self.converters.len()) {
            meter.tick(100 * self.converters.len())?;
            if let Some(converter) = self.by_symmetry(step, &problem.conversion) {
                self.converters.push(converter);
            } else if let Some(report) = self.search(problem, meter)? {
                return Ok(report);
            }
        }
        let converters = std::mem::take(&mut self.converters);
        Ok(Report::Found(Finding::of_converters(
            converters,
            Method::Steps,
        )))
    }

    fn held_bytes(&self) -> usize {
        self.group.as_ref().map_or(0, TaskGroup::held_bytes)
    }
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
