//! How far each sweep of a store has come. These files are notes: losing one costs time, and no result.

use std::collections::BTreeMap;
use std::fs;
use std::time::{SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use super::entry::Limit;
use super::error::{At, StoreError};
use super::folder::{Folder, replace};
use crate::search::Outcome;
use crate::sweep::Record;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    #[default]
    Running,
    Stopped,
    Finished,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    /// A hash of the sweep's file and flags.
    pub id: String,
    /// Sweeps are numbered in the order in which the store met them.
    pub number: u32,
    pub file: String,
    pub state: State,
    pub limit: Option<Limit>,
    /// The time limit that the file sets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file_seconds: Option<f64>,
    /// `done` and `total` count systems; a base under the goal "smallest alphabet" counts as one.
    pub done: u64,
    pub total: Option<u64>,
    pub seconds_left: Option<f64>,
    pub workers: usize,
    pub address: Option<String>,
    /// Of the results that the latest run has met so far, old or new.
    pub outcomes: BTreeMap<Outcome, u64>,
    /// Jobs that workers answered in the latest run.
    pub ran: u64,
    /// Bases and systems that were left out, by cause.
    pub skipped: BTreeMap<String, u64>,
    /// The first few solved results; where there are many, the smallest alphabet for each of the first few bases.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub successes: Vec<Record>,
    /// Seconds since 1970.
    pub updated: f64,
    /// The build that enumerated the sweep, and the store's stamp at its end. While both hold, it stays finished.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub build: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub stamp: String,
}

impl Progress {
    /// Every sweep of the store, the latest last.
    pub fn all(folder: &Folder) -> Vec<Self> {
        let files = fs::read_dir(folder.file("sweeps"))
            .into_iter()
            .flatten()
            .flatten()
            .map(|file| file.path());
        let files = files.filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "json")
        });
        let mut all: Vec<Self> = files
            .filter_map(|path| serde_json::from_slice(&fs::read(path).ok()?).ok())
            .collect();
        all.sort_by(|a, b| a.updated.total_cmp(&b.updated));
        all
    }

    /// The notes of the sweep with this id, or blank ones with the next number.
    pub fn load(folder: &Folder, id: &str) -> Self {
        let all = Self::all(folder);
        let number = all
            .iter()
            .map(|sweep| sweep.number)
            .max()
            .unwrap_or(0)
            .saturating_add(1);
        all.into_iter()
            .find(|sweep| sweep.id == id)
            .unwrap_or(Self {
                id: id.into(),
                number,
                ..Self::default()
            })
    }

    pub fn save(&mut self, folder: &Folder) -> Result<(), StoreError> {
        self.updated = SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .map_or(0.0, |time| time.as_secs_f64());
        let sweeps = folder.file("sweeps");
        let json = serde_json::to_vec(self).unwrap_or_default();
        fs::create_dir_all(&sweeps)
            .and_then(|()| replace(&sweeps.join(format!("{}.json", self.id)), &json, false))
            .at(&sweeps)
    }
}
