//! Limits on time and memory, and the meter that every long loop checks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Memory allowed to one system unless the caller says otherwise.
pub const DEFAULT_MEMORY_BYTES: usize = 2 << 30;

/// Steps between two looks at the clock. A step is a few nanoseconds of work.
const STEPS_PER_CHECK: u64 = 1 << 14;

/// What one system may spend. Each call that takes a budget starts its own clock.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Budget {
    /// Wall-clock time, or `None` for no limit.
    pub time: Option<Duration>,
    /// Bytes of tables that a search may hold.
    pub memory_bytes: usize,
    /// Set it from any thread to stop the work.
    pub cancel: Arc<AtomicBool>,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            time: None,
            memory_bytes: DEFAULT_MEMORY_BYTES,
            cancel: Arc::default(),
        }
    }
}

impl Budget {
    /// A budget with this time limit and the default memory limit.
    pub fn with_time(time: Duration) -> Self {
        Self {
            time: Some(time),
            ..Self::default()
        }
    }

    pub(crate) fn start(&self) -> Meter {
        Meter {
            deadline: self.time.and_then(|time| Instant::now().checked_add(time)),
            cancel: self.cancel.clone(),
            superseded: None,
            bytes_left: self.memory_bytes,
            steps: 0,
            step_limit: u64::MAX,
            next_check: 0,
        }
    }
}

/// The limit that ended some work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the time limit was reached")]
    Time,
    #[error("the memory limit was reached")]
    Memory,
    #[error("the run was cancelled")]
    Cancelled,
    /// A technique used up its turn. Turns are counted in steps, not seconds, so that results repeat.
    #[error("the technique used up its turn")]
    Turn,
    #[error("there are more than {limit} {what}, which is the limit")]
    Size { what: &'static str, limit: usize },
}

/// A running budget.
#[derive(Clone, Debug)]
pub struct Meter {
    deadline: Option<Instant>,
    cancel: Arc<AtomicBool>,
    superseded: Option<Arc<AtomicBool>>,
    bytes_left: usize,
    steps: u64,
    step_limit: u64,
    next_check: u64,
}

impl Meter {
    /// Counts work, and now and then looks at the clock.
    #[inline]
    pub fn tick(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps += steps as u64;
        if self.steps < self.next_check {
            Ok(())
        } else {
            self.check()
        }
    }

    #[cold]
    pub fn check(&mut self) -> Result<(), Stop> {
        if self.cancel.load(Ordering::Relaxed) {
            return Err(Stop::Cancelled);
        }
        if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            return Err(Stop::Time);
        }
        if self.steps >= self.step_limit
            || self
                .superseded
                .as_ref()
                .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(Stop::Turn);
        }
        self.next_check = self.step_limit.min(self.steps + STEPS_PER_CHECK);
        Ok(())
    }

    /// Counts memory before it is allocated. Filling it is work too.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Stop> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or(Stop::Memory)?;
        self.tick(bytes / 16)
    }

    /// A meter for one of `ways` threads, with the same deadline and a share of the memory. Its turn ends early when
    /// `superseded` is set.
    pub fn fork(&self, ways: usize, superseded: Arc<AtomicBool>) -> Self {
        Self {
            bytes_left: self.bytes_left / ways,
            superseded: Some(superseded),
            next_check: 0,
            ..self.clone()
        }
    }

    pub fn steps_left(&self) -> u64 {
        self.step_limit.saturating_sub(self.steps)
    }

    /// Runs `work` outside the count of steps: finishing an answer that is in hand is not part of a turn.
    pub fn uncounted<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (steps, step_limit) = (
            self.steps,
            std::mem::replace(&mut self.step_limit, u64::MAX),
        );
        let result = work(self);
        (self.steps, self.step_limit, self.next_check) = (steps, step_limit, 0);
        result
    }

    /// Runs `work` for at most `steps` steps, then takes back the memory that it reserved.
    pub fn turn<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let (step_limit, bytes_left) = (self.step_limit, self.bytes_left);
        self.step_limit = step_limit.min(self.steps.saturating_add(steps));
        self.next_check = self.next_check.min(self.step_limit);
        let result = work(self);
        (self.step_limit, self.bytes_left) = (step_limit, bytes_left);
        result
    }

    /// Runs `work`, then takes back the memory that it reserved.
    pub fn scope<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        self.turn(u64::MAX, work)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_ends_and_returns_its_memory() {
        let mut meter = Budget {
            memory_bytes: 100,
            ..Budget::default()
        }
        .start();
        let spent = meter.turn(50, |meter| meter.reserve(80).and_then(|()| meter.tick(50)));
        assert_eq!(spent, Err(Stop::Turn));
        assert_eq!(meter.reserve(100), Ok(()));
        assert_eq!(meter.reserve(1), Err(Stop::Memory));
    }

    #[test]
    fn time_and_cancellation_stop_the_first_tick() {
        assert_eq!(
            Budget::with_time(Duration::ZERO).start().tick(1),
            Err(Stop::Time)
        );
        let budget = Budget::default();
        budget.cancel.store(true, Ordering::Relaxed);
        assert_eq!(budget.start().tick(1), Err(Stop::Cancelled));
    }
}
