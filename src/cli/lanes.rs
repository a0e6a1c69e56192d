//! Runs a list on several threads, and hands the results over in the order of the list.
//!
//! Each lane takes one item at a time and has a rayon pool of its own. In one shared pool, a thread that waits inside
//! one system would steal work from another, with the first one's clock still running.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use super::failure::Failure;

const STACK_BYTES: usize = 16 << 20;

/// Results that may wait for the printing thread. Past that the lanes pause, as they should for a slow reader.
const BACKLOG: usize = 4096;

/// Quick results are gathered for this long, since waking for each one would take time from the lanes.
const GATHER: Duration = Duration::from_millis(4);

/// `deliver` gets each run of results as soon as all before it are done. Its first error ends the work.
pub fn run<T: Send, R: Send>(
    mut items: impl Iterator<Item = T> + Send,
    threads: Option<usize>,
    work: impl Fn(T) -> R + Sync,
    deliver: impl FnMut(Vec<R>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let threads = threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
    let first: Vec<T> = items.by_ref().take(threads).collect();
    let lanes = first.len();
    // With fewer items than threads, the spare threads help inside the items.
    let pool = |lane| {
        rayon::ThreadPoolBuilder::new()
            .num_threads((threads + lane) / lanes)
            .stack_size(STACK_BYTES)
            .build()
    };
    let pools: Result<Vec<_>, _> = (0..lanes).map(pool).collect();
    let pools = pools
        .map_err(|error| Failure::Other(format!("cannot start {threads} threads: {error}")))?;
    let queue = Mutex::new(first.into_iter().chain(items).enumerate());
    let next = || queue.lock().ok()?.next();
    let (sender, receiver) = sync_channel(BACKLOG);
    thread::scope(|scope| {
        for pool in &pools {
            let (sender, work) = (sender.clone(), &work);
            let lane = move || {
                std::iter::from_fn(next)
                    .all(|(index, item)| sender.send((index, work(item))).is_ok())
            };
            scope.spawn(move || pool.install(lane));
        }
        drop(sender);
        in_order(receiver, deliver)
    })
}

fn in_order<R>(
    receiver: Receiver<(usize, R)>,
    mut deliver: impl FnMut(Vec<R>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (mut early, mut due) = (BTreeMap::new(), 0);
    while let Ok(first) = receiver.recv() {
        let woken = Instant::now();
        early.extend(std::iter::once(first).chain(receiver.try_iter().take(BACKLOG)));
        let ready: Vec<R> = (due..).map_while(|index| early.remove(&index)).collect();
        due += ready.len();
        if !ready.is_empty() {
            deliver(ready)?;
        }
        if due > 1 {
            thread::sleep(GATHER.saturating_sub(woken.elapsed()));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each item with the size of the pool that it ran in.
    fn pool_sizes(items: u64, threads: usize) -> Vec<(u64, usize)> {
        let work = |item: u64| {
            thread::sleep(Duration::from_millis(if item == 0 { 20 } else { 0 }));
            (item, rayon::current_num_threads())
        };
        let mut results = Vec::new();
        let deliver = |batch| {
            results.extend(batch);
            Ok(())
        };
        assert!(run(0..items, Some(threads), work, deliver).is_ok());
        results
    }

    #[test]
    fn a_list_keeps_its_order_and_shares_no_pool() {
        assert_eq!(
            pool_sizes(50, 3),
            (0..50).map(|item| (item, 1)).collect::<Vec<_>>()
        );
    }

    #[test]
    fn one_item_gets_every_thread() {
        assert_eq!(pool_sizes(1, 3), [(0, 3)]);
    }

    #[test]
    fn a_failed_delivery_ends_an_endless_list() {
        assert!(matches!(
            run(0.., Some(2), |item: u64| item, |_| Err(Failure::ClosedPipe)),
            Err(Failure::ClosedPipe)
        ));
    }
}
