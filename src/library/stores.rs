//! Exporting, merging and rebuilding stores.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::{RunError, RunFault};
use super::query_options::QueryOptions;
use crate::input::InputError;
use crate::store::{
    ArchiveError, Filter, Lock, MergeCounts, MergeWarning, Selection, Store, StoreError,
    StoreFolder, merge, write_archive,
};

/// Results that have been chosen, to be written as one file with their certificates.
pub struct StoreExport {
    folder: StoreFolder,
    selection: Selection,
}

impl StoreExport {
    pub fn select(store: &Path, options: &QueryOptions) -> Result<Self, RunError> {
        let filter = options.filter().map_err(RunError::new)?;
        Ok(Self {
            folder: StoreFolder::open(store).map_err(RunError::new)?,
            selection: Selection::open(store, &filter).map_err(RunError::new)?,
        })
    }

    pub fn result_count(&self) -> u64 {
        self.selection.matches.len() as u64
    }

    pub fn damage(&self) -> u64 {
        self.selection.damage
    }

    /// Refuses a destination whose replacement would ruin the store.
    pub fn check_destination(&self, path: &Path) -> Result<(), InputError> {
        if self.folder.owns(path) {
            let cause = format!("{} is a part of the store", path.display());
            return Err(InputError::new(cause));
        }
        Ok(())
    }

    pub fn write(&mut self, out: &mut impl Write) -> Result<(), ArchiveError> {
        write_archive(&mut self.selection, out)
    }
}

/// What a merge tells its caller about the source that it is at.
pub enum MergeEvent {
    Warning(MergeWarning),
    Merged(MergeCounts),
}

/// Adds to a store, which is made if need be, what other stores or their exports know.
pub fn merge_stores(
    store: &Path,
    sources: &[PathBuf],
    mut on_event: impl FnMut(&Path, MergeEvent),
) -> Result<(), RunError> {
    if let Some(missing) = sources.iter().find(|source| !source.exists()) {
        let error = InputError::new("there is no such store or file").at(missing.display());
        return Err(RunError::new(RunFault::Input(error)));
    }
    merge_existing(store, sources, &mut on_event).map_err(RunError::new)
}

fn merge_existing(
    store: &Path,
    sources: &[PathBuf],
    on_event: &mut dyn FnMut(&Path, MergeEvent),
) -> Result<(), StoreError> {
    let mut store = Store::open(Lock::take(store, "a merge".into())?)?;
    for source in sources {
        let mut warn = |warning| on_event(source, MergeEvent::Warning(warning));
        let counts = merge(&mut store, source, &mut warn)?;
        on_event(source, MergeEvent::Merged(counts));
    }
    store.close()?;
    Ok(())
}

pub struct Rebuilt {
    pub results: u64,
    /// Damaged stretches of the journal, and damaged certificates.
    pub damage: u64,
}

/// Checks the journal and the certificates' checksums, and makes the index anew.
pub fn rebuild_store(path: &Path) -> Result<Rebuilt, StoreError> {
    // Taking the lock would make a store where there is none.
    StoreFolder::open(path)?;
    let store = Store::rebuild(Lock::take(path, "a rebuild".into())?)?;
    let damage = store.damage;
    store.close()?;
    let results = Selection::open(path, &Filter::default())?.matches.len() as u64;
    Ok(Rebuilt { results, damage })
}
