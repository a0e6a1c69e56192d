//! What a store holds, and what is being done to it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::StoreError;
use super::folder::StoreFolder;
use super::lock::LockOwner;
use super::progress::{SweepProgress, SweepState};
use super::selection::{Filter, Selection};
use crate::search::Outcome;

#[derive(Debug, Serialize, Deserialize)]
pub struct StoreStatus {
    pub results: u64,
    pub outcomes: BTreeMap<Outcome, u64>,
    /// How many of the impossible results hold for every anticipation.
    #[serde(default)]
    pub barriers: u64,
    /// Stretches of the journal that cannot be read.
    pub damage: u64,
    /// The process that is writing to the store.
    pub writer: Option<LockOwner>,
    /// The latest last.
    pub sweeps: Vec<SweepProgress>,
}

impl StoreStatus {
    pub fn read(store: &Path) -> Result<Self, StoreError> {
        let folder = StoreFolder::open(store)?;
        let writer = LockOwner::of(&folder);
        // The notes are read before the results, so that they never count more than those.
        let mut sweeps = SweepProgress::all(&folder);
        let selection = Selection::open(store, &Filter::default())?;

        let mut outcomes = BTreeMap::new();
        let mut barriers = 0;
        for result in &selection.matches {
            barriers += u64::from(result.entry.has_barrier);
            *outcomes.entry(result.entry.outcome).or_default() += 1;
        }
        for (age, sweep) in sweeps.iter_mut().rev().enumerate() {
            let can_be_running = writer.is_some() && age == 0;
            make_current(sweep, can_be_running);
        }
        Ok(Self {
            results: selection.matches.len() as u64,
            outcomes,
            barriers,
            damage: selection.damage,
            writer,
            sweeps,
        })
    }
}

/// Drops from a note what has ceased to be true, and what only a coordinator needs.
fn make_current(sweep: &mut SweepProgress, can_be_running: bool) {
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
    sweep.build.clear();
    sweep.stamp.clear();
}
