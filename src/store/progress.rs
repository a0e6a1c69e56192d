//! How far each sweep of a store has come. These files are notes: losing one costs time, and no
//! result.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use super::error::{At, StoreError};
use super::folder::{StoreFolder, visible_files};
use super::limit::Limit;
use crate::atomic_file::replace;
use crate::search::Outcome;
use crate::sweep::Record;

const NOTES_FOLDER: &str = "sweeps";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SweepState {
    #[default]
    Running,
    Stopped,
    Finished,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct SweepProgress {
    /// A hash of the sweep's file and flags.
    pub id: String,
    /// Sweeps are numbered in the order in which the store met them.
    pub number: u32,
    pub file: String,
    /// A hash of the keys that were given as flags. Empty for none.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub flags: String,
    pub state: SweepState,
    pub limit: Option<Limit>,
    /// The time limit that the file sets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file_steps: Option<u64>,
    /// `done` and `total` count systems; a base under the goal "smallest alphabet" counts as one.
    pub done: u64,
    pub total: Option<u64>,
    pub seconds_left: Option<f64>,
    pub workers: usize,
    pub address: Option<String>,
    /// Of the results that the latest run has met so far, old or new.
    pub outcomes: BTreeMap<Outcome, u64>,
    /// How many of the impossible ones hold for every anticipation.
    pub barriers: u64,
    /// Jobs that workers answered in the latest run.
    pub ran: u64,
    /// Those that it gave up, and which any later run tries again.
    pub given_up: u64,
    /// Bases and systems that were left out, by cause.
    pub skipped: BTreeMap<String, u64>,
    /// The first few results that add; where there are many, the best for each of the first few
    /// bases.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub successes: Vec<Record>,
    /// Seconds since 1970.
    pub updated: f64,
    /// The build that enumerated the sweep, and the store's stamp at its end. While both hold, it
    /// stays finished.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub build: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub stamp: String,
}

impl SweepProgress {
    /// Every sweep of the store whose note can be read, the latest last.
    pub fn all(folder: &StoreFolder) -> Vec<Self> {
        let files = visible_files(&folder.file(NOTES_FOLDER));
        let notes = files.iter().filter_map(|file| Self::read(&file.path()));
        let mut all: Vec<Self> = notes.collect();
        all.sort_by(|a, b| a.updated.total_cmp(&b.updated));
        all
    }

    fn read(path: &Path) -> Option<Self> {
        if path.extension()? != "json" {
            return None;
        }
        serde_json::from_slice(&fs::read(path).ok()?).ok()
    }

    /// Whether this is the same sweep as `other`, or one of the same file after it was edited.
    pub fn repeats(&self, other: &Self) -> bool {
        self.number == other.number || (self.file == other.file && self.flags == other.flags)
    }

    /// The note of the sweep with this id, if the store has met it.
    pub fn find(folder: &StoreFolder, id: &str) -> Option<Self> {
        Self::all(folder).into_iter().find(|sweep| sweep.id == id)
    }

    /// A blank note with the next number. `id` makes its id from that number.
    pub fn next(folder: &StoreFolder, id: impl FnOnce(u32) -> String) -> Self {
        let last = Self::all(folder).iter().map(|sweep| sweep.number).max();
        let number = last.map_or(1, |last| last.saturating_add(1));
        Self {
            id: id(number),
            number,
            ..Self::default()
        }
    }

    /// Only the owner of the lock may call this.
    pub fn save(&mut self, folder: &StoreFolder) -> Result<(), StoreError> {
        // A clock that is set before 1970 only puts the notes out of order.
        let since_1970 = SystemTime::now().duration_since(UNIX_EPOCH);
        self.updated = since_1970.map_or(0.0, |time| time.as_secs_f64());
        let json = serde_json::to_vec(self).expect("a note can be written as JSON");
        let notes = folder.file(NOTES_FOLDER);
        fs::create_dir_all(&notes).at(&notes)?;
        replace(&notes.join(format!("{}.json", self.id)), &json).at(&notes)
    }
}
