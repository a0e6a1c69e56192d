//! Starting workers: as processes on this machine, or through Slurm.

mod command;
mod local;
mod slurm;

pub use command::WorkerCommand;
pub use local::{LocalWorker, Parent, run_processes};
pub use slurm::{SlurmArray, SlurmOptions};
