//! Requests to stop.

use tokio::signal::unix::{Signal, SignalKind, signal};

use super::ClusterError;

/// Ctrl-C and SIGTERM. From its making on, they no longer end the process.
pub struct StopSignals([Signal; 2]);

impl StopSignals {
    /// Needs a runtime.
    pub fn listen() -> Result<Self, ClusterError> {
        let listen = |kind| {
            signal(kind)
                .map_err(|error| ClusterError::Failed(format!("cannot catch signals: {error}")))
        };
        Ok(Self([
            listen(SignalKind::interrupt())?,
            listen(SignalKind::terminate())?,
        ]))
    }

    pub async fn next(&mut self) {
        let [interrupt, terminate] = &mut self.0;
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    }
}
