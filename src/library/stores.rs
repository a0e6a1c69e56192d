//! Exporting, merging, checking and rebuilding stores.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::error::{RunError, RunFault};
use super::query_options::QueryOptions;
use crate::input::InputError;
use crate::store::{
    ArchiveError, Damage, Lock, MergeCounts, MergeWarning, Selection, Store, StoreCheck,
    StoreError, StoreFolder, merge, write_archive,
};

/// Results that have been chosen, to be written as one file with their certificates.
pub struct StoreExport {
    selection: Selection,
}

impl StoreExport {
    pub fn select(store: &Path, options: &QueryOptions) -> Result<Self, RunError> {
        let filter = options.filter().map_err(RunError::new)?;
        Ok(Self {
            selection: Selection::open(store, &filter).map_err(RunError::new)?,
        })
    }

    pub fn result_count(&self) -> u64 {
        self.selection.matches.len() as u64
    }

    pub fn damage(&self) -> &Damage {
        &self.selection.damage
    }

    pub fn write(&mut self, out: &mut impl Write) -> Result<(), ArchiveError> {
        write_archive(&mut self.selection, out)
    }
}

/// What a merge tells its caller about the source that it is at.
pub enum MergeEvent {
    /// A warning about the store that is added to.
    Opened(String),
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
    let path = store;
    let mut store = Store::open(Lock::take(path, "a merge".into())?)?;
    if let Some(news) = store.damage.on_opening() {
        on_event(path, MergeEvent::Opened(news));
    }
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
    pub damage: Damage,
}

/// Checks every checksum, mends the files, and makes sled's databases anew.
pub fn rebuild_store(path: &Path, forgets_losses: bool) -> Result<Rebuilt, StoreError> {
    let mut store = Store::rebuild(lock_existing(path, "a rebuild")?)?;
    if forgets_losses {
        store.forget_losses()?;
    }
    let rebuilt = Rebuilt {
        results: store.result_count(),
        damage: store.damage.clone(),
    };
    store.close()?;
    Ok(rebuilt)
}

/// Withdraws the results that a check has found wrong, so that their sweeps run them again.
pub fn withdraw_wrong_results(path: &Path, check: &StoreCheck) -> Result<u64, StoreError> {
    let mut store = Store::open(lock_existing(path, "a check")?)?;
    // Opening may have mended the journal, and so moved the results.
    let lookup = store.lookup();
    let wrong = check
        .wrong
        .iter()
        .map(|(result, _)| lookup.find_again(result));
    let wrong = wrong
        .filter_map(Result::transpose)
        .collect::<Result<Vec<_>, _>>()?;
    drop(lookup);
    let withdrawn = store.withdraw(&wrong)?;
    store.remember_as_lost(&withdrawn)?;
    store.close()?;
    Ok(withdrawn.len() as u64)
}

fn lock_existing(path: &Path, task: &str) -> Result<Lock, StoreError> {
    // Taking the lock would make a store where there is none.
    StoreFolder::open(path)?;
    Lock::take(path, task.into())
}
