//! Which techniques work on which problems, in what order, and with what share of the time.
//!
//! Of two findings in one round, that of the earlier task wins.

use std::sync::Arc;

use super::ewm::Pairs;
use super::exact::Exact;
use super::obstruction::SingleDigitPruning;
use super::options::Options;
use super::portfolio::Task;
use super::problem::{Origin, Problem, ProblemKind};
use super::resample::Resampling;
use super::rounding::RoundingSearch;
use super::technique::Technique;
use super::{rules, smaller_input};
use crate::algebra::Polynomial;
use crate::budget::{Meter, Stop};
use crate::system::{BaseKind, CarryTable, Conversion, System};

/// Addition in passes is the lesser answer, so its turns are those of the round before.
const BUDGET_DIVISOR_FOR_PASSES: u64 = 3;

type Techniques = Vec<Box<dyn Technique>>;

/// Whether any technique applies to a base of this kind.
pub fn is_searchable(base: BaseKind) -> bool {
    let kind = ProblemKind {
        base,
        is_in_blocks: false,
        has_anticipation: false,
    };
    let any_rule = Polynomial::new(Vec::new());
    let techniques = all_techniques(&any_rule, &Options::default());
    techniques
        .iter()
        .any(|technique| technique.applies_to(kind))
}

/// The tasks of the first round. `problem` is the system's own, or that of the rule it names.
pub fn tasks(
    system: &System,
    problem: &Arc<Problem>,
    options: &Options,
    meter: &mut Meter,
) -> Result<Vec<Task>, Stop> {
    let conversion = &problem.conversion;
    let minimal_polynomial = system.base().minimal_polynomial();
    let rule = options.rule.as_ref().unwrap_or(minimal_polynomial);

    let mut tasks = Task::for_each(all_techniques(rule, options), problem, 1);
    if options.rule.is_some() {
        return Ok(tasks);
    }

    for (copies, power) in rules::simpler_powers(conversion) {
        let parent = problem.clone();
        let power = problem.derive(power, Origin::Interleaved { parent, copies });
        tasks.extend(Task::for_each(carry_searches(options), &power, 1));
    }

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
        tasks.extend(Task::for_each(all_techniques(rule, options), &plain, 1));
    }

    if system.input().is_none()
        && let Some(smaller) = smaller_input::for_passes(conversion, meter)?
    {
        let smaller = problem.derive(smaller, Origin::SmallerInput);
        let divisor = BUDGET_DIVISOR_FOR_PASSES;
        tasks.extend(Task::for_each(carry_searches(options), &smaller, divisor));
    }
    Ok(tasks)
}

/// Rounding comes first, because it takes almost no time.
fn all_techniques(rule: &Polynomial, options: &Options) -> Techniques {
    let mut techniques: Techniques = vec![Box::new(RoundingSearch::new(rule.clone()))];
    techniques.extend(carry_searches(options));
    techniques
}

/// The techniques that search the graph of carries.
fn carry_searches(options: &Options) -> Techniques {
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
