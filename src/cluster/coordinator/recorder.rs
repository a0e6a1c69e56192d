//! The one thread that writes to the store: it gathers results, syncs them, and only then lets them
//! count.

use std::sync::mpsc::Receiver;
use std::time::Duration;

use super::messages::{CheckedResult, Instruction, PlannerEvent};
use super::shared::Shared;
use crate::store::{NewResult, Store, StoreError};

/// Results that come within this time share one sync.
const GATHERING_TIME: Duration = Duration::from_millis(10);
/// A batch takes no further results once it has this many, so that the first do not wait long.
const FULL_BATCH: usize = 8192;

/// How the recorder ended.
pub struct RecorderEnd {
    pub store: Store,
    /// Then the store must not be closed in the usual way.
    pub has_failed: bool,
}

pub fn run_recorder(
    mut store: Store,
    inbox: &Receiver<Instruction<Vec<CheckedResult>>>,
    shared: &Shared,
) -> RecorderEnd {
    let ending = record_until_end(&mut store, inbox, shared);
    let has_failed = ending.is_err();
    if let Err(error) = ending {
        shared.tell_planner(PlannerEvent::Failed(error.into()));
    }
    RecorderEnd { store, has_failed }
}

fn record_until_end(
    store: &mut Store,
    inbox: &Receiver<Instruction<Vec<CheckedResult>>>,
    shared: &Shared,
) -> Result<(), StoreError> {
    while let Ok(Instruction::Process(mut batch)) = inbox.recv() {
        std::thread::sleep(GATHERING_TIME);
        while batch.len() < FULL_BATCH
            && let Ok(next) = inbox.try_recv()
        {
            match next {
                Instruction::Process(more) => batch.extend(more),
                Instruction::End => return record(store, batch, shared),
            }
        }
        record(store, batch, shared)?;
    }
    Ok(())
}

fn record(store: &mut Store, batch: Vec<CheckedResult>, shared: &Shared) -> Result<(), StoreError> {
    let (bookkeeping, results): (Vec<_>, Vec<_>) = batch
        .into_iter()
        .map(|checked| (checked.bookkeeping, checked.result))
        .unzip();
    let recorded = store.add(&results)?;
    let stored = recorded.into_iter().map(|recorded| recorded.result);
    let event = PlannerEvent::Stored(bookkeeping.into_iter().zip(stored).collect());
    shared.tell_planner(event);
    let bytes = results.iter().map(NewResult::bytes).sum();
    shared.queue.remove_backlog(bytes);
    Ok(())
}
