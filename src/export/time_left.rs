//! Sharing one time limit among calls that each start their own clock.

use std::time::Instant;

use crate::budget::Budget;

/// The budget, less the time that has passed since `start`.
pub fn budget_left(budget: &Budget, start: Instant) -> Budget {
    Budget {
        time: budget.time.map(|time| time.saturating_sub(start.elapsed())),
        ..budget.clone()
    }
}
