//! What a sweep is told when it starts.

use std::path::PathBuf;
use std::time::Duration;

use crate::budget::{Budget, DEFAULT_MEMORY_BYTES};
use crate::cluster::launch::{SlurmOptions, WorkerCommand};
use crate::cluster::runtime::core_count;
use crate::input::Description;
use crate::sweep::Limits;

/// Long enough for a busy host to be heard, and short beside a job's time limit.
const DEFAULT_LEASE: Duration = Duration::from_secs(15);

/// What to sweep, where to keep the results, and how to run the jobs. Each field has the meaning of
/// its flag of `paradd sweep`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SweepOptions {
    /// A list of systems, or a sweep specification.
    pub file: PathBuf,
    /// The folder for the results. It is made if need be.
    pub store: PathBuf,
    /// Keys that override the file, for every system in it.
    pub overrides: Description,
    /// How many worker processes to start. By default one for each core; 0 waits for remote ones.
    pub workers: Option<usize>,
    /// For each system. By default what the specification sets, or else 60 seconds.
    /// `Duration::MAX` is no limit.
    pub time_limit: Option<Duration>,
    /// Steps of work for each system. With this limit, there is by default none on time.
    pub step_limit: Option<u64>,
    /// Stored results to run again: outcomes, `all`, `name=…`, `worker=…` or `version=…`.
    pub retry: Vec<String>,
    /// Bytes of tables that the search for one system may hold.
    pub memory_bytes: usize,
    /// Where workers connect, such as `0.0.0.0:7878`. By default a free port on loopback, for
    /// the store's owner alone.
    pub listen: Option<String>,
    pub(crate) worker_command: WorkerCommand,
    /// The host name by which workers reach the coordinator.
    pub(crate) advertise: Option<String>,
    /// Asks for TLS and a token on loopback too.
    pub(crate) secure: bool,
    pub(crate) slurm: Option<SlurmOptions>,
    /// How long a worker may be silent.
    pub(crate) lease: Duration,
    /// Tells this build of paradd from others, which may enumerate a specification differently.
    /// Without it, no earlier count of the plan is trusted, which costs one pass over the plan.
    pub(crate) build: Option<String>,
}

impl SweepOptions {
    /// The defaults for a sweep of `file` into `store`, on workers that this command starts.
    pub fn new(
        file: impl Into<PathBuf>,
        store: impl Into<PathBuf>,
        worker_command: WorkerCommand,
    ) -> Self {
        Self {
            file: file.into(),
            store: store.into(),
            overrides: Description::default(),
            workers: None,
            time_limit: None,
            step_limit: None,
            retry: Vec::new(),
            memory_bytes: DEFAULT_MEMORY_BYTES,
            listen: None,
            worker_command,
            advertise: None,
            secure: false,
            slurm: None,
            lease: DEFAULT_LEASE,
            build: None,
        }
    }

    pub(super) fn local_worker_count(&self) -> usize {
        match self.workers {
            Some(count) => count,
            None if self.slurm.is_some() => 0,
            None => core_count(),
        }
    }

    /// Each job's budget, given the limits that the file sets.
    pub(super) fn budget(&self, file: Limits) -> Budget {
        let own = Limits {
            time: self.time_limit,
            steps: self.step_limit,
        };
        own.over(file).budget(self.memory_bytes)
    }

    pub(super) fn is_same_build(&self, build: &str) -> bool {
        self.build.as_deref() == Some(build)
    }
}
