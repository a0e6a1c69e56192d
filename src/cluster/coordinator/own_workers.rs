//! The workers that a coordinator starts itself: local processes, and a Slurm array.

use std::sync::Arc;
use std::time::Duration;

use tokio::task::{JoinSet, spawn_blocking};

use super::listener::Contact;
use super::messages::PlannerEvent;
use super::options::SweepOptions;
use super::shared::Shared;
use crate::cluster::error::ClusterError;
use crate::cluster::launch::SlurmArray;
use crate::cluster::stop::StopHandle;
use crate::store::StoreFolder;

/// Slurm's controller is asked soon at first, since a wrong set-up fails at once, and then seldom.
const FIRST_SLURM_POLL: Duration = Duration::from_secs(2);
const LONGEST_SLURM_POLL: Duration = Duration::from_secs(120);

pub struct OwnWorkers {
    stop: StopHandle,
    supervisors: JoinSet<()>,
    array: Option<SlurmArray>,
}

impl OwnWorkers {
    /// Needs a runtime.
    pub fn start(
        options: &SweepOptions,
        folder: &StoreFolder,
        contact: &Contact,
        shared: &Arc<Shared>,
    ) -> Result<Self, ClusterError> {
        let paradd = &options.worker_command;
        let mut workers = Self {
            stop: StopHandle::new(),
            supervisors: JoinSet::new(),
            array: None,
        };
        if let Some(slurm) = &options.slurm {
            let access = contact.access.as_ref().map(|(access, _)| access);
            let array = SlurmArray::submit(slurm, paradd, folder, &contact.address, access)?;
            shared.tell_user(format!("submitted the Slurm job {}", array.job.id));
            tokio::spawn(watch_array(array.clone(), shared.clone()));
            workers.array = Some(array);
        }
        let flags = contact.local_flags();
        for local in &shared.local_workers {
            let supervising = local.supervise(paradd, &flags, &workers.stop);
            let shared = shared.clone();
            workers.supervisors.spawn(async move {
                if let Err(error) = supervising.await {
                    shared.tell_planner(PlannerEvent::Failed(error));
                }
            });
        }
        Ok(workers)
    }

    /// Tells the local workers to leave. From then on none is started again.
    pub fn stop(&self) {
        self.stop.stop();
    }

    /// Cancels the array, and waits until the local workers have left.
    pub async fn end(self, shared: &Shared) {
        if let Some(array) = &self.array
            && let Err(error) = array.cancel()
        {
            let id = array.job.id;
            shared.tell_user(format!(
                "warning: cannot cancel the Slurm job {id}: {error}"
            ));
        }
        self.supervisors.join_all().await;
    }
}

/// Speaks up if the array ends before the sweep does.
async fn watch_array(array: SlurmArray, shared: Arc<Shared>) {
    let mut state = shared.state.subscribe();
    let mut pause = FIRST_SLURM_POLL;
    loop {
        tokio::select! {
            _ = state.changed() => return,
            () = tokio::time::sleep(pause) => pause = (2 * pause).min(LONGEST_SLURM_POLL),
        }
        let polled = array.clone();
        if let Ok(true) = spawn_blocking(move || polled.job.has_ended()).await {
            break;
        }
    }
    let (id, log) = (array.job.id, array.log);
    if shared.has_any_worker_joined() {
        shared.tell_user(format!(
            "warning: the Slurm job {id} has ended; to submit another, stop the sweep and run it \
             again"
        ));
    } else {
        let error = ClusterError::SlurmJobEnded { id, log };
        shared.tell_planner(PlannerEvent::Failed(error));
    }
}
