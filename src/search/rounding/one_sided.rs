//! Rounding by an expanding rule, for which 1/R is a power series.

use num_traits::ToPrimitive;

use super::task::{IntegerTask, nearest_quotient};
use crate::algebra::Polynomial;
use crate::budget::{Meter, Stop};
use crate::certificate::{Proof, Rounding};
use crate::search::finding::{Finding, Method};
use crate::search::problem::{Problem, ProblemKind};
use crate::search::technique::{Report, Technique};
use crate::system::BaseKind;

pub struct RoundingSearch {
    rule: Polynomial,
}

impl RoundingSearch {
    pub fn new(rule: Polynomial) -> Self {
        Self { rule }
    }
}

impl Technique for RoundingSearch {
    fn name(&self) -> &'static str {
        "rounding"
    }

    /// Such a formula reads single digits to its right.
    fn applies_to(&self, kind: ProblemKind) -> bool {
        let is_plain = kind.is_one_sided() && !kind.is_in_blocks && !kind.is_shifted;
        is_plain && kind.base == BaseKind::ExpandingInteger
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let Some(task) = IntegerTask::new(&self.rule, &problem.conversion) else {
            return Ok(Report::Exhausted);
        };
        let shortest = |shift, max_weights| shortest_formula(&task, shift, max_weights, meter);
        let Some(formula) = IntegerTask::best_formula(shortest)? else {
            return Ok(Report::Exhausted);
        };
        Ok(Report::FoundForReserve {
            finding: Finding::new(Proof::Rounding(formula), Method::Rounding),
            successors: Vec::new(),
        })
    }
}

/// Divides the scale 2^shift by the rule, one term at a time. The quotient's terms are the
/// weights, and what each leaves over widens the bounds on scale·z.
fn shortest_formula(
    task: &IntegerTask,
    shift: u32,
    max_weights: usize,
    meter: &mut Meter,
) -> Result<Option<Rounding>, Stop> {
    let scale = 1_i128 << shift;
    // The part of the bounds that no later weight can shrink.
    let mut fixed = task.rounding_bounds(scale);
    let mut remainder = vec![0; task.rule.len()];
    remainder[0] = scale;
    let mut weights = Vec::new();
    while weights.len() < max_weights {
        meter.tick(40 + 10 * task.rule.len())?;
        let weight = nearest_quotient(remainder[0], task.rule[0]);
        let Some(small_weight) = weight.to_i64() else {
            break;
        };
        weights.push(small_weight);
        for (term, coefficient) in remainder.iter_mut().zip(&task.rule) {
            *term -= weight * coefficient;
        }
        let left_over = remainder.remove(0);
        remainder.push(0);
        fixed = fixed.plus_multiples(&[left_over], task.input);

        let bounds = fixed.plus_multiples(&remainder, task.input);
        if let Some(offset) = task.offset(bounds, scale) {
            return Ok(Some(task.formula(weights, offset, shift)));
        }
        let division_has_ended = remainder.iter().all(|&term| term == 0);
        if division_has_ended || task.offset(fixed, scale).is_none() {
            break;
        }
    }
    Ok(None)
}
