//! Worker processes on this machine, started again when they die.
//!
//! A supervised worker leaves when its standard input closes. That is how it is told to stop, and
//! it also happens when its parent is killed, so no worker is left behind.

use std::ffi::OsString;
use std::process::{ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tokio::process::{Child, Command};
use tokio::sync::Notify;
use tokio::task::JoinSet;

use super::command::WorkerCommand;
use crate::cluster::access::ACCESS_VARIABLE;
use crate::cluster::error::{ClusterError, WorkerFault};
use crate::cluster::runtime::runtime_on_this_thread;
use crate::cluster::stop::StopHandle;

/// Keeps a worker that dies at once from taking a core just to be started.
const RESTART_PAUSE: Duration = Duration::from_millis(20);

/// A worker that dies within this time, and is not known to have joined, has made a false start.
const FALSE_START_TIME: Duration = Duration::from_secs(1);
/// A worker that makes more false starts than this in a row cannot start.
const MAX_FALSE_STARTS: u32 = 50;

/// How long a worker has to leave before it is killed.
const TIME_TO_LEAVE: Duration = Duration::from_secs(2);

/// The process that starts a worker.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parent {
    /// It knows that work is left, and so also replaces a worker that leaves of its own accord.
    Coordinator,
    /// `paradd worker --processes`.
    Worker,
}

/// One worker, through all the processes that are started for it.
pub struct LocalWorker {
    pub name: String,
    parent: Parent,
    /// Whether the present process is known to have joined.
    has_joined: AtomicBool,
    is_frozen: Notify,
}

impl LocalWorker {
    pub fn new(name: String, parent: Parent) -> Arc<Self> {
        Arc::new(Self {
            name,
            parent,
            has_joined: AtomicBool::new(false),
            is_frozen: Notify::new(),
        })
    }

    pub fn note_joined(&self) {
        self.has_joined.store(true, Ordering::Relaxed);
    }

    /// The process has let its lease run out, so it is killed and replaced.
    pub fn note_frozen(&self) {
        self.is_frozen.notify_waiters();
    }

    /// A task that keeps `paradd worker FLAGS` running until it is stopped.
    pub fn supervise(
        self: &Arc<Self>,
        paradd: &WorkerCommand,
        flags: &[OsString],
        stop: &StopHandle,
    ) -> impl Future<Output = Result<(), ClusterError>> + use<> {
        let worker = self.clone();
        let command = self.command(paradd, flags);
        let stop = stop.clone();
        async move {
            let ending = worker.keep_running(command, &stop).await;
            let name = worker.name.clone();
            ending.map_err(|fault| ClusterError::Worker { name, fault })
        }
    }

    fn command(&self, paradd: &WorkerCommand, flags: &[OsString]) -> Command {
        let mut command = paradd.local_command();
        command.args(["worker", "--supervised", "--name", &self.name]);
        command.args(flags);
        if self.parent == Parent::Coordinator {
            // The variable may be about another coordinator.
            command.env_remove(ACCESS_VARIABLE);
            command.arg("--quiet");
        }
        command.stdin(Stdio::piped());
        command.stdout(Stdio::null());
        command.kill_on_drop(true);
        command
    }

    async fn keep_running(
        &self,
        mut command: Command,
        stop: &StopHandle,
    ) -> Result<(), WorkerFault> {
        let mut false_starts = 0;
        while !stop.is_requested() {
            let child = command.spawn().map_err(WorkerFault::Start)?;
            let start = Instant::now();
            let Some(status) = self.wait_for_exit(child, stop).await? else {
                continue;
            };
            let has_joined = self.has_joined.swap(false, Ordering::Relaxed);
            if has_joined || start.elapsed() > FALSE_START_TIME {
                false_starts = 0;
            } else {
                false_starts += 1;
            }
            match status.code() {
                Some(0) if self.parent == Parent::Worker => break,
                Some(1..) if !has_joined => return Err(WorkerFault::Failed(status)),
                _ if false_starts > MAX_FALSE_STARTS => {
                    return Err(WorkerFault::KeepsDying(status));
                }
                _ => tokio::time::sleep(RESTART_PAUSE).await,
            }
        }
        Ok(())
    }

    /// `None` if it was we who ended the process.
    async fn wait_for_exit(
        &self,
        mut child: Child,
        stop: &StopHandle,
    ) -> Result<Option<ExitStatus>, WorkerFault> {
        // `wait` would close it.
        let stdin = child.stdin.take();
        tokio::select! {
            status = child.wait() => return status.map(Some).map_err(WorkerFault::Lost),
            () = self.is_frozen.notified() => {}
            () = stop.requested() => {
                drop(stdin);
                if tokio::time::timeout(TIME_TO_LEAVE, child.wait()).await.is_ok() {
                    return Ok(None);
                }
            }
        }
        // Killing our own child fails only if it has ended by itself.
        let _ = child.kill().await;
        Ok(None)
    }
}

/// Runs `count` workers until each has left. The first error is reported once they all have.
pub fn run_processes(
    paradd: &WorkerCommand,
    flags: &[OsString],
    name: &str,
    count: usize,
    stop: &StopHandle,
) -> Result<(), ClusterError> {
    runtime_on_this_thread()?.block_on(async {
        let mut supervisors = JoinSet::new();
        for number in 1..=count {
            let worker = LocalWorker::new(format!("{name}/{number}"), Parent::Worker);
            supervisors.spawn(worker.supervise(paradd, flags, stop));
        }
        supervisors.join_all().await.into_iter().collect()
    })
}
