//! One run of a sweep, on the caller's thread: it starts the other parts, drives the planner, and
//! ends the parts in the order of a job's path, so that every answer that has come is kept.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::Receiver;
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tokio::runtime::Runtime;

use super::auditor::run_auditor;
use super::checker::run_checker;
use super::listener::Listener;
use super::mended::MendedLines;
use super::messages::{Instruction, PlannerEvent, UncheckedAnswers};
use super::options::SweepOptions;
use super::own_workers::OwnWorkers;
use super::planner::Planner;
use super::recorder::{RecorderEnd, run_recorder};
use super::shared::Shared;
use super::tracker::Tracker;
use crate::cluster::error::ClusterError;
use crate::cluster::runtime::{core_count, pool_for_searches, runtime_with_threads};
use crate::cluster::stop::StopHandle;
use crate::store::{Retry, Store, StoreError, StoreFolder, SweepProgress, SweepState};
use crate::sweep::Plan;

/// Sessions only pass messages on, so they get few threads.
const CORES_PER_SESSION_THREAD: usize = 4;
const MAX_SESSION_THREADS: usize = 4;
/// With two checkers, one long certificate does not hold up all the others.
const MIN_CHECKERS: usize = 2;
const MAX_CHECKERS: usize = 16;

/// Progress is shown this often. A request to stop, or a message for the user, waits no longer.
const SHOW_PERIOD: Duration = Duration::from_millis(100);
/// The progress for `status` is saved this often while its counts change, and otherwise seldom.
const SAVE_PERIOD: Duration = Duration::from_millis(300);
const IDLE_SAVE_PERIOD: Duration = Duration::from_secs(30);

/// A specification that takes longer to count runs without a total, since counting takes memory.
const LONGEST_COUNT: Duration = Duration::from_secs(30);

/// How long the last messages have to reach workers and queries.
const LAST_WAIT: Duration = Duration::from_secs(1);

const NO_CAPABLE_WORKER: &str = "warning: every worker runs an older paradd, which takes only a \
    number as anticipation and an expanding algebraic integer as base; the other jobs wait until a \
    worker of this version joins";

/// Hears of a sweep, always on the thread that runs it.
pub trait Observer {
    /// A warning or a piece of news, for the user.
    fn message(&mut self, text: &str);
    fn progress(&mut self, progress: &SweepProgress);
}

/// What a run starts from.
pub struct RunParts {
    pub plan: Plan,
    pub retry: Retry,
    pub store: Store,
    pub listener: Listener,
    pub tracker: Tracker,
}

pub struct Run {
    shared: Arc<Shared>,
    folder: StoreFolder,
    planner: Planner,
    events: Receiver<PlannerEvent>,
    for_user: Receiver<String>,
    background: Background,
}

/// The parts that run beside the caller's thread.
struct Background {
    own_workers: OwnWorkers,
    server: tokio::task::JoinHandle<()>,
    runtime: Runtime,
    checkers: Vec<JoinHandle<Option<()>>>,
    auditor: JoinHandle<Option<()>>,
    recorder: JoinHandle<Option<RecorderEnd>>,
}

impl Run {
    pub fn start(
        options: &SweepOptions,
        parts: RunParts,
        stop: &StopHandle,
        observer: &mut dyn Observer,
    ) -> Result<Self, ClusterError> {
        let RunParts {
            plan,
            retry,
            store,
            listener,
            mut tracker,
        } = parts;
        let audit_pool = pool_for_searches(1)?;
        let threads = core_count().div_ceil(CORES_PER_SESSION_THREAD);
        let runtime = runtime_with_threads(threads.min(MAX_SESSION_THREADS))?;
        let runtime_handle = runtime.handle().clone();
        let _in_runtime = runtime_handle.enter();
        let (shared, inboxes) = Shared::new(options, options.budget(plan.limits()));
        let folder = store.folder().clone();
        let contact = listener.contact.clone();
        tracker.set_address(contact.address.clone());
        let planner = Planner::new(
            shared.clone(),
            store.lookup(),
            plan.clone(),
            retry,
            tracker,
            stop,
        )?;

        let server = listener.serve(shared.clone(), store.lookup())?;
        let expects_others = shared.local_workers.is_empty() || options.listen.is_some();
        if expects_others || contact.access.is_some() {
            observer.message(&contact.invitation());
        }
        let own_workers = OwnWorkers::start(options, &folder, &contact, &shared)?;

        // Nothing fails from here on, so no thread is left behind.
        count_in_background(plan, planner.tracker.total.clone(), shared.clone());
        let checkers = start_checkers(inboxes.checkers, &shared);
        let audits = inboxes.auditor;
        let auditor = shared.spawn_thread(move |it| run_auditor(&audits, &audit_pool, it));
        let recorder_inbox = inboxes.recorder;
        let recorder = shared.spawn_thread(move |it| run_recorder(store, &recorder_inbox, it));
        Ok(Self {
            shared,
            folder,
            planner,
            events: inboxes.planner,
            for_user: inboxes.user,
            background: Background {
                own_workers,
                server,
                runtime,
                checkers,
                auditor,
                recorder,
            },
        })
    }

