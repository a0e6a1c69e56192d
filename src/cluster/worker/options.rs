//! What a worker is told when it starts.

use std::time::Duration;

use crate::cluster::target::Target;

pub struct WorkerOptions {
    pub target: Target,
    pub name: String,
    /// Threads for one job.
    pub threads: usize,
    /// How long to go on trying while the coordinator cannot be reached.
    pub patience: Duration,
}
