//! A worker: it runs one job at a time, and keeps returning to its coordinator until the sweep is complete.

mod bench;
mod stay;

use std::sync::Arc;
use std::time::{Duration, Instant};

use self::bench::Bench;
use self::stay::{Parting, stay};
use super::client::{Target, Trouble};
use super::signals::StopSignals;
use super::{ClusterError, Notify, runtime};

const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(5);

pub struct WorkerSettings {
    pub target: Target,
    pub name: String,
    /// Threads for one job.
    pub threads: usize,
    /// How long to go on trying while the coordinator cannot be reached.
    pub patience: Duration,
    /// Leave when standard input closes, as it does when the parent process ends.
    pub supervised: bool,
    pub notify: Notify,
}

pub fn work(mut settings: WorkerSettings) -> Result<(), ClusterError> {
    runtime(&mut tokio::runtime::Builder::new_current_thread())?.block_on(async {
        let mut leave = Leave::listen(settings.supervised)?;
        let bench = Arc::new(Bench::default());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(settings.threads).stack_size(8 << 20).build_global();
        pool.map_err(|error| ClusterError::Failed(format!("cannot start threads: {error}")))?;
        // On a thread of the pool, so that a job that spreads over the pool takes no more cores than that has.
        let runner = bench.clone();
        rayon::spawn(move || runner.run_jobs());

        let (mut pause, mut lost_at) = (FIRST_PAUSE, None);
        loop {
            let (parting, joined) = stay(&settings, &bench, &mut leave).await;
            bench.clear();
            let why = match parting {
                Parting::Done => return Ok(()),
                Parting::Trouble(Trouble::Unreachable(why)) => why,
                Parting::Trouble(refusal) => return Err(settings.target.error(refusal)),
            };
            if joined || lost_at.is_none() {
                (pause, lost_at) = (FIRST_PAUSE, Some(Instant::now()));
                let (address, seconds) = (settings.target.address(), settings.patience.as_secs_f64());
                (settings.notify)(&format!("no contact with {address} ({why}); trying again for up to {seconds} s"));
            }
            let left = settings.patience.saturating_sub(lost_at.map_or(Duration::ZERO, |at| at.elapsed()));
            if left.is_zero() {
                return Err(settings.target.error(Trouble::Unreachable(why)));
            }
            // Jitter keeps a thousand workers from returning in the same instant.
            let jitter = 0.5 + f64::from(std::process::id() % 64) / 128.0;
            tokio::select! {
                () = tokio::time::sleep(pause.mul_f64(jitter).min(left)) => pause = (2 * pause).min(LONGEST_PAUSE),
                () = leave.requested() => return Ok(()),
            }
            settings.target.reread();
        }
    })
}

/// The reasons to leave before the sweep is complete.
struct Leave {
    signals: StopSignals,
    orphaned: Arc<tokio::sync::Notify>,
}

impl Leave {
    fn listen(supervised: bool) -> Result<Self, ClusterError> {
        let orphaned = Arc::new(tokio::sync::Notify::new());
        if supervised {
            let orphaned = orphaned.clone();
            std::thread::spawn(move || {
                let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
                orphaned.notify_one();
            });
        }
        Ok(Self {
            signals: StopSignals::listen()?,
            orphaned,
        })
    }

    async fn requested(&mut self) {
        tokio::select! {
            () = self.signals.next() => {}
            () = self.orphaned.notified() => {}
        }
    }
}
