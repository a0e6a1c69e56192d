//! The budget of each job, from what the caller and the file ask for.

use std::time::Duration;

use crate::budget::Budget;

/// Where neither sets a limit on time or on steps.
const DEFAULT_TIME: Duration = Duration::from_secs(60);

/// About how fast digits are generated.
const GENERATION_STEPS_PER_SECOND: f64 = 4e8;
/// A short time limit must not take the ordinary alphabets out of a plan.
const LEAST_GENERATION_STEPS: u64 = 1 << 26;

/// What one source of limits asks for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// `Duration::MAX` is no limit.
    pub time: Option<Duration>,
    pub steps: Option<u64>,
}

impl Limits {
    /// A number of seconds that is too large to be a duration is no limit.
    pub fn new(seconds: Option<f64>, steps: Option<u64>) -> Self {
        let duration = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let time = seconds.map(duration);
        Self { time, steps }
    }

    /// These limits, and the file's where these are silent.
    pub fn over(self, file: Self) -> Self {
        Self {
            time: self.time.or(file.time),
            steps: self.steps.or(file.steps),
        }
    }

    /// A limit on steps is meant to give the same results everywhere, so it lifts the default time.
    pub fn budget(self, memory_bytes: usize) -> Budget {
        let time = match self.time {
            Some(Duration::MAX) => None,
            Some(time) => Some(time),
            None => self.steps.is_none().then_some(DEFAULT_TIME),
        };
        Budget {
            time,
            steps: self.steps,
            memory_bytes,
            ..Budget::default()
        }
    }
}

/// The budget for generating one alphabet of a plan. It counts steps in place of seconds, since a
/// plan must be the same in every run.
pub(super) fn generation_budget(of_job: &Budget) -> Budget {
    let in_steps = |time: Duration| {
        let steps = time.as_secs_f64() * GENERATION_STEPS_PER_SECOND;
        LEAST_GENERATION_STEPS.max(steps as u64)
    };
    Budget {
        time: None,
        steps: of_job.steps.or(of_job.time.map(in_steps)),
        ..of_job.clone()
    }
}
