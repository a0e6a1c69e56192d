//! Starting workers: as processes on this machine, or through Slurm.

mod command;
mod local;
mod sbatch_options;
mod slurm;
mod slurm_commands;

pub use command::WorkerCommand;
pub use local::{LocalWorker, Parent, run_processes};
pub use slurm::{SlurmArray, SlurmOptions};
