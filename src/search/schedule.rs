//! Which techniques work on which problems, in what order and with what share of the time.

use std::sync::Arc;

use super::ewm::pairs::Pairs;
use super::exact::Exact;
use super::obstruction::OneLetter;
use super::portfolio::Task;
use super::resample::Resampling;
use super::rounding::RoundingSearch;
use super::technique::{Origin, Problem, Technique};
use super::{Options, rules, smaller_input};
use crate::budget::{Meter, Stop};
use crate::system::{Conversion, System};

/// Addition in passes is the lesser answer, so its searches start a round behind.
const PASSES_HANDICAP: u64 = 3;

pub fn tasks(
    system: &System,
    problem: Arc<Problem>,
    options: &Options,
    meter: &mut Meter,
) -> Result<Vec<Task>, Stop> {
    let conversion = &problem.conversion;
    let task = |problem: &Arc<Problem>, technique, handicap| Task {
        problem: problem.clone(),
        technique,
        handicap,
    };
    let rule = options
        .rule
        .as_ref()
        .unwrap_or(system.base().minimal_polynomial());
    let rounding = |problem| {
        (system.block() == 1)
            .then(|| task(problem, Box::new(RoundingSearch { rule: rule.clone() }), 1))
    };
    let searches = |problem: &Arc<Problem>, handicap| {
        searches(options).map(|search| task(problem, search, handicap))
    };

    let mut tasks: Vec<_> = rounding(&problem)
        .into_iter()
        .chain(searches(&problem, 1))
        .collect();
    if options.rule.is_some() {
        return Ok(tasks);
    }
    for (copies, power) in rules::simpler_powers(conversion) {
        tasks.extend(searches(
            &Problem::new(
                power,
                Origin::Interleaved {
                    parent: problem.clone(),
                    copies,
                },
            ),
            1,
        ));
    }
    // Memories with and without anticipation, or in passes, are counted differently, so the least cannot be among them.
    if options.least_memory {
        return Ok(tasks);
    }
    if conversion.anticipation > 0 {
        let plain = Problem::new(
            Conversion {
                anticipation: 0,
                ..conversion.clone()
            },
            Origin::NoAnticipation,
        );
        tasks.extend(rounding(&plain).into_iter().chain(searches(&plain, 1)));
    }
    if system.input().is_none()
        && let Some(smaller) = smaller_input::for_passes(conversion, meter)?
    {
        tasks.extend(searches(
            &Problem::new(smaller, Origin::SmallerInput),
            PASSES_HANDICAP,
        ));
    }
    Ok(tasks)
}

fn searches(options: &Options) -> [Box<dyn Technique>; 3] {
    let (norm, seed) = (options.norm, options.seed);
    let on_survivors = move |table: Arc<_>| -> Vec<Box<dyn Technique>> {
        vec![
            Box::new(Exact::new(Arc::clone(&table))),
            Box::new(Resampling::on_survivors(table, seed)),
        ]
    };
    [
        Box::new(Pairs::new(norm)),
        Box::new(OneLetter::new(Box::new(on_survivors))),
        Box::new(Resampling::after_phase1(seed)),
    ]
}
