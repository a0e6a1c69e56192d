//! The one thread that writes to the store: it gathers results, syncs them, and only then lets them count.

use std::sync::mpsc::Receiver;
use std::time::Duration;

use super::Shared;
use super::planner::{Event, Receipt};
use crate::store::{Addition, Store};

/// Results that come within this time share one sync.
const GATHERING: Duration = Duration::from_millis(10);
const MAX_BATCH: usize = 8192;

pub type Finished = Vec<(Receipt, Addition)>;

/// Runs until `None` arrives. Gives the store back unless writing failed.
pub fn record(
    mut store: Store,
    inbox: &Receiver<Option<Finished>>,
    shared: &Shared,
) -> Option<Store> {
    let mut open = true;
    while open && let Ok(Some(mut batch)) = inbox.recv() {
        std::thread::sleep(GATHERING);
        while open
            && batch.len() < MAX_BATCH
            && let Ok(more) = inbox.try_recv()
        {
            open = more.is_some();
            batch.extend(more.into_iter().flatten());
        }
        let (receipts, additions): (Vec<_>, Vec<_>) = batch.into_iter().unzip();
        match store.add(&additions) {
            Ok(results) => shared.tell(Event::Stored(
                receipts
                    .into_iter()
                    .zip(results)
                    .map(|(r, s)| (r, s.0))
                    .collect(),
            )),
            Err(error) => {
                shared.tell(Event::Failed(error.into()));
                // Dropping sled after a failed write can wait for ever.
                std::mem::forget(store);
                return None;
            }
        }
        shared
            .queue
            .remove_backlog(additions.iter().map(Addition::bytes).sum());
    }
    Some(store)
}
