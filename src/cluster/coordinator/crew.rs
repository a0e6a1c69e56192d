//! The workers that a coordinator starts itself.

use std::ffi::OsString;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use tokio::sync::watch;
use tokio::task::JoinSet;

use super::Shared;
use super::planner::Event;
use crate::cluster::ClusterError;
use crate::cluster::launch::{SlurmArray, supervise};

/// Slurm's controller is asked soon at first, since a wrong set-up fails at once, and then seldom.
const FIRST_SLURM_POLL: Duration = Duration::from_secs(2);
const LONGEST_SLURM_POLL: Duration = Duration::from_secs(120);

pub struct Crew {
    stop: watch::Sender<bool>,
    supervisors: JoinSet<()>,
    array: Option<SlurmArray>,
}

impl Crew {
    /// Needs a runtime.
    pub fn start(shared: &Arc<Shared>, arguments: &[OsString], array: Option<SlurmArray>) -> Self {
        let (stop, mut supervisors) = (watch::Sender::new(false), JoinSet::new());
        for slot in &shared.slots {
            let (supervising, shared) = (
                supervise(slot.clone(), arguments.to_vec(), stop.subscribe()),
                shared.clone(),
            );
            supervisors.spawn(async move {
                supervising
                    .await
                    .unwrap_or_else(|error| shared.tell(Event::Failed(error)))
            });
        }
        if let Some(array) = &array {
            tokio::spawn(watch_array(array.clone(), shared.clone()));
        }
        Self {
            stop,
            supervisors,
            array,
        }
    }

    /// From now on no worker is started again.
    pub fn dismiss(&self) {
        self.stop.send_replace(true);
    }

    pub async fn wait(self, shared: &Shared) {
        if let Some(array) = &self.array
            && let Err(why) = array.cancel()
        {
            (shared.notify)(&format!(
                "warning: cannot cancel the Slurm job {}: {why}",
                array.id
            ));
        }
        self.supervisors.join_all().await;
    }
}

async fn watch_array(array: SlurmArray, shared: Arc<Shared>) {
    let (mut pause, mut phase) = (FIRST_SLURM_POLL, shared.phase.subscribe());
    loop {
        if tokio::time::timeout(pause, phase.changed()).await.is_ok() {
            return;
        }
        pause = (2 * pause).min(LONGEST_SLURM_POLL);
        let polled = array.clone();
        if tokio::task::spawn_blocking(move || polled.has_ended())
            .await
            .unwrap_or(false)
        {
            break;
        }
    }
    let (id, log) = (&array.id, array.log.display());
    if shared.ever_joined.load(Ordering::Relaxed) {
        (shared.notify)(&format!(
            "warning: the Slurm job {id} has ended; to submit another, stop the sweep and run it again"
        ));
    } else {
        let why = format!("the Slurm job {id} ended, and none of its workers joined; see {log}");
        shared.tell(Event::Failed(ClusterError::Failed(why)));
    }
}
