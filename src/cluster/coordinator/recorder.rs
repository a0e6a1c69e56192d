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
    withdraw_work_of_caught_workers(store, &results, shared)?;
    let stored = recorded.into_iter().map(|recorded| recorded.result);
    let event = PlannerEvent::Stored(bookkeeping.into_iter().zip(stored).collect());
    shared.tell_planner(event);
    let bytes = results.iter().map(NewResult::bytes).sum();
    shared.queue.remove_backlog(bytes);
    Ok(())
}

/// Some of their results may have been on their way when they were caught, and are among `added`.
fn withdraw_work_of_caught_workers(
    store: &mut Store,
    added: &[NewResult],
    shared: &Shared,
) -> Result<(), StoreError> {
    let roster = &shared.roster;
    while let Some(name) = roster.next_to_deal_with() {
        withdraw_work_of(&name, store, shared)?;
        roster.note_dealt_with();
    }
    let mut workers = Vec::from_iter(added.iter().filter_map(|it| it.on_word_of.as_deref()));
    workers.dedup();
    workers.retain(|name| roster.is_caught(name));
    workers
        .into_iter()
        .try_for_each(|name| withdraw_work_of(name, store, shared))
}

fn withdraw_work_of(worker: &str, store: &mut Store, shared: &Shared) -> Result<(), StoreError> {
    let withdrawn = store.withdraw(&store.unproved_results_of(worker)?)?;
    shared.roster.note_withdrawn(withdrawn.len() as u64);
    // This sweep restores its own before it ends. Those of others wait for theirs.
    store.remember_as_lost(&withdrawn)
}
