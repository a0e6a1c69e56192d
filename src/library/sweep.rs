//! Running a sweep.

use super::error::RunError;
use crate::cluster::{Observer, StopHandle, SweepOptions, coordinate};
use crate::search::Outcome;
use crate::store::{SweepProgress, SweepState};

/// How far a sweep has come.
#[derive(Clone, Debug)]
pub struct SweepSummary {
    pub(crate) progress: SweepProgress,
}

impl SweepSummary {
    /// Whether every result is in the store. If not, the same sweep resumes where this one is.
    pub fn is_finished(&self) -> bool {
        self.progress.state == SweepState::Finished
    }

    /// The systems whose results are on disk. Under the goal "smallest alphabet", this counts
    /// bases.
    pub fn done(&self) -> u64 {
        self.progress.done
    }

    /// What [`Self::done`] will come to, once that has been counted.
    pub fn total(&self) -> Option<u64> {
        self.progress.total
    }

    /// The jobs that workers have answered in this run.
    pub fn jobs_run(&self) -> u64 {
        self.progress.ran
    }

    /// The sweep's results so far with this outcome, including those that the store already held.
    pub fn count(&self, outcome: Outcome) -> u64 {
        self.progress.outcomes.get(&outcome).copied().unwrap_or(0)
    }
}

/// What a running sweep tells its caller.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum SweepEvent<'a> {
    /// A warning or a piece of news for the user, such as where workers can join. It may quote what
    /// a worker sent, control characters included.
    Message(&'a str),
    /// Comes several times a second.
    Progress(&'a SweepSummary),
}

/// Runs a list or a specification of systems on worker processes, and keeps the results in a store.
/// It does only what the store lacks, and returns when that is done or when `stop` is used.
///
/// The sweep prints nothing and leaves signals alone, though its workers write their errors to
/// standard error. `on_event` is called on the calling thread, which must not be that of an
/// asynchronous runtime. The process's soft limit on open files is raised, since each worker takes
/// one.
///
/// ```no_run
/// use paradd::{Outcome, StopHandle, SweepEvent, SweepOptions, WorkerCommand, run_sweep};
///
/// let workers = WorkerCommand::new("paradd");
/// let mut options = SweepOptions::new("configs/quadratic.toml", "results", workers);
/// options.workers = Some(4);
/// let summary = run_sweep(&options, &StopHandle::new(), |event| {
///     if let SweepEvent::Message(text) = event {
///         eprintln!("{text}");
///     }
/// })?;
/// println!("{} solved", summary.count(Outcome::Solved));
/// # Ok::<(), paradd::RunError>(())
/// ```
pub fn run_sweep(
    options: &SweepOptions,
    stop: &StopHandle,
    on_event: impl FnMut(SweepEvent<'_>),
) -> Result<SweepSummary, RunError> {
    let progress = coordinate(options, stop, &mut EventCallback(on_event));
    let progress = progress.map_err(RunError::new)?;
    Ok(SweepSummary { progress })
}

struct EventCallback<F>(F);

impl<F: FnMut(SweepEvent<'_>)> Observer for EventCallback<F> {
    fn message(&mut self, text: &str) {
        (self.0)(SweepEvent::Message(text));
    }

    fn progress(&mut self, progress: &SweepProgress) {
        let progress = progress.clone();
        (self.0)(SweepEvent::Progress(&SweepSummary { progress }));
    }
}
