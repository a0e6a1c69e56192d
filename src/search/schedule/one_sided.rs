//! The tasks for a number as anticipation and an expanding algebraic integer as base.

use std::sync::Arc;

use crate::algebra::Polynomial;
use crate::budget::{Meter, Stop};
use crate::search::ewm::Pairs;
use crate::search::exact::Exact;
use crate::search::obstruction::SingleDigitPruning;
use crate::search::options::Options;
use crate::search::portfolio::{Share, Task};
use crate::search::problem::{Origin, Problem};
use crate::search::resample::Resampling;
use crate::search::rounding::RoundingSearch;
use crate::search::shifting::Shifting;
use crate::search::technique::Technique;
use crate::search::{rules, smaller_input};
use crate::system::{CarryTable, Conversion, System};

/// Addition in passes is the lesser answer, so its turns are those of the round before.
pub const FOR_PASSES: Share = Share::new(3, 1);

type Techniques = Vec<Box<dyn Technique>>;

pub fn tasks(
    system: &System,
    problem: &Arc<Problem>,
    options: &Options,
    meter: &mut Meter,
) -> Result<Vec<Task>, Stop> {
    let conversion = &problem.conversion;
    let rule = system.base().minimal_polynomial();
    let mut tasks = with_simpler_powers(problem, rule, options, Share::FULL);

    // The problems below count memory differently, so the least memory cannot be among theirs.
    if options.least_memory {
        return Ok(tasks);
    }

    if conversion.anticipation > 0 {
        let plain = Conversion {
            anticipation: 0,
            ..conversion.clone()
        };
        let plain = problem.derive(plain, Origin::NoAnticipation);
        tasks.extend(Task::for_each(
            all_techniques(rule, options),
            &plain,
            Share::FULL,
        ));
    }

    if system.input().is_none()
        && let Some(smaller) = smaller_input::for_passes(conversion, meter)?
    {
        let smaller = problem.derive(smaller, Origin::SmallerInput);
        tasks.extend(Task::for_each(
            carry_searches(options),
            &smaller,
            FOR_PASSES,
        ));
    }
    tasks.extend(Task::for_each(
        vec![Box::<Shifting>::default()],
        problem,
        Share::FULL,
    ));
    Ok(tasks)
}

/// The tasks for a one-sided problem, and for the powers of its base that have a lower degree.
pub fn with_simpler_powers(
    problem: &Arc<Problem>,
    rule: &Polynomial,
    options: &Options,
    share: Share,
) -> Vec<Task> {
    let mut tasks = Task::for_each(all_techniques(rule, options), problem, share);
    for (copies, power) in rules::simpler_powers(&problem.conversion) {
        let parent = problem.clone();
        let power = problem.derive(power, Origin::Interleaved { parent, copies });
        tasks.extend(Task::for_each(carry_searches(options), &power, share));
    }
    tasks
}

/// Rounding comes first, because it takes almost no time.
pub fn all_techniques(rule: &Polynomial, options: &Options) -> Techniques {
    let mut techniques: Techniques = vec![Box::new(RoundingSearch::new(rule.clone()))];
    techniques.extend(carry_searches(options));
    techniques
}

/// The techniques that search the graph of carries.
pub fn carry_searches(options: &Options) -> Techniques {
    let seed = options.seed;
    let on_survivors = move |survivors: Arc<CarryTable>| -> Techniques {
        vec![
            Box::new(Exact::new(survivors.clone())),
            Box::new(Resampling::on_survivors(survivors, seed)),
        ]
    };
    vec![
        Box::new(Pairs::new(options.norm)),
        Box::new(SingleDigitPruning::new(Box::new(on_survivors))),
        Box::new(Resampling::after_phase1(seed)),
    ]
}
