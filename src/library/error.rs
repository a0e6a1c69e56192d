//! The error of a sweep, a query or another call on a store.

use crate::certificate::VerifyError;
use crate::cluster::ClusterError;
use crate::input::InputError;
use crate::store::StoreError;

/// Why a sweep or a query could not go on. Its message is the one that the command line prints.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct RunError(Box<RunFault>);

#[derive(Debug, thiserror::Error)]
pub(super) enum RunFault {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Cluster(#[from] ClusterError),
    #[error("the certificate of {name}: {cause}")]
    Certificate { name: String, cause: VerifyError },
}

impl RunError {
    pub(super) fn new(fault: impl Into<RunFault>) -> Self {
        Self(Box::new(fault.into()))
    }

    /// Whether the caller named a file, a store or an option that cannot be used. Other errors come
    /// from the disk, the network or the workers.
    pub fn is_bad_input(&self) -> bool {
        match &*self.0 {
            RunFault::Input(_) => true,
            RunFault::Store(error) => error.is_bad_input(),
            RunFault::Cluster(error) => error.is_bad_input(),
            RunFault::Certificate { .. } => false,
        }
    }
}