    /// Drives the sweep and ends it. Even a panic, which may be the observer's, leaves no worker
    /// running and the store free.
    pub fn drive_to_end(
        mut self,
        stop: &StopHandle,
        observer: &mut dyn Observer,
    ) -> Result<SweepProgress, ClusterError> {
        match catch_unwind(AssertUnwindSafe(|| self.drive(stop, observer))) {
            Ok(driven) => self.end(driven, observer),
            Err(panic) => {
                self.background.end(SweepState::Stopped, &self.shared);
                resume_unwind(panic)
            }
        }
    }

    /// Goes on until the sweep is complete or told to stop.
    fn drive(
        &mut self,
        stop: &StopHandle,
        observer: &mut dyn Observer,
    ) -> Result<(), ClusterError> {
        let mut next_show = Instant::now();
        let mut saver = ProgressSaver::default();
        let mut lacked_capable_worker = false;
        loop {
            for message in self.for_user.try_iter() {
                observer.message(&message);
            }
            let can_go_on = self.planner.advance()?;
            if self.planner.is_finished() || stop.is_requested() {
                return Ok(());
            }
            if Instant::now() >= next_show {
                next_show = Instant::now() + SHOW_PERIOD;
                let lacks_capable_worker = self.shared.queue.lacks_capable_worker();
                if lacks_capable_worker && !lacked_capable_worker {
                    observer.message(NO_CAPABLE_WORKER);
                }
                lacked_capable_worker = lacks_capable_worker;
                let workers = self.shared.worker_count();
                let progress = self.planner.tracker.progress(SweepState::Running, workers);
                observer.progress(progress);
                saver.save_if_due(progress, &self.folder)?;
            }
            if !can_go_on && let Ok(event) = self.events.recv_timeout(SHOW_PERIOD) {
                handle(event, &mut self.planner)?;
            }
            for event in self.events.try_iter() {
                handle(event, &mut self.planner)?;
            }
        }
    }

    /// Ends the other parts, counts their last results, and closes the store. There are three ways
    /// that this can go:
    ///
    /// - Nothing has failed. The store is closed, whether the sweep is finished or was stopped.
    /// - Something has failed, while driving or in a last write. The store is not closed, so the
    ///   next run makes sled's databases anew from the journal.
    /// - The recorder has panicked. It has dropped the store, and the lock with it.
    fn end(
        mut self,
        driven: Result<(), ClusterError>,
        observer: &mut dyn Observer,
    ) -> Result<SweepProgress, ClusterError> {
        let state = if driven.is_ok() && self.planner.is_finished() {
            SweepState::Finished
        } else {
            SweepState::Stopped
        };
        let recorder = self.background.end(state, &self.shared);
        for message in self.for_user.try_iter() {
            observer.message(&message);
        }
        let has_recorded_all = recorder.as_ref().is_some_and(|end| !end.has_failed);
        let ending =
            driven.and_then(|()| count_last(&self.events, &mut self.planner, has_recorded_all));
        let (mut tracker, mended_lines) = self.planner.finish();
        let mut progress = tracker.progress(state, 0).clone();
        let Some(RecorderEnd {
            mut store,
            has_failed,
        }) = recorder
        else {
            return ending.and(Err(ClusterError::Internal));
        };
        let ending = ending.and_then(|()| Ok(tidy_up(&mut store, &progress, mended_lines)?));
        if let Err(error) = ending {
            // The first error is the one to report, and may well be why this fails too.
            let _ = progress.save(&self.folder);
            // After a failed write, even dropping sled could hang.
            if has_failed || matches!(error, ClusterError::Store(_)) {
                store.abandon();
            }
            return Err(error);
        }
        let _lock = store.close()?;
        progress.stamp = self.folder.stamp();
        progress.save(&self.folder)?;
        Ok(progress)
    }
}

