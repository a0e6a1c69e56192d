//! Worker processes on this machine, started again when they die.

use std::ffi::OsString;
use std::process::Stdio;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tokio::process::Command;
use tokio::sync::{Notify, watch};
use tokio::task::JoinSet;

use super::this_program;
use crate::cluster::access::ACCESS_VARIABLE;
use crate::cluster::signals::StopSignals;
use crate::cluster::{ClusterError, runtime};

const RESTART_PAUSE: Duration = Duration::from_millis(20);

/// A worker that dies this often in a row, each time at once and before it is known to have joined, cannot start.
const MAX_FALSE_STARTS: u32 = 50;

/// How long a worker has to leave before it is killed.
const GRACE: Duration = Duration::from_secs(2);

/// The place of one worker process.
#[derive(Default)]
pub struct Slot {
    pub name: String,
    under_coordinator: bool,
    /// The coordinator sets it when the process joins.
    pub joined: AtomicBool,
    /// The coordinator signals when the process has let its lease run out.
    pub frozen: Notify,
}

impl Slot {
    pub fn under_coordinator(name: String) -> Arc<Self> {
        Arc::new(Self {
            name,
            under_coordinator: true,
            ..Self::default()
        })
    }
}

/// Keeps `paradd worker ARGUMENTS` running until `stop` is true. A process that leaves of its own accord is replaced
/// only under a coordinator, which knows that work is left.
pub async fn supervise(
    slot: Arc<Slot>,
    arguments: Vec<OsString>,
    mut stop: watch::Receiver<bool>,
) -> Result<(), ClusterError> {
    let failed = |why: String| ClusterError::Failed(format!("the worker {} {why}", slot.name));
    let mut command = Command::new(this_program()?);
    command
        .args(["worker", "--supervised", "--name", &slot.name])
        .args(arguments);
    if slot.under_coordinator {
        command.env_remove(ACCESS_VARIABLE).arg("--quiet");
    }
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .kill_on_drop(true);
    let mut false_starts = 0;
    while !*stop.borrow() {
        let mut child = command
            .spawn()
            .map_err(|error| failed(format!("cannot be started: {error}")))?;
        let (lifeline, start) = (child.stdin.take(), Instant::now());
        let status = tokio::select! {
            status = child.wait() => status.map_err(|error| failed(format!("was lost: {error}")))?,
            () = slot.frozen.notified() => {
                let _ = child.kill().await;
                continue;
            }
            () = async { drop(stop.wait_for(|&stop| stop).await) } => {
                drop(lifeline);
                if tokio::time::timeout(GRACE, child.wait()).await.is_err() {
                    let _ = child.kill().await;
                }
                break;
            }
        };
        let joined = slot.joined.swap(false, Ordering::Relaxed);
        false_starts = if joined || start.elapsed() > Duration::from_secs(1) {
            0
        } else {
            false_starts + 1
        };
        match status.code() {
            Some(0) if !slot.under_coordinator => break,
            Some(1..) if !joined => return Err(failed(format!("failed ({status})"))),
            _ if false_starts > MAX_FALSE_STARTS => {
                return Err(failed(format!("keeps dying as it starts ({status})")));
            }
            _ => tokio::time::sleep(RESTART_PAUSE).await,
        }
    }
    Ok(())
}

/// Runs `count` workers until each has left.
pub fn run_processes(count: usize, name: &str, arguments: &[OsString]) -> Result<(), ClusterError> {
    runtime(&mut tokio::runtime::Builder::new_current_thread())?.block_on(async {
        let (mut signals, stop, mut workers) = (
            StopSignals::listen()?,
            watch::Sender::new(false),
            JoinSet::new(),
        );
        for number in 1..=count {
            let slot = Slot {
                name: format!("{name}/{number}"),
                ..Slot::default()
            };
            workers.spawn(supervise(
                Arc::new(slot),
                arguments.to_vec(),
                stop.subscribe(),
            ));
        }
        let mut ending = Ok(());
        loop {
            tokio::select! {
                () = signals.next() => stop.send_modify(|stop| *stop = true),
                ended = workers.join_next() => match ended {
                    Some(ended) => ending = ending.and(ended.unwrap_or(Ok(()))),
                    None => return ending,
                },
            }
        }
    })
}
