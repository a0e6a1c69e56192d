//! What can stop a coordinator, a worker or a remote query.

use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::process::ExitStatus;

use crate::input::InputError;
use crate::store::StoreError;

#[derive(Debug, thiserror::Error)]
pub enum ClusterError {
    /// A file, an address or an access file that cannot be used.
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("cannot start threads: {0}")]
    Threads(String),
    #[error("cannot make credentials: {0}")]
    Credentials(String),
    #[error("cannot listen on {address}: {cause}")]
    Listen {
        address: SocketAddr,
        cause: io::Error,
    },
    #[error("cannot serve: {0}")]
    Serve(String),
    #[error("refused by the coordinator at {address}: {cause}")]
    Refused { address: String, cause: String },
    #[error("cannot reach the coordinator at {address}: {cause}")]
    Unreachable { address: String, cause: String },
    #[error("cannot read the coordinator's reply: {0}")]
    Reply(serde_json::Error),
    #[error(
        "the coordinator runs an older paradd, which cannot filter by anticipation or \
         alphabet; leave that filter out, or query its store's folder"
    )]
    UnknownFilter,
    #[error("the worker {name} {fault}")]
    Worker { name: String, fault: WorkerFault },
    #[error("cannot submit the workers: {0}")]
    Submit(SlurmError),
    #[error("sbatch gave no job id, but: {0}")]
    NoSlurmJobId(String),
    #[error("the Slurm job {id} ended, and none of its workers joined; see {log}")]
    SlurmJobEnded { id: u64, log: PathBuf },
    /// A thread cannot be stopped, so the job goes on until the process ends.
    #[error("a job has run far past its time limit")]
    JobHangs,
    #[error("an internal error stopped the sweep; run it again")]
    Internal,
}

impl ClusterError {
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Input(_) => true,
            Self::Store(error) => error.is_bad_input(),
            _ => false,
        }
    }
}

/// Why a local worker process is given up.
#[derive(Debug, thiserror::Error)]
pub enum WorkerFault {
    #[error("cannot be started: {0}")]
    Start(io::Error),
    #[error("was lost: {0}")]
    Lost(io::Error),
    #[error("failed ({0})")]
    Failed(ExitStatus),
    #[error("keeps dying as it starts ({0})")]
    KeepsDying(ExitStatus),
}

/// The failure of one of Slurm's commands.
#[derive(Debug, thiserror::Error)]
pub enum SlurmError {
    #[error("cannot run {program}: {cause}")]
    CannotRun { program: String, cause: io::Error },
    /// What the command wrote to its standard error.
    #[error("{0}")]
    Failed(String),
}

/// The message of the innermost error. Those around it only name the layers of the transport.
pub fn root_cause(mut error: &dyn std::error::Error) -> String {
    while let Some(source) = error.source() {
        error = source;
    }
    error.to_string()
}
