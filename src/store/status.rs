//! What a store holds, and what is being done to it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::damage::Damage;
use super::error::StoreError;
use super::filter::Filter;
use super::folder::StoreFolder;
use super::lock::LockOwner;
use super::lookup::Lookup;
use super::progress::{SweepProgress, SweepState};
use super::selection::Selection;
use super::tables::{Counts, read_tables};
use crate::search::Outcome;

#[derive(Debug, Serialize, Deserialize)]
pub struct StoreStatus {
    pub results: u64,
    pub outcomes: BTreeMap<Outcome, u64>,
    /// How many of the impossible results hold for every anticipation.
    #[serde(default)]
    pub barriers: u64,
    /// In how many places. It is above 0 until what was lost is restored.
    pub damage: u64,
    /// What the damage has cost, in words.
    #[serde(default)]
    pub warning: Option<String>,
    /// The process that is writing to the store.
    pub writer: Option<LockOwner>,
    /// The latest last.
    pub sweeps: Vec<SweepProgress>,
}

impl StoreStatus {
    pub fn read(store: &Path) -> Result<Self, StoreError> {
        let folder = StoreFolder::open(store)?;
        Self::with(&folder, || {
            if let Some(counts) = read_tables(&folder, |tables| Ok(tables.counts())) {
                return Ok((counts, Damage::remembered(&folder)));
            }
            let selection = Selection::from_journal(&folder, &Filter::default())?;
            Ok((Counts::of(&selection.matches), selection.damage))
        })
    }

    /// For the process that holds the store.
    pub fn of_open_store(lookup: &Lookup) -> Result<Self, StoreError> {
        let folder = &lookup.folder;
        Self::with(folder, || {
            Ok((lookup.tables.counts(), Damage::remembered(folder)))
        })
    }

    fn with(
        folder: &StoreFolder,
        count: impl FnOnce() -> Result<(Counts, Damage), StoreError>,
    ) -> Result<Self, StoreError> {
        let writer = LockOwner::of(folder);
        // The notes are read before the results, so that they never count more than those.
        let mut sweeps = SweepProgress::all(folder);
        let (counts, damage) = count()?;
        for (age, sweep) in sweeps.iter_mut().rev().enumerate() {
            let can_be_running = writer.is_some() && age == 0;
            make_current(sweep, can_be_running, &damage);
        }
        Ok(Self {
            results: counts.outcomes.values().sum(),
            outcomes: counts.outcomes,
            barriers: counts.barriers,
            damage: damage.extent(),
            warning: damage.warning,
            writer,
            sweeps,
        })
    }
}

/// Drops from a note what has ceased to be true, and what only a coordinator needs.
fn make_current(sweep: &mut SweepProgress, can_be_running: bool, damage: &Damage) {
    if let Some(&lost) = damage.lost.get(&sweep.number)
        && sweep.state == SweepState::Finished
    {
        sweep.state = SweepState::Stopped;
        sweep.done = sweep.done.saturating_sub(lost.max(1));
    }
    // A coordinator that was killed could not say so.
    if sweep.state == SweepState::Running && !can_be_running {
        sweep.state = SweepState::Stopped;
    }
    if sweep.state != SweepState::Running {
        sweep.workers = 0;
        sweep.seconds_left = None;
        sweep.address = None;
    }
    sweep.successes.clear();
    sweep.flags.clear();
    sweep.build.clear();
    sweep.stamp.clear();
}
