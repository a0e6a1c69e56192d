//! Works on a list with several threads, and hands the results over in the order of the list.
//!
//! Each item under way has a rayon pool to itself. In one shared pool, a thread that waits inside
//! one system would steal work from another, with the first one's clock still running.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// Twice the usual stack of a main thread, since these threads both read formulas and search.
const STACK_BYTES: usize = 16 << 20;

/// Results that may wait for delivery. Past that the work pauses, as it should for a slow reader.
const MAX_WAITING_RESULTS: usize = 4096;

/// Quick results are gathered for this long, since waking for each would take time from the work.
const GATHERING_TIME: Duration = Duration::from_millis(4);

#[derive(Debug, thiserror::Error)]
#[error("cannot start {threads} threads: {cause}")]
pub struct ThreadsError {
    threads: usize,
    cause: ThreadPoolBuildError,
}

/// `deliver` gets each run of results as soon as all before it are done. Its first error ends the
/// work.
pub fn map_in_order<T: Send, R: Send, E: From<ThreadsError>>(
    mut items: impl Iterator<Item = T> + Send,
    threads: usize,
    work: impl Fn(T) -> R + Sync,
    deliver: impl FnMut(Vec<R>) -> Result<(), E>,
) -> Result<(), E> {
    let first: Vec<T> = items.by_ref().take(threads).collect();
    let pools = share_threads(threads, first.len())?;
    let numbered_items = Mutex::new(first.into_iter().chain(items).enumerate());
    let (sender, receiver) = sync_channel(MAX_WAITING_RESULTS);
    let work_through = |sender| work_through(&numbered_items, &work, sender);
    thread::scope(|scope| {
        for pool in &pools {
            let sender = sender.clone();
            scope.spawn(move || pool.install(|| work_through(sender)));
        }
        drop(sender);
        deliver_in_order(receiver, deliver)
    })
}

/// With fewer items than threads, the spare threads help inside the items.
fn share_threads(threads: usize, pool_count: usize) -> Result<Vec<ThreadPool>, ThreadsError> {
    let mut pools = Vec::new();
    for index in 0..pool_count {
        // These shares differ by at most 1, and add up to `threads`.
        let pool = ThreadPoolBuilder::new()
            .num_threads((threads + index) / pool_count)
            .stack_size(STACK_BYTES)
            .build();
        pools.push(pool.map_err(|cause| ThreadsError { threads, cause })?);
    }
    Ok(pools)
}

/// Takes one item after another, until there is none or nobody wants the results.
fn work_through<T, R>(
    items: &Mutex<impl Iterator<Item = (usize, T)>>,
    work: &impl Fn(T) -> R,
    results: SyncSender<(usize, R)>,
) {
    loop {
        let next = items.lock().expect("reading the list has panicked").next();
        let Some((index, item)) = next else {
            return;
        };
        if results.send((index, work(item))).is_err() {
            return;
        }
    }
}

fn deliver_in_order<R, E>(
    results: Receiver<(usize, R)>,
    mut deliver: impl FnMut(Vec<R>) -> Result<(), E>,
) -> Result<(), E> {
    let mut waiting = BTreeMap::new();
    let mut next_index = 0;
    while let Ok((index, result)) = results.recv() {
        let woken = Instant::now();
        waiting.insert(index, result);
        waiting.extend(results.try_iter().take(MAX_WAITING_RESULTS));
        let mut ready = Vec::new();
        while let Some(result) = waiting.remove(&next_index) {
            ready.push(result);
            next_index += 1;
        }
        if !ready.is_empty() {
            deliver(ready)?;
        }
        // A single system should not wait at its end.
        if next_index > 1 {
            thread::sleep(GATHERING_TIME.saturating_sub(woken.elapsed()));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::error::Error;

    use super::*;

    /// Each item with the size of the pool that it ran in. The first item is the slowest.
    fn pool_sizes(items: u64, threads: usize) -> Vec<(u64, usize)> {
        let work = |item: u64| {
            if item == 0 {
                thread::sleep(Duration::from_millis(20));
            }
            (item, rayon::current_num_threads())
        };
        let mut results = Vec::new();
        let deliver = |batch| {
            results.extend(batch);
            Ok::<(), ThreadsError>(())
        };
        map_in_order(0..items, threads, work, deliver).unwrap();
        results
    }

    #[test]
    fn a_list_keeps_its_order_and_shares_no_pool() {
        let expected: Vec<_> = (0..50).map(|item| (item, 1)).collect();
        assert_eq!(pool_sizes(50, 3), expected);
    }

    #[test]
    fn one_item_gets_every_thread() {
        assert_eq!(pool_sizes(1, 3), [(0, 3)]);
    }

    #[test]
    fn a_failed_delivery_ends_an_endless_list() {
        let refuse = |_| Err::<(), Box<dyn Error>>("no reader".into());
        let error = map_in_order(0.., 2, |item: u64| item, refuse).unwrap_err();
        assert_eq!(error.to_string(), "no reader");
    }
}
