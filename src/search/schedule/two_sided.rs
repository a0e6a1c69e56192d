//! The tasks for `any` as anticipation, or for a base that is no expanding algebraic integer.
//!
//! An adder at once gives a converter for each increment, and those need far fewer windows. So all
//! problems start alike, since fewer passes are better, and long turns go mostly to the increments.

use std::sync::Arc;

use super::one_sided::{FOR_PASSES, carry_searches, with_simpler_powers};
use crate::budget::{Meter, Stop};
use crate::search::barrier::BarrierSearch;
use crate::search::options::Options;
use crate::search::portfolio::{Share, Task};
use crate::search::problem::{Origin, Problem};
use crate::search::rounding::TwoSidedRounding;
use crate::search::safety::SafetyGame;
use crate::search::smaller_input;
use crate::search::steps::Steps;
use crate::search::trimmed_graph::GraphBuilding;
use crate::search::two_sided::TwoSidedSearch;
use crate::system::{BaseKind, System};

/// For a problem that is harder than another one that would do.
const FOR_HARDER_PROBLEMS: Share = Share::new(1, 32);

/// On few input digits, the searches without anticipation succeed early or hardly at all.
const LATE_DIVISOR_WITHOUT_ANTICIPATION: u64 = 16;

/// The safety game wins where exact search would need long windows, which is seldom.
const FOR_SAFE_CARRIES: Share = Share::new(3, 3);

pub fn tasks(
    system: &System,
    problem: &Arc<Problem>,
    options: &Options,
    meter: &mut Meter,
) -> Result<Vec<Task>, Stop> {
    let in_passes = match system.allows_passes() && !options.least_memory {
        true => in_passes(problem, options, meter)?,
        false => Vec::new(),
    };
    let share = match in_passes.is_empty() {
        true => Share::FULL,
        false => FOR_HARDER_PROBLEMS,
    };

    let mut tasks = Task::for_each(vec![Box::new(TwoSidedRounding)], problem, Share::FULL);
    tasks.extend(on_both_sides(problem, options, share));
    if problem.kind.base == BaseKind::ExpandingInteger {
        let plain = problem.one_sided(Origin::NoAnticipation);
        let rule = system.base().minimal_polynomial();
        tasks.extend(with_simpler_powers(&plain, rule, options, share));
    }
    tasks.extend(in_passes);
    Ok(tasks)
}

/// The tasks for one converter that adds every increment, and for one converter for each.
fn in_passes(
    problem: &Arc<Problem>,
    options: &Options,
    meter: &mut Meter,
) -> Result<Vec<Task>, Stop> {
    let conversion = &problem.conversion;
    let step_options = options.clone();
    let on_step = move |step: &Arc<Problem>| on_fewer_digits(step, &step_options, Share::FULL);
    let steps = Steps::new(conversion, Box::new(on_step), meter)?;

    let mut tasks = Vec::new();
    if let Some(smaller) = smaller_input::for_passes(conversion, meter)? {
        let smaller = problem.derive(smaller, Origin::SmallerInput);
        let share = match steps {
            Some(_) => FOR_PASSES.of(FOR_HARDER_PROBLEMS),
            None => Share::FULL,
        };
        tasks.extend(on_fewer_digits(&smaller, options, share));
    }
    if let Some(steps) = steps {
        let by_steps = problem.derive(conversion.clone(), Origin::Steps);
        tasks.extend(Task::for_each(
            vec![Box::new(steps)],
            &by_steps,
            Share::FULL,
        ));
    }
    Ok(tasks)
}

/// The tasks for a problem whose converter is to add in passes.
fn on_fewer_digits(problem: &Arc<Problem>, options: &Options, share: Share) -> Vec<Task> {
    let mut tasks = on_both_sides(problem, options, share);
    if problem.kind.base == BaseKind::ExpandingInteger {
        let plain = problem.one_sided(Origin::SmallerInputWithoutAnticipation);
        let share = Share {
            late_divisor: share.late_divisor * LATE_DIVISOR_WITHOUT_ANTICIPATION,
            ..FOR_PASSES
        };
        tasks.extend(Task::for_each(carry_searches(options), &plain, share));
    }
    tasks
}

fn on_both_sides(problem: &Arc<Problem>, options: &Options, share: Share) -> Vec<Task> {
    let graph_building = GraphBuilding(|graph| {
        vec![
            Box::new(BarrierSearch::new(graph.clone())),
            Box::new(TwoSidedSearch::new(graph)),
        ]
    });
    let mut tasks = Task::for_each(vec![Box::new(graph_building)], problem, share);

    let options = options.clone();
    let on_safe_carries =
        move |safe: &Arc<Problem>| Task::for_each(carry_searches(&options), safe, Share::FULL);
    let safety_game = Box::new(SafetyGame::new(Box::new(on_safe_carries)));
    tasks.extend(Task::for_each(
        vec![safety_game],
        problem,
        FOR_SAFE_CARRIES.of(share),
    ));
    tasks
}
