//! One run of a sweep, from its first lease to the closing of the store.

use std::sync::atomic::Ordering;
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tokio::runtime::Runtime;

use super::checker::check_claims;
use super::crew::Crew;
use super::listener::Listener;
use super::planner::{Event, Planner};
use super::recorder::record;
use super::service::Service;
use super::tracker::Tracker;
use super::{Phase, Settings, Shared};
use crate::budget::Budget;
use crate::cluster::ClusterError;
use crate::cluster::access::Credentials;
use crate::cluster::launch::SlurmArray;
use crate::store::{Folder, Progress, State, Store};
use crate::sweep::Plan;

const SHOW_EVERY: Duration = Duration::from_millis(100);
const SAVE_EVERY: Duration = Duration::from_millis(300);
const SAVE_AT_LEAST_EVERY: Duration = Duration::from_secs(30);

/// How long the last messages have to reach workers and queries.
const FAREWELL: Duration = Duration::from_secs(1);

pub struct Run {
    shared: Arc<Shared>,
    folder: Folder,
    address: String,
    planner: Planner,
    events: Receiver<Event>,
    checkers: Vec<JoinHandle<Option<()>>>,
    recorder: JoinHandle<Option<Store>>,
    server: tokio::task::JoinHandle<()>,
    crew: Crew,
}

impl Run {
    /// Needs a runtime.
    pub fn start(
        settings: &Settings,
        plan: &Plan,
        budget: Budget,
        store: Store,
        listener: Listener,
        tracker: Tracker,
    ) -> Result<Self, ClusterError> {
        let (shared, inboxes) = Shared::new(settings, budget);
        let (folder, address) = (store.folder().clone(), listener.address.clone());
        let planner = Planner::new(shared.clone(), store.lookup(), plan.ladders(), tracker)?;
        let (arguments, access) = (
            listener.local_arguments.clone(),
            listener.credentials.as_ref().map(|c| c.access.clone()),
        );
        let server = listener.serve(Service {
            shared: shared.clone(),
            lookup: store.lookup(),
        })?;
        if access.is_some() {
            let file = Credentials::access_path(&folder);
            (shared.notify)(&format!(
                "listening on {address}; workers join with: paradd worker --access {}",
                file.display()
            ));
        } else if settings.workers == 0 || settings.listen.is_some() {
            (shared.notify)(&format!(
                "listening on {address}; workers join with: paradd worker --connect {address}"
            ));
        }
        let array = settings
            .slurm
            .as_ref()
            .map(|request| SlurmArray::submit(request, &folder, access.as_ref(), &address));
        let array = array
            .transpose()?
            .inspect(|array| (shared.notify)(&format!("submitted the Slurm job {}", array.id)));
        let crew = Crew::start(&shared, &arguments, array);

        let claims = Arc::new(Mutex::new(inboxes.checkers));
        let start_checker = |_| {
            let (claims, shared) = (claims.clone(), shared.clone());
            thread::spawn(move || shared.guard(|| check_claims(&claims, &shared)))
        };
        let checkers = (0..thread::available_parallelism()
            .map_or(2, usize::from)
            .clamp(2, 16))
            .map(start_checker)
            .collect();
        let recording = shared.clone();
        let recorder = thread::spawn(move || {
            recording
                .guard(|| record(store, &inboxes.recorder, &recording))
                .flatten()
        });
        Ok(Self {
            shared,
            folder,
            address,
            planner,
            events: inboxes.planner,
            checkers,
            recorder,
            server,
            crew,
        })
    }

    /// Goes on until the sweep is complete or told to stop.
    pub fn drive(&mut self, show: &mut dyn FnMut(&Progress)) -> Result<(), ClusterError> {
        let (mut show_at, mut save_at, mut saved) = (Instant::now(), Instant::now(), None);
        loop {
            let busy = self.planner.advance()?;
            if self.planner.is_finished() || self.shared.budget.cancel.load(Ordering::Relaxed) {
                return Ok(());
            }
            let now = Instant::now();
            if now >= show_at {
                let progress = self.planner.tracker.snapshot(
                    State::Running,
                    self.shared.worker_count(),
                    &self.address,
                );
                show(progress);
                show_at = now + SHOW_EVERY;
                let news = Some((
                    progress.done,
                    progress.total,
                    progress.ran,
                    progress.workers,
                ));
                if now >= save_at && (news != saved || now >= save_at + SAVE_AT_LEAST_EVERY) {
                    progress.save(&self.folder)?;
                    (save_at, saved) = (now + SAVE_EVERY, news);
                }
            }
            let first = if busy {
                None
            } else {
                self.events.recv_timeout(SHOW_EVERY).ok()
            };
            first
                .into_iter()
                .chain(self.events.try_iter())
                .try_for_each(|event| handle(&mut self.planner, event))?;
        }
    }

    /// Stops every worker and thread, keeps what answers have come, and closes the store.
    pub fn end(
        self,
        driven: Result<(), ClusterError>,
        runtime: Runtime,
    ) -> Result<Progress, ClusterError> {
        let Self {
            shared,
            folder,
            address,
            mut planner,
            events,
            checkers,
            recorder,
            server,
            crew,
        } = self;
        let finished = driven.is_ok() && planner.is_finished();
        shared.budget.cancel.store(true, Ordering::Relaxed);
        crew.dismiss();
        runtime.block_on(async {
            // Remote workers must hear that the sweep is complete, but local ones have their say first if it is not.
            if finished {
                shared.phase.send_replace(Phase::Finished);
            }
            crew.wait(&shared).await;
            shared.phase.send_replace(if finished {
                Phase::Finished
            } else {
                Phase::Stopped
            });
            let _ = tokio::time::timeout(FAREWELL, server).await;
        });
        runtime.shutdown_timeout(FAREWELL);
        checkers.iter().for_each(|_| shared.end_checker());
        checkers
            .into_iter()
            .for_each(|checker| drop(checker.join()));
        shared.end_recorder();
        let store = recorder.join().ok().flatten();

        // A worker that failed to start no longer matters, but a failed write does.
        let matters = |event: &Event| !matches!(event, Event::Failed(_)) || store.is_none();
        let ending = driven.and_then(|()| {
            events
                .try_iter()
                .filter(matters)
                .try_for_each(|event| handle(&mut planner, event))
        });
        let listed =
            ending.and_then(|()| Ok(planner.tracker.list_successes(&mut planner.reader)?));
        let state = if finished {
            State::Finished
        } else {
            State::Stopped
        };
        let mut progress = planner.tracker.snapshot(state, 0, &address).clone();
        drop(planner);
        if let Err(error) = listed {
            // The index stays unsealed, and so the next run makes it anew.
            let _ = progress.save(&folder);
            std::mem::forget(store);
            return Err(error);
        }
        let _lock = store.map(Store::close).transpose()?;
        progress.stamp = folder.stamp();
        progress.save(&folder)?;
        Ok(progress)
    }
}

fn handle(planner: &mut Planner, event: Event) -> Result<(), ClusterError> {
    match event {
        Event::Stored(results) => Ok(planner.absorb(results)?),
        Event::Hungry => Ok(()),
        Event::Failed(error) => Err(error),
    }
}
