//! Threads, timers and locks, as every part of a cluster uses them.

use std::hash::{BuildHasher, RandomState};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::runtime::{Builder, Runtime};
use tokio::time::{Instant, Interval, MissedTickBehavior, interval_at};

use super::error::ClusterError;

pub fn runtime_on_this_thread() -> Result<Runtime, ClusterError> {
    build(&mut Builder::new_current_thread())
}

pub fn runtime_with_threads(threads: usize) -> Result<Runtime, ClusterError> {
    build(Builder::new_multi_thread().worker_threads(threads))
}

fn build(builder: &mut Builder) -> Result<Runtime, ClusterError> {
    let runtime = builder.enable_all().build();
    runtime.map_err(|error| ClusterError::Threads(error.to_string()))
}

/// One, where the system does not say.
pub fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// An interval that does not make up for lost time.
pub fn ticks(period: Duration) -> Interval {
    let mut interval = interval_at(Instant::now() + period, period);
    interval.set_missed_tick_behavior(MissedTickBehavior::Delay);
    interval
}

/// No panic happens while one of our locks is held, and if one did, the data would still be whole.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Another process cannot guess it.
pub fn random_number() -> u64 {
    RandomState::new().hash_one(0)
}

pub fn pool_for_searches(threads: usize) -> Result<rayon::ThreadPool, ClusterError> {
    // The usual stack of a main thread, which is four times that of others.
    const STACK_BYTES: usize = 8 << 20;
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
    let pool = builder.stack_size(STACK_BYTES).build();
    pool.map_err(|error| ClusterError::Threads(error.to_string()))
}
