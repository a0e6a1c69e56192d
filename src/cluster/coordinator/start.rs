//! A sweep from its options to its end. Bad input and a store in use are refused here, before any
//! worker starts.

use super::listener::{Listener, wanted_address};
use super::options::SweepOptions;
use super::run::{Observer, Run, RunParts};
use super::tracker::Tracker;
use crate::cluster::error::ClusterError;
use crate::cluster::stop::StopHandle;
use crate::input::{FileWatch, InputError};
use crate::store::{
    Limit, Lock, Retry, Store, StoreFolder, SweepProgress, SweepState, is_part_of_a_store,
    needs_no_writer,
};
use crate::sweep::{Limits, Plan, sweep_id};

/// Runs a sweep until it is complete or stopped, and gives its progress at the end.
pub fn coordinate(
    options: &SweepOptions,
    stop: &StopHandle,
    observer: &mut dyn Observer,
) -> Result<SweepProgress, ClusterError> {
    let address = wanted_address(options)?;
    let retry = Retry::read(&options.retry)?;
    if is_part_of_a_store(&options.file) {
        let cause = "this is a file of a store, and no list or specification";
        return Err(InputError::new(cause).at(options.file.display()).into());
    }
    // The id must be that of the very text that the plan is made from.
    let watch = FileWatch::start(&options.file);
    // A hash of the file and the flags. A pipe has none, since it cannot be read twice.
    let id = sweep_id(&options.file, &options.overrides);
    if retry.is_empty()
        && let Some(id) = &id
        && let Some(finished) = still_finished(options, id)
    {
        return Ok(finished);
    }
    let plan = Plan::read(&options.file, &options.overrides)?;
    watch.check_unchanged()?;

    let task = format!("the sweep of {}", options.file.display());
    let lock = Lock::take(&options.store, task)?;
    let earlier = earlier_progress(&lock.folder, id);
    let last_address = last_address(&earlier, &lock.folder);
    let listener = Listener::bind(address, last_address.as_deref(), &lock.folder, options)?;
    let store = Store::open(lock)?;
    if let Some(news) = store.damage.on_opening() {
        observer.message(&news);
    }
    let tracker = Tracker::resume(earlier, options, &plan, store.folder())?;

    stop.start_watching();
    let parts = RunParts {
        plan,
        retry,
        store,
        listener,
        tracker,
    };
    Run::start(options, parts, stop, observer)?.drive_to_end(stop, observer)
}

/// Where workers may still be calling: that of this sweep's last run, or else of the store's.
fn last_address(earlier: &SweepProgress, folder: &StoreFolder) -> Option<String> {
    let of_store = || SweepProgress::all(folder).pop()?.address;
    earlier.address.clone().or_else(of_store)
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
    // The file is not read yet, but the earlier run saved the limits that it sets.
    let of_file = Limits::new(earlier.file_seconds, earlier.file_steps);
    let limit = Limit::of(&options.budget(of_file));
    let store_is_unchanged = earlier.stamp == folder.stamp();
    let is_still_finished = earlier.state == SweepState::Finished
        && options.is_same_build(&earlier.build)
        && store_is_unchanged
        && !limit.exceeds(earlier_limit)
        && earlier.given_up == 0
        && needs_no_writer(&folder);
    is_still_finished.then_some(SweepProgress { ran: 0, ..earlier })
}
