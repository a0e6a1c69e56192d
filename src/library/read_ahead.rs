//! Taking the items of an iterator on another thread, while the caller uses the earlier ones.

use std::sync::mpsc::sync_channel;
use std::thread;

const BATCH_ITEMS: usize = 256;

/// Gives `use_item` each item in order, until it fails. At most three batches are in memory.
pub fn read_ahead<Item: Send, E>(
    mut items: impl Iterator<Item = Item> + Send,
    use_item: impl FnMut(Item) -> Result<(), E>,
) -> Result<(), E> {
    thread::scope(|scope| {
        let (sender, receiver) = sync_channel(1);
        scope.spawn(move || {
            loop {
                let batch = Vec::from_iter(items.by_ref().take(BATCH_ITEMS));
                if batch.is_empty() || sender.send(batch).is_err() {
                    return;
                }
            }
        });
        receiver.into_iter().flatten().try_for_each(use_item)
    })
}
