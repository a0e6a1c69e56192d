//! The coordinator of a sweep. A job passes through these stages, of which only the sessions are asynchronous:
//!
//! planner → queue → a worker's session → checker → recorder → planner

mod checker;
mod crew;
mod listener;
mod planner;
mod queue;
mod recorder;
mod run;
mod service;
mod session;
mod shared;
mod tracker;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use self::listener::Listener;
use self::run::Run;
use self::shared::{Phase, Shared};
use self::tracker::Tracker;
use super::signals::StopSignals;
use super::{ClusterError, Notify, SlurmRequest, runtime};
use crate::budget::Budget;
use crate::input::Description;
use crate::store::{Folder, Holder, Limit, Progress, State, Store};
use crate::sweep::{Ladder, Plan};

pub struct Settings {
    pub file: PathBuf,
    /// They override the file.
    pub flags: Description,
    pub store: PathBuf,
    /// Local worker processes.
    pub workers: usize,
    pub listen: Option<String>,
    /// The host name by which workers reach the coordinator.
    pub advertise: Option<String>,
    /// Asks for TLS and a token on loopback too.
    pub secure: bool,
    pub slurm: Option<SlurmRequest>,
    /// How long a worker may be silent.
    pub lease: Duration,
    pub notify: Notify,
}

/// Runs a sweep until it is complete or interrupted, and shows its progress now and then. `budget` gives each job's
/// budget from the time limit that the file sets, if any.
pub fn sweep(
    settings: &Settings,
    budget: impl Fn(Option<f64>) -> Budget,
    show: &mut dyn FnMut(&Progress),
) -> Result<Progress, ClusterError> {
    let threads = std::thread::available_parallelism()
        .map_or(1, usize::from)
        .div_ceil(4)
        .min(4);
    let runtime = runtime(tokio::runtime::Builder::new_multi_thread().worker_threads(threads))?;
    let (handle, stop) = (runtime.handle().clone(), Arc::new(OnceLock::new()));
    let _context = handle.enter();
    tokio::spawn(stop_on_signal(
        StopSignals::listen()?,
        stop.clone(),
        settings.notify.clone(),
    ));

    let address = listener::resolve(settings)?;
    let id = identity(settings);
    if let Some(finished) = id
        .as_ref()
        .and_then(|id| still_finished(settings, id, &budget))
    {
        return Ok(finished);
    }
    let plan = Plan::read(&settings.file, &settings.flags)
        .map_err(|error| ClusterError::BadInput(error.to_string()))?;
    let budget = budget(plan.time_limit());
    let lock = Folder::lock(
        &settings.store,
        &Holder::this_process(format!("the sweep of {}", settings.file.display())),
    )?;
    let listener = Listener::bind(address, &lock.folder, settings)?;
    // A file that cannot be read twice, such as a pipe, is a new sweep each time.
    let id = id.unwrap_or_else(|| format!("unnamed-{}", Progress::load(&lock.folder, "").number));
    let earlier = Progress {
        file_seconds: plan.time_limit(),
        ..Progress::load(&lock.folder, &id)
    };
    let tracker = Tracker::resume(
        earlier,
        settings.file.display().to_string(),
        build(),
        Limit::of(&budget),
    );
    let store = Store::open(lock, false)?;
    if store.damage > 0 {
        (settings.notify)(&format!(
            "warning: the store is damaged in {} places; their jobs will run again",
            store.damage
        ));
    }
    count_in_background(&plan, tracker.total.clone());

    let _ = stop.set(budget.cancel.clone());
    let mut run = Run::start(settings, &plan, budget, store, listener, tracker)?;
    let driven = run.drive(show);
    run.end(driven, runtime)
}

/// The first signal stops the run in good order. Before the run and at the second, exiting at once is as safe.
async fn stop_on_signal(
    mut signals: StopSignals,
    stop: Arc<OnceLock<Arc<AtomicBool>>>,
    notify: Notify,
) {
    signals.next().await;
    if let Some(stop) = stop.get() {
        stop.store(true, Ordering::Relaxed);
        // `timeout` and shells signal both a process and its group, which is one request.
        let _ = tokio::time::timeout(Duration::from_millis(300), async {
            loop {
                signals.next().await;
            }
        })
        .await;
        signals.next().await;
    }
    notify("interrupted; run the same command again to resume");
    std::process::exit(3);
}

/// A hash of the file and the flags.
fn identity(settings: &Settings) -> Option<String> {
    let mut hasher = blake3::Hasher::new();
    hasher.update(&serde_json::to_vec(&settings.flags).ok()?);
    hasher.update(
        settings
            .file
            .extension()
            .unwrap_or_default()
            .as_encoded_bytes(),
    );
    let file = settings
        .file
        .is_file()
        .then(|| std::fs::File::open(&settings.file).ok())??;
    Some(hasher.update_reader(file).ok()?.finalize().to_hex()[..32].into())
}

/// Tells one build of this program from another, which may enumerate a specification differently.
fn build() -> String {
    let program = std::env::current_exe().and_then(std::fs::metadata).ok();
    format!(
        "{} {:?}",
        env!("CARGO_PKG_VERSION"),
        program.map(|file| (file.len(), file.modified().ok()))
    )
}

/// The end of an earlier run of this sweep, if nothing has changed since that could give it more to do.
fn still_finished(
    settings: &Settings,
    id: &str,
    budget: impl Fn(Option<f64>) -> Budget,
) -> Option<Progress> {
    let folder = Folder::open(Path::new(&settings.store)).ok()?;
    let earlier = Progress::load(&folder, id);
    let unchanged = earlier.state == State::Finished
        && earlier.build == build()
        && earlier.stamp == folder.stamp();
    let budget_raised = Limit::of(&budget(earlier.file_seconds)).exceeds(earlier.limit?);
    (unchanged && !budget_raised && folder.holder().is_none())
        .then_some(Progress { ran: 0, ..earlier })
}

/// Counting takes a pass over the plan, so the work does not wait for it.
fn count_in_background(plan: &Plan, total: Arc<OnceLock<u64>>) {
    let ladders = plan.ladders();
    std::thread::spawn(move || {
        let needed = ladders.take_while(|_| total.get().is_none());
        let count = needed
            .filter(|ladder| !matches!(ladder, Ladder::Skipped(_)))
            .count();
        let _ = total.set(count as u64);
    });
}
