//! A worker's life: one session after another, with growing pauses while the coordinator is away.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::options::WorkerOptions;
use super::runner::JobRunner;
use super::session::{SessionError, WorkerSession};
use crate::cluster::call_error::CallError;
use crate::cluster::error::ClusterError;
use crate::cluster::runtime::{pool_for_searches, runtime_on_this_thread};
use crate::cluster::stop::StopHandle;

/// A coordinator that is started again is back soon. One that stays away is called seldom.
const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(5);
/// Workers shorten their pauses by one of this many amounts, so that a thousand of them do not
/// return in the same instant.
const JITTER_STEPS: u32 = 64;

/// Works until the sweep is complete or a stop is requested. `notify` gets messages for the user.
///
/// After [`ClusterError::JobHangs`] that job still runs, and the caller should end the process.
pub fn work(
    options: WorkerOptions,
    stop: &StopHandle,
    notify: &dyn Fn(&str),
) -> Result<(), ClusterError> {
    let runtime = runtime_on_this_thread()?;
    let pool = pool_for_searches(options.threads)?;
    let runner = Arc::new(JobRunner::default());
    // On a thread of the pool, so that a job that spreads over the pool takes no further core.
    let on_pool = runner.clone();
    pool.spawn(move || on_pool.run_jobs());
    let ending = runtime.block_on(keep_calling(options, &runner, stop, notify));
    runner.close();
    ending
}

async fn keep_calling(
    mut options: WorkerOptions,
    runner: &JobRunner,
    stop: &StopHandle,
    notify: &dyn Fn(&str),
) -> Result<(), ClusterError> {
    let mut outage: Option<Outage> = None;
    loop {
        let address = options.target.address();
        let ending = match WorkerSession::join(&options, runner, stop).await {
            Ok(Some(session)) => {
                outage = None;
                notify(&format!("working for the coordinator at {address}"));
                session.serve(stop).await
            }
            Ok(None) => Ok(()),
            Err(error) => Err(error.into()),
        };
        runner.clear();
        let cause = match ending {
            Ok(()) => return Ok(()),
            Err(SessionError::JobHangs) => return Err(ClusterError::JobHangs),
            Err(SessionError::Call(CallError::Unreachable(cause))) => cause,
            Err(SessionError::Call(refusal)) => return Err(options.target.error(refusal)),
        };
        if outage.is_none() {
            let seconds = options.patience.as_secs_f64();
            notify(&format!(
                "no contact with {address} ({cause}); trying again for up to {seconds} s"
            ));
        }
        let outage = outage.get_or_insert_with(Outage::starting_now);
        let Some(pause) = outage.next_pause(options.patience) else {
            return Err(options.target.error(CallError::Unreachable(cause)));
        };
        tokio::select! {
            () = tokio::time::sleep(pause) => options.target.reread(),
            () = stop.requested() => return Ok(()),
        }
    }
}

/// A time without contact.
struct Outage {
    start: Instant,
    pause: Duration,
}

impl Outage {
    fn starting_now() -> Self {
        Self {
            start: Instant::now(),
            pause: FIRST_PAUSE,
        }
    }

    /// `None` once the patience is spent.
    fn next_pause(&mut self, patience: Duration) -> Option<Duration> {
        let left = patience.saturating_sub(self.start.elapsed());
        if left.is_zero() {
            return None;
        }
        // From half of the pause to nearly all of it.
        let steps = JITTER_STEPS + std::process::id() % JITTER_STEPS;
        let pause = self.pause * steps / (2 * JITTER_STEPS);
        self.pause = (2 * self.pause).min(LONGEST_PAUSE);
        Some(pause.min(left))
    }
}
