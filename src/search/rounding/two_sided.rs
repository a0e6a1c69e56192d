//! Rounding for any base. The Laurent series of 1/m then has negative powers too, and their weights
//! read digits ahead.
//!
//! If m·G has one coefficient c, at the power p, that far outweighs the others, then G/(c·x^p) is
//! near that series. So its terms come from integers alone.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::task::{IntegerTask, MAX_SHIFT, nearest_quotient};
use crate::algebra::{DominantMultiple, Polynomial};
use crate::budget::{Meter, Stop};
use crate::certificate::{MAX_ANTICIPATION, Rounding, StoredAlgorithm, StoredConverter};
use crate::search::finding::{Finding, Method};
use crate::search::problem::{Problem, ProblemKind};
use crate::search::technique::{Report, Technique};
use crate::system::BaseKind;

/// The error of the series moves a written digit by less than 2 to minus this power.
const ACCURACY_BITS: u32 = 6;

pub struct TwoSidedRounding;

impl Technique for TwoSidedRounding {
    fn name(&self) -> &'static str {
        "rounding on both sides"
    }

    /// An expanding algebraic integer has a one-sided formula, and a formula reads single digits.
    fn applies_to(&self, kind: ProblemKind) -> bool {
        !kind.is_one_sided() && kind.base != BaseKind::ExpandingInteger && !kind.is_in_blocks
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let conversion = &problem.conversion;
        let lookahead = problem.kind.lookahead.expect("the problem is two-sided");
        let minimal = conversion.ring.minimal_polynomial(&conversion.base);
        let Some(task) = IntegerTask::new(&minimal, conversion) else {
            return Ok(Report::Exhausted);
        };
        let most_ahead = lookahead.as_number().min(MAX_ANTICIPATION);
        let Some(series) = Series::of_reciprocal(&minimal, &task, meter)? else {
            return Ok(Report::Exhausted);
        };
        let Some(powers) = series.fewest_terms(&task, most_ahead, meter)? else {
            return Ok(Report::Exhausted);
        };
        let with_shift = |shift, _| series.formula(&task, powers.clone(), shift, meter);
        let formula = IntegerTask::best_formula(with_shift)?;
        let converter = StoredConverter {
            input: conversion.input.clone(),
            anticipation: series.constant_place - powers.start,
            algorithm: StoredAlgorithm::Formula(formula.expect("the finest shift fits")),
        };
        Ok(Report::FoundForReserve {
            finding: Finding::of_converters(vec![converter], Method::Rounding),
            successors: Vec::new(),
        })
    }
}

/// The Laurent series of 1/m, multiplied by 2^MAX_SHIFT.
struct Series {
    /// By rising power.
    terms: Vec<i64>,
    /// The place of the power 0.
    constant_place: usize,
    /// The place from which the terms decay both ways. Its power is minus the number of roots
    /// inside the unit circle.
    central_place: usize,
}

impl Series {
    /// `None` if a term is too large for a weight.
    fn of_reciprocal(
        minimal: &Polynomial,
        task: &IntegerTask,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let input_bits = (1 + task.input.high - task.input.low).ilog2() + 1;
        let multiple = DominantMultiple::of(minimal, input_bits + ACCURACY_BITS, meter)?;
        let power = multiple.dominant_power;
        let dominant = multiple.polynomial.coefficient(power);
        let degree = multiple.polynomial.degree();
        meter.tick(degree * (1 + minimal.degree()) * (20 + dominant.bits() as usize / 32))?;
        let (cofactor, _) = multiple.polynomial.divide(minimal);
        let term = |coefficient: &BigInt| ((coefficient << MAX_SHIFT) / &dominant).to_i64();
        let terms: Option<Vec<i64>> = cofactor.coefficients().iter().map(term).collect();
        let roots_inside = power * minimal.degree() / degree;
        Ok(terms.map(|terms| Self {
            terms,
            constant_place: power,
            central_place: power - roots_inside,
        }))
    }

    /// The places of the terms that a formula needs. It grows on the side where more is left out.
    fn fewest_terms(
        &self,
        task: &IntegerTask,
        most_ahead: usize,
        meter: &mut Meter,
    ) -> Result<Option<Range<usize>>, Stop> {
        let first_allowed = self.constant_place.saturating_sub(most_ahead);
        if self.central_place < first_allowed {
            return Ok(None);
        }
        let size = |terms: &[i64]| terms.iter().map(|&it| i128::from(it).abs()).sum::<i128>();
        let mut places = self.central_place..self.central_place + 1;
        while self
            .formula(task, places.clone(), MAX_SHIFT, meter)?
            .is_none()
        {
            meter.tick(self.terms.len())?;
            let left_out_ahead = size(&self.terms[first_allowed..places.start]);
            let left_out_behind = size(&self.terms[places.end..]);
            if left_out_ahead > left_out_behind {
                places.start -= 1;
            } else if left_out_behind > 0 {
                places.end += 1;
            } else {
                return Ok(None);
            }
        }
        Ok(Some(places))
    }

    /// The formula with these terms as its weights, if it writes only digits of the alphabet.
    fn formula(
        &self,
        task: &IntegerTask,
        places: Range<usize>,
        shift: u32,
        meter: &mut Meter,
    ) -> Result<Option<Rounding>, Stop> {
        meter.tick(places.len() * (20 + 4 * task.rule.len()))?;
        let scale = 1_i128 << shift;
        let weight = |&term: &i64| nearest_quotient(term.into(), 1 << (MAX_SHIFT - shift)) as i64;
        let weights: Vec<i64> = self.terms[places.clone()].iter().map(weight).collect();

        // This is scale·x^t − rule ∗ weights, for the anticipation t.
        let mut residual = vec![0; weights.len() + task.rule.len() - 1];
        residual[self.constant_place - places.start] = scale;
        for (place, &weight) in weights.iter().enumerate() {
            for (term, coefficient) in residual[place..].iter_mut().zip(&task.rule) {
                *term -= i128::from(weight) * coefficient;
            }
        }
        let bounds = task
            .rounding_bounds(scale)
            .plus_multiples(&residual, task.input);
        let offset = task.offset(bounds, scale);
        Ok(offset.map(|offset| task.formula(weights, offset, shift)))
    }
}
