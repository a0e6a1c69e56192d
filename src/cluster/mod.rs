//! The coordinator of a sweep, its workers, and the ways to start them. proto/paradd.proto is their protocol.

mod access;
mod client;
mod coordinator;
mod launch;
mod remote;
mod signals;
mod wire;
mod worker;

pub use client::Target;
pub use coordinator::{Settings, sweep};
pub use launch::{SlurmRequest, run_processes};
pub use remote::{remote_query, remote_status};
pub use worker::{WorkerSettings, work};

use crate::store::StoreError;

#[allow(clippy::large_enum_variant, clippy::enum_variant_names)]
mod proto {
    tonic::include_proto!("paradd.v1");
}

const PROTOCOL_HEADER: &str = "paradd-protocol";
const PROTOCOL: &str = "1";

const MAX_MESSAGE_BYTES: usize = 64 << 20;

/// Long certificates and leases travel in pieces of this size, so that a slow link still shows signs of life.
const PIECE_BYTES: usize = 256 << 10;

/// A lease lasts this many heartbeats. Silence is counted in beats and not read off the clock, so that a process that
/// was itself suspended does not blame the other side.
const BEATS_PER_LEASE: u32 = 5;

/// Seconds after which a job with this time limit is taken to hang.
fn hung_after(time_limit: f64) -> f64 {
    3.0 * time_limit + 120.0
}

/// Where messages for the user go.
pub type Notify = std::sync::Arc<dyn Fn(&str) + Send + Sync>;

#[derive(Debug, thiserror::Error)]
pub enum ClusterError {
    #[error("{0}")]
    BadInput(String),
    #[error("{0}")]
    Failed(String),
    #[error(transparent)]
    Store(#[from] StoreError),
}

fn runtime(builder: &mut tokio::runtime::Builder) -> Result<tokio::runtime::Runtime, ClusterError> {
    builder
        .enable_all()
        .build()
        .map_err(|error| ClusterError::Failed(format!("cannot start threads: {error}")))
}

/// An interval that does not make up for lost time.
fn ticks(period: std::time::Duration) -> tokio::time::Interval {
    let mut interval = tokio::time::interval_at(tokio::time::Instant::now() + period, period);
    interval.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
    interval
}

/// No panic happens while one of our locks is held, and if one did, the data would still be whole.
fn locked<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}
