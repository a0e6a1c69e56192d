//! How many jobs a worker asks for, from the pace of its recent ones.

use crate::cluster::protocol::MAX_JOBS_HELD;

/// A worker holds about this much work and reports when half is done, so that it never waits for
/// the next lease.
const SECONDS_IN_HAND: f64 = 0.1;
/// A job counts e times less for every such stretch of later work: a few leases' worth.
const MEMORY_SECONDS: f64 = 2.0 * SECONDS_IN_HAND;
/// A few quick jobs say little about the next thousand, so each earns only this many.
const JOBS_PER_JOB_SEEN: f64 = 4.0;
/// Keeps jobs that took no measurable time from dividing by 0.
const LEAST_SECONDS: f64 = 1e-9;

/// Recent jobs and their time, with older ones counting for less and less.
#[derive(Default)]
pub struct RecentPace {
    jobs: f64,
    seconds: f64,
}

impl RecentPace {
    pub fn add_job(&mut self, seconds: f64) {
        let kept = (-seconds / MEMORY_SECONDS).exp();
        self.jobs = self.jobs * kept + 1.0;
        self.seconds = self.seconds * kept + seconds;
    }

    /// How many jobs to hold.
    pub fn capacity(&self) -> usize {
        let affordable = (SECONDS_IN_HAND * self.jobs / self.seconds.max(LEAST_SECONDS)).ceil();
        let earned = JOBS_PER_JOB_SEEN * self.jobs;
        (affordable.min(earned) as usize).clamp(1, MAX_JOBS_HELD)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn capacity_follows_the_pace_of_recent_jobs() {
        let mut pace = RecentPace::default();
        let mut capacity_after = |jobs: usize, seconds_each: f64| {
            for _ in 0..jobs {
                pace.add_job(seconds_each);
            }
            pace.capacity()
        };
        assert_eq!(capacity_after(0, 0.0), 1);
        assert_eq!(capacity_after(10_000, 1e-5), MAX_JOBS_HELD);
        assert_eq!(capacity_after(1, 30.0), 1);
        assert!((10..=11).contains(&capacity_after(1000, 0.01)));
    }
}
