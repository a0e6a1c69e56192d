//! Adders by rounding, for integer digits. This is not in the paper.
//!
//! Dividing the input, as a power series, by the rule R gives real numbers x with R ∗ x = w. Rounding each x[j] to an
//! integer k[j] leaves z = w − R ∗ k = R ∗ (x − k), which lies in an interval as long as the sum of R's absolute
//! coefficients. So that many consecutive digits are enough. Since R is expanding, the series 1/R decays, and finitely
//! many of its terms give x as precisely as the ends of the interval demand.

use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::technique::{Finding, Problem, Progress, Technique};
use crate::algebra::{Element, Polynomial};
use crate::budget::{Meter, Stop};
use crate::certificate::{Proof, Rounding};

const MAX_WEIGHTS: usize = 1 << 14;
const MAX_SHIFT: u32 = 56;

pub struct RoundingSearch {
    pub rule: Polynomial,
}

impl Technique for RoundingSearch {
    fn name(&self) -> &'static str {
        "rounding"
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Progress, Stop> {
        let Some(goal) = self.goal(problem) else {
            return Ok(Progress::Exhausted);
        };
        // The least memory first, and for it the narrowest arithmetic.
        let Some(precise) = goal.formula(MAX_SHIFT, MAX_WEIGHTS, meter)? else {
            return Ok(Progress::Exhausted);
        };
        let narrow = (1..MAX_SHIFT).find_map(|shift| {
            goal.formula(shift, precise.weights.len(), meter)
                .transpose()
        });
        let formula = narrow.transpose()?.unwrap_or(precise);
        Ok(Progress::Provisional(
            Finding::new(Proof::Rounding(formula), "rounding"),
            Vec::new(),
        ))
    }
}

impl RoundingSearch {
    fn goal(&self, problem: &Problem) -> Option<Goal> {
        let conversion =
            Some(&problem.conversion).filter(|conversion| conversion.anticipation == 0)?;
        let rule: Vec<_> = self
            .rule
            .coefficients()
            .iter()
            .map(|c| c.to_i32().map(i128::from))
            .collect::<Option<_>>()?;
        let input: Vec<_> = conversion
            .input
            .iter()
            .map(|digit| digit.as_integer()?.to_i32())
            .collect::<Option<_>>()?;
        let alphabet: FxHashSet<_> = conversion
            .alphabet
            .iter()
            .filter_map(Element::as_integer)
            .collect();
        let reach = |step: i64| {
            (0..)
                .map(|n| n * step)
                .take_while(|digit| alphabet.contains(digit))
                .last()
                .map(i128::from)
        };
        let (input, output) = (
            ((*input.iter().min()?).into(), (*input.iter().max()?).into()),
            (reach(-1)?, reach(1)?),
        );
        (rule.iter().map(|c| c.abs()).sum::<i128>() <= output.1 - output.0 + 1).then_some(Goal {
            rule,
            input,
            output,
        })
    }
}

/// The rule's coefficients sum to at most the alphabet's size, so nothing below comes near 128 bits.
struct Goal {
    rule: Vec<i128>,
    input: (i128, i128),
    output: (i128, i128),
}

impl Goal {
    /// The shortest formula with this precision.
    fn formula(
        &self,
        shift: u32,
        max_weights: usize,
        meter: &mut Meter,
    ) -> Result<Option<Rounding>, Stop> {
        let scale = 1i128 << shift;
        let widen = |(low, high): (i128, i128), c: i128, (from, to): (i128, i128)| {
            (low + (c * from).min(c * to), high + (c * from).max(c * to))
        };
        // Long division of `scale` by the rule. `settled` bounds what rounding and the finished terms add to scale·z.
        let mut settled = self
            .rule
            .iter()
            .fold((0, 0), |range, &c| widen(range, c, (0, scale - 1)));
        let mut remainder = vec![0; self.rule.len()];
        remainder[0] = scale;
        let mut weights = Vec::new();
        while weights.len() < max_weights {
            meter.tick(40 + 10 * self.rule.len())?;
            let weight = (2 * remainder[0] * self.rule[0].signum() + self.rule[0].abs())
                .div_euclid(2 * self.rule[0].abs());
            let Some(small_weight) = weight.to_i64() else {
                break;
            };
            weights.push(small_weight);
            remainder
                .iter_mut()
                .zip(&self.rule)
                .for_each(|(rest, c)| *rest -= weight * c);
            settled = widen(settled, remainder.remove(0), self.input);
            remainder.push(0);
            let range = remainder
                .iter()
                .fold(settled, |range, &rest| widen(range, rest, self.input));
            if let Some(offset) = self.offset(range, scale) {
                let rule = self.rule.iter().map(|&c| c as i64).collect();
                return Ok(Some(Rounding {
                    rule,
                    weights,
                    offset,
                    shift,
                }));
            }
            if remainder.iter().all(|&rest| rest == 0) || self.offset(settled, scale).is_none() {
                break;
            }
        }
        Ok(None)
    }

    /// An offset that moves this range of scale·z strictly between the two integers just outside the alphabet.
    fn offset(&self, (low, high): (i128, i128), scale: i128) -> Option<i64> {
        let at_one: i128 = self.rule.iter().sum();
        let (least, most) = (
            high - (self.output.1 + 1) * scale + 1,
            low - (self.output.0 - 1) * scale - 1,
        );
        let (least, most) = if at_one > 0 {
            (least, most)
        } else {
            (-most, -least)
        };
        let first = (-(-least).checked_div_euclid(at_one.abs())?).max(0);
        let last = most.div_euclid(at_one.abs()).min(scale - 1);
        (first <= last).then(|| (scale / 2).clamp(first, last) as i64)
    }
}
