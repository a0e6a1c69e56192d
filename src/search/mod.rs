//! The searches: one file or folder a technique, and the portfolio that orders them under one budget.

mod answer;
mod bits;
mod conclusion;
mod cpu;
mod ewm;
mod exact;
mod geometry;
mod interner;
mod least_memory;
mod minimise;
mod obstruction;
mod options;
mod portfolio;
mod resample;
mod rounding;
mod rules;
mod schedule;
mod smaller_input;
mod technique;
#[cfg(test)]
mod tests;
#[cfg(feature = "benchmarks")]
pub mod timed;

use std::sync::Arc;

pub use answer::{Answer, Outcome};
pub use options::{Norm, Options, Phase1, Phase2};

use self::ewm::pairs::run_named;
use self::ewm::phase1::{Growth, grow};
use self::geometry::Geometry;
use self::portfolio::{Conclude, Portfolio};
use self::technique::{Origin, Problem};
use crate::algebra::Element;
use crate::budget::{Budget, Meter, Stop};
use crate::system::{Candidates, Conversion, System};

/// The most work spent on logging 1d+2b where another technique gave the answer.
const STEPS_TO_EXPLAIN: u64 = 1 << 24;

/// Searches for an adder, or for a proof that there is none. Any certificate in the answer has been verified.
pub fn solve(system: &System, options: &Options, budget: &Budget) -> Answer {
    solve_within(system, options, &mut budget.start())
}

/// Why a search would refuse the rule that the options name, if it would.
pub fn rule_fault(system: &System, options: &Options) -> Option<String> {
    let rule = options.rule.as_ref()?;
    rules::in_ring_of_rule(
        rule,
        system,
        &system.conversion(&mut Budget::default().start()).ok()?,
    )
    .err()
}

fn solve_within(system: &System, options: &Options, meter: &mut Meter) -> Answer {
    let asked = match system.conversion(meter) {
        Ok(conversion) => Problem::new(conversion, Origin::Asked),
        Err(stop @ Stop::Size { .. }) => return Answer::rejected(format!("alphabet: {stop}")),
        Err(stop) => return Answer::stopped(stop),
    };
    let problem = match options
        .rule
        .as_ref()
        .map(|rule| rules::in_ring_of_rule(rule, system, &asked.conversion))
    {
        None => asked.clone(),
        Some(Ok(conversion)) => Problem::new(
            conversion,
            Origin::Rule {
                parent: asked.clone(),
            },
        ),
        Some(Err(why)) => return Answer::rejected(format!("rule: {why}")),
    };
    let conclude: &Conclude = &|problem, finding, meter| {
        conclusion::conclude(system, &asked.conversion, problem, finding, meter)
    };
    let mut log = options.explain.then(Vec::new);
    let mut answer = match options.named_method() {
        Some(pair) => {
            solve_by_named_method(&problem, pair, options.norm, conclude, &mut log, meter)
        }
        None => solve_by_portfolio(system, problem, options, conclude, &mut log, meter),
    };
    if options.least_memory && answer.outcome == Outcome::Solved {
        answer = least_memory::improve(answer, &asked, conclude, meter);
    }
    Answer {
        log: log.unwrap_or_default(),
        ..answer
    }
}

fn solve_by_named_method(
    problem: &Problem,
    pair: (Phase1, Phase2),
    norm: Norm,
    conclude: &Conclude,
    log: &mut Option<Vec<String>>,
    meter: &mut Meter,
) -> Answer {
    let mut carries = None;
    let ending =
        meter.scope(|meter| run_named(&problem.conversion, pair, norm, &mut carries, log, meter));
    let answer = ending
        .and_then(|ending| ending.map_or_else(Ok, |finding| conclude(problem, finding, meter)));
    let answer = answer.unwrap_or_else(Answer::stopped);
    Answer {
        carries,
        method: answer
            .method
            .clone()
            .or_else(|| Some(format!("{}+{}", pair.0, pair.1))),
        ..answer
    }
}

fn solve_by_portfolio(
    system: &System,
    problem: Arc<Problem>,
    options: &Options,
    conclude: &Conclude,
    log: &mut Option<Vec<String>>,
    meter: &mut Meter,
) -> Answer {
    let tasks = schedule::tasks(system, problem.clone(), options, meter);
    let answer = tasks.map_or_else(Answer::stopped, |tasks| {
        Portfolio::new(conclude, log).run(tasks, meter)
    });
    // The portfolio logs whole turns. The rounds and windows come from running one pair again, once the answer is safe.
    if log.is_some() {
        let winner = answer
            .method
            .as_deref()
            .and_then(|method| method.split_once('+'));
        let pair = winner.and_then(|(first, second)| first.parse().ok().zip(second.parse().ok()));
        let steps = if pair.is_some() {
            u64::MAX
        } else {
            STEPS_TO_EXPLAIN
        };
        let pair = pair.unwrap_or((Phase1::D, Phase2::B));
        let _ = meter.turn(steps, |meter| {
            run_named(
                &problem.conversion,
                pair,
                options.norm,
                &mut None,
                log,
                meter,
            )
        });
    }
    answer
}

/// The carries that each round of Phase 1 adds, after the carry 0. Empty where the alphabet lacks a class.
pub fn carry_growth(
    conversion: &Conversion,
    method: Phase1,
    norm: Norm,
    budget: &Budget,
) -> Result<Vec<Vec<Element>>, Stop> {
    let mut candidates = Candidates::new(conversion);
    let growth = grow(
        &mut candidates,
        method,
        &Geometry::new(conversion, norm),
        &mut budget.start(),
    )?;
    let Growth::Closed { carries, sizes } = growth else {
        return Ok(Vec::new());
    };
    let starts = std::iter::once(1).chain(sizes.iter().copied());
    let round = |(start, &end): (usize, &usize)| {
        carries[start..end]
            .iter()
            .map(|&q| candidates.element(q).clone())
            .collect()
    };
    Ok(starts
        .zip(&sizes)
        .filter(|(start, end)| start < end)
        .map(round)
        .collect())
}
