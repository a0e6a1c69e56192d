//! Which techniques work on which problems, in what order, and with what share of the time.
//!
//! Of two findings in one round, that of the earlier task wins.

mod one_sided;
mod two_sided;

use std::sync::Arc;

use super::options::Options;
use super::portfolio::{Share, Task};
use super::problem::Problem;
use crate::budget::{Meter, Stop};
use crate::system::System;

/// The tasks of the first round. `problem` is the system's own, or that of the rule it names.
pub fn tasks(
    system: &System,
    problem: &Arc<Problem>,
    options: &Options,
    meter: &mut Meter,
) -> Result<Vec<Task>, Stop> {
    if let Some(rule) = &options.rule {
        let techniques = one_sided::all_techniques(rule, options);
        return Ok(Task::for_each(techniques, problem, Share::FULL));
    }
    if problem.kind.is_one_sided() {
        one_sided::tasks(system, problem, options, meter)
    } else {
        two_sided::tasks(system, problem, options, meter)
    }
}
