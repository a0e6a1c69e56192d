//! Replacing a damaged journal with one that holds all the results that are left.

use std::fs;
use std::io::Write;

use super::entry::Entry;
use super::error::{At, StoreError};
use super::folder::{StoreFolder, ignore_absence};
use super::index::INDEX;
use super::inventory::{Inventory, count_by_sweep, is_sound};
use super::journal::encode_frames;
use super::lock::{Lock, LockOwner};
use super::mark::{Lengths, Mark};
use super::tables::TABLES;
use crate::atomic_file::{NewFile, ReadableBy};

/// Bounds the records that are in memory at a time.
const RESULTS_PER_WRITE: usize = 4096;

/// Whether the store is idle, sound and complete, so that a writer would find nothing to mend.
pub fn needs_no_writer(folder: &StoreFolder) -> bool {
    LockOwner::of(folder).is_none()
        && Mark::read(folder).is_some_and(|mark| mark.lost.is_empty())
        && INDEX.is_current(folder)
        && TABLES.is_current(folder)
        && is_sound(folder).is_ok_and(|is_sound| is_sound)
}

/// Gives the number of places that were damaged. The mark then remembers what is lost.
pub fn repair(lock: &Lock) -> Result<u64, StoreError> {
    let folder = &lock.folder;
    let mut inventory = Inventory::take_with(folder, true)?;
    inventory.standing.sort_unstable_by_key(|it| it.place);
    let path = folder.journal();
    let new = NewFile::create_in(folder.path(), ReadableBy::Anyone).at(&path)?;
    new.copy_permissions_of(&path).at(&path)?;
    let length = write_journal(&mut inventory, |frames| {
        new.file().write_all(frames).at(&path)
    })?;
    new.file().sync_all().at(&path)?;

    // In this order, a kill at any point leaves a store that the next writer mends the same way.
    let mark = Mark {
        lengths: Lengths {
            journal: length,
            certificates: inventory.reader.certificates.length()?,
        },
        written: count_by_sweep(&inventory.standing),
        lost: inventory.damage.lost,
    };
    mark.write_synced(folder)?;
    keep_damaged_journal(folder)?;
    new.close().rename_to(&path).at(&path)?;
    folder.sync()?;
    TABLES.break_seal(folder)?;
    Ok(inventory.damage.places.max(1))
}

/// Gives the length written.
fn write_journal(
    inventory: &mut Inventory,
    mut write: impl FnMut(&[u8]) -> Result<(), StoreError>,
) -> Result<u64, StoreError> {
    let mut length = 0;
    for results in inventory.standing.chunks(RESULTS_PER_WRITE) {
        let mut records = Vec::with_capacity(results.len());
        for result in results {
            records.push(inventory.reader.json(result)?.to_vec());
        }
        let entries = results.iter().map(|result| result.entry);
        let pairs: Vec<(Entry, &[u8])> = entries.zip(records.iter().map(Vec::as_slice)).collect();
        let (frames, _) = encode_frames(length, &pairs);
        write(&frames)?;
        length += frames.len() as u64;
    }
    Ok(length)
}

/// It is still of use if, say, the certificates were only mislaid.
fn keep_damaged_journal(folder: &StoreFolder) -> Result<(), StoreError> {
    let path = folder.file("journal.damaged");
    ignore_absence(fs::remove_file(&path)).at(&path)?;
    let copy = |_| fs::copy(folder.journal(), &path).map(drop);
    fs::hard_link(folder.journal(), &path)
        .or_else(copy)
        .at(&path)
}
