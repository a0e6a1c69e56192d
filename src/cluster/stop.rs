//! A request to stop, which any thread may make.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tokio::sync::watch;

/// Stops a sweep in good order, from any thread. Clones share one request, which is never taken
/// back.
#[derive(Clone, Debug, Default)]
pub struct StopHandle {
    is_requested: watch::Sender<bool>,
    /// The same request, for a budget.
    pub(crate) flag: Arc<AtomicBool>,
    is_watched: Arc<AtomicBool>,
}

impl StopHandle {
    /// A handle on which no stop has been requested.
    pub fn new() -> Self {
        Self::default()
    }

    /// Requests the stop, and returns at once.
    pub fn stop(&self) {
        self.is_requested.send_replace(true);
        self.flag.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_requested(&self) -> bool {
        *self.is_requested.borrow()
    }

    pub(crate) async fn requested(&self) {
        let mut changes = self.is_requested.subscribe();
        let request = changes.wait_for(|&is_requested| is_requested).await;
        request.expect("this handle holds the sender");
    }

    /// A sweep calls this once it has read its file and opened its store. Those steps can take long
    /// and do not look at the handle, but until then it has started nothing that needs stopping.
    pub(crate) fn start_watching(&self) {
        self.is_watched.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_watched(&self) -> bool {
        self.is_watched.load(Ordering::Relaxed)
    }
}
