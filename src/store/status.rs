//! What a store holds, and what is being done to it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::StoreError;
use super::folder::{Folder, Holder};
use super::progress::{Progress, State};
use super::results::{Filter, Selection};
use crate::search::Outcome;

#[derive(Debug, Serialize, Deserialize)]
pub struct Status {
    pub results: u64,
    pub outcomes: BTreeMap<Outcome, u64>,
    /// Stretches of the journal that cannot be read.
    pub damage: u64,
    /// The process that is writing to the store.
    pub writer: Option<Holder>,
    /// The latest last.
    pub sweeps: Vec<Progress>,
}

impl Status {
    pub fn read(store: &Path) -> Result<Self, StoreError> {
        let folder = Folder::open(store)?;
        // The notes are read first, so that they never count more than the results that are read after them.
        let (writer, mut sweeps) = (folder.holder(), Progress::all(&folder));
        let results = Selection::open(store, &Filter::default())?;
        let mut outcomes = BTreeMap::new();
        results
            .matches
            .iter()
            .for_each(|result| *outcomes.entry(result.entry.outcome).or_default() += 1);
        for (age, sweep) in sweeps.iter_mut().rev().enumerate() {
            // A coordinator that was killed could not say so.
            if sweep.state == State::Running && (writer.is_none() || age > 0) {
                sweep.state = State::Stopped;
            }
            if sweep.state != State::Running {
                (sweep.workers, sweep.seconds_left, sweep.address) = (0, None, None);
            }
            (sweep.successes, sweep.build, sweep.stamp) = Default::default();
        }
        Ok(Self {
            results: results.matches.len() as u64,
            outcomes,
            damage: results.damage,
            writer,
            sweeps,
        })
    }
}
