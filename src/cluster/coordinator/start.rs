//! A sweep from its options to its end. Bad input and a store in use are refused here, before any
//! worker starts.

use super::listener::{Listener, wanted_address};
use super::options::SweepOptions;
use super::run::{Observer, Run};
use super::tracker::Tracker;
use crate::cluster::error::ClusterError;
use crate::cluster::stop::StopHandle;
use crate::store::{Limit, Lock, LockOwner, Store, StoreFolder, SweepProgress, SweepState};
use crate::sweep::{Plan, sweep_id};

/// Runs a sweep until it is complete or stopped, and gives its progress at the end.
pub fn coordinate(
    options: &SweepOptions,
    stop: &StopHandle,
    observer: &mut dyn Observer,
) -> Result<SweepProgress, ClusterError> {
    let address = wanted_address(options)?;
    // A hash of the file and the flags. A pipe has none, since it cannot be read twice.
    let id = sweep_id(&options.file, &options.overrides);
    if let Some(id) = &id
        && let Some(finished) = still_finished(options, id)
    {
        return Ok(finished);
    }
    let plan = Plan::read(&options.file, &options.overrides)?;

    let task = format!("the sweep of {}", options.file.display());
    let lock = Lock::take(&options.store, task)?;
    let listener = Listener::bind(address, &lock.folder, options)?;
    let earlier = earlier_progress(&lock.folder, id);
    let tracker = Tracker::resume(earlier, options, &plan, &lock.folder)?;
    let store = Store::open(lock)?;
    if store.damage > 0 {
        let places = store.damage;
        observer.message(&format!(
            "warning: the store is damaged in {places} places; their jobs will run again"
        ));
    }

    stop.start_watching();
    let run = Run::start(options, &plan, store, listener, tracker, observer)?;
    run.drive_to_end(stop, observer)
}

/// The progress that the sweep's last run saved, or a blank one.
fn earlier_progress(folder: &StoreFolder, id: Option<String>) -> SweepProgress {
    let Some(id) = id else {
        // Without an id, it is a new sweep each time.
        return SweepProgress::next(folder, |number| format!("unnamed-{number}"));
    };
    SweepProgress::find(folder, &id).unwrap_or_else(|| SweepProgress::next(folder, |_| id))
}

/// The end of an earlier run of this sweep, if nothing has changed since that could give it more to
/// do. Errors are ignored here, since the sweep then goes on and meets them itself.
fn still_finished(options: &SweepOptions, id: &str) -> Option<SweepProgress> {
    let folder = StoreFolder::open(&options.store).ok()?;
    let earlier = SweepProgress::find(&folder, id)?;
    let earlier_limit = earlier.limit?;
    // The file is not read yet, but the earlier run saved the time limit that it sets.
    let limit = Limit::of(&options.budget(earlier.file_seconds));
    let store_is_unchanged = earlier.stamp == folder.stamp();
    let is_still_finished = earlier.state == SweepState::Finished
        && options.is_same_build(&earlier.build)
        && store_is_unchanged
        && !limit.exceeds(earlier_limit)
        && LockOwner::of(&folder).is_none();
    is_still_finished.then_some(SweepProgress { ran: 0, ..earlier })
}
