//! The budget of each job, from what the caller and the file ask for.

use std::time::Duration;

use crate::budget::Budget;

/// Where neither sets a limit.
const DEFAULT_TIME: Duration = Duration::from_secs(60);

/// The caller's time limit goes before the file's. `Duration::MAX` is no limit, and so is a number
/// of seconds that is too large to be a duration.
pub fn budget_for(
    time_limit: Option<Duration>,
    file_seconds: Option<f64>,
    memory_bytes: usize,
) -> Budget {
    let time = match (time_limit, file_seconds) {
        (Some(Duration::MAX), _) => None,
        (Some(time), _) => Some(time),
        (None, Some(seconds)) => Duration::try_from_secs_f64(seconds).ok(),
        (None, None) => Some(DEFAULT_TIME),
    };
    Budget {
        time,
        memory_bytes,
        ..Budget::default()
    }
}
