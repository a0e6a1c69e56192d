//! Starting workers: as processes on this machine, or through Slurm.

mod local;
mod slurm;

pub use local::{Slot, run_processes, supervise};
pub use slurm::{SlurmArray, SlurmRequest};

use super::ClusterError;

fn this_program() -> Result<std::path::PathBuf, ClusterError> {
    std::env::current_exe()
        .map_err(|error| ClusterError::Failed(format!("cannot find this program's file: {error}")))
}