impl Background {
    /// Ends workers, sessions, checkers, auditor and recorder, in that order, each after it has
    /// passed on what it holds. Gives back the store, unless the recorder panicked.
    fn end(self, state: SweepState, shared: &Shared) -> Option<RecorderEnd> {
        // This cuts long verifications short, and asks the local workers to leave.
        shared.cancel();
        self.own_workers.stop();
        // Sessions end when they hear the new state. A finished sweep says so at once, so that
        // remote workers hear it before Slurm cancels them. A stopped sweep says so only after the
        // local workers have sent their last answers.
        if state == SweepState::Finished {
            shared.state.send_replace(state);
        }
        self.runtime.block_on(async {
            self.own_workers.end(shared).await;
            shared.state.send_replace(state);
            // A caller that is still connected after this is cut off.
            let _ = tokio::time::timeout(LAST_WAIT, self.server).await;
        });
        self.runtime.shutdown_timeout(LAST_WAIT);

        for _ in &self.checkers {
            shared.end_one_checker();
        }
        for checker in self.checkers {
            checker.join().expect("`spawn_thread` catches panics");
        }
        shared.end_auditor();
        self.auditor.join().expect("`spawn_thread` catches panics");
        shared.end_recorder();
        self.recorder.join().expect("`spawn_thread` catches panics")
    }
}

/// Drops what a finished sweep has made untrue.
fn tidy_up(
    store: &mut Store,
    progress: &SweepProgress,
    mended_lines: MendedLines,
) -> Result<(), StoreError> {
    if progress.state != SweepState::Finished {
        return Ok(());
    }
    store.withdraw(&mended_lines.outdated_by(progress, store.folder()))?;
    store.forget_losses_restored_by(progress)
}

fn start_checkers(
    inbox: Receiver<Instruction<UncheckedAnswers>>,
    shared: &Arc<Shared>,
) -> Vec<JoinHandle<Option<()>>> {
    let inbox = Arc::new(Mutex::new(inbox));
    let mut checkers = Vec::new();
    for _ in 0..core_count().clamp(MIN_CHECKERS, MAX_CHECKERS) {
        let inbox = inbox.clone();
        checkers.push(shared.spawn_thread(move |shared| run_checker(&inbox, shared)));
    }
    checkers
}

/// Counting takes a pass over the plan, so the work does not wait for it.
fn count_in_background(plan: Plan, total: Arc<OnceLock<u64>>, shared: Arc<Shared>) {
    if total.get().is_some() {
        return;
    }
    thread::spawn(move || {
        if let Some(count) = plan.count(&shared.budget, LONGEST_COUNT) {
            total.get_or_init(|| count);
        }
    });
}

fn handle(event: PlannerEvent, planner: &mut Planner) -> Result<(), ClusterError> {
    match event {
        PlannerEvent::Stored(results) => Ok(planner.take_stored(results)?),
        // It has woken the planner, which is all that it is for.
        PlannerEvent::Wake => Ok(()),
        PlannerEvent::Failed(error) => Err(error),
    }
}

/// Counts what was stored while the run was ending, and lists the successes.
fn count_last(
    events: &Receiver<PlannerEvent>,
    planner: &mut Planner,
    has_recorded_all: bool,
) -> Result<(), ClusterError> {
    for event in events.try_iter() {
        // If the recorder has written everything, a failure is not about the store. It is then
        // about a worker that did not start, which no longer matters.
        let is_moot = has_recorded_all && matches!(event, PlannerEvent::Failed(_));
        if !is_moot {
            handle(event, planner)?;
        }
    }
    Ok(planner.tracker.list_successes()?)
}

/// Keeps the saved progress of a running sweep fresh, without writing it needlessly.
#[derive(Default)]
struct ProgressSaver {
    last: Option<(Instant, SweepProgress)>,
}

impl ProgressSaver {
    fn save_if_due(
        &mut self,
        progress: &mut SweepProgress,
        folder: &StoreFolder,
    ) -> Result<(), StoreError> {
        if let Some((time, saved)) = &self.last {
            let has_news = progress.done != saved.done
                || progress.total != saved.total
                || progress.ran != saved.ran
                || progress.workers != saved.workers;
            let period = if has_news {
                SAVE_PERIOD
            } else {
                IDLE_SAVE_PERIOD
            };
            if time.elapsed() < period {
                return Ok(());
            }
        }
        self.last = Some((Instant::now(), progress.clone()));
        progress.save(folder)
    }
}
