//! How much of the journal and the certificates has been acknowledged, and what has been lost.
//!
//! The mark is written after the journal is synced, and before its results count. So it can lag
//! behind the journal, but a journal that falls short of it is damaged.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::FileExt;

use serde::{Deserialize, Serialize};

use super::error::{At, StoreError};
use super::folder::{StoreFolder, open_or_create};
use super::progress::SweepProgress;

const MARK_FILE: &str = "journal.mark";
const MARK_FORMAT: &str = "paradd-mark/1";

/// A number of results for each sweep, by its number.
pub type BySweep = BTreeMap<u32, u64>;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Lengths {
    pub journal: u64,
    pub certificates: u64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Mark {
    pub lengths: Lengths,
    /// The entries in the journal, whether they stand or not.
    pub written: BySweep,
    /// What is gone until its sweep runs again. 0 says that the number is not known.
    pub lost: BySweep,
}

impl Mark {
    /// `None` if it is missing, as in a store of the first release, or damaged.
    pub fn read(folder: &StoreFolder) -> Option<Self> {
        let bytes = fs::read(folder.file(MARK_FILE)).ok()?;
        let first_line = bytes.split(|&byte| byte == b'\n').next()?;
        let (_, json) = str::from_utf8(first_line).ok()?.rsplit_once(' ')?;
        let is_intact = bytes.starts_with(line_for(json).as_bytes());
        serde_json::from_str(json).ok().filter(|_| is_intact)
    }

    /// Without a mark, the notes say how long the files were at the end of each sweep.
    pub fn acknowledged(folder: &StoreFolder) -> Lengths {
        if let Some(mark) = Self::read(folder) {
            return mark.lengths;
        }
        let notes = SweepProgress::all(folder);
        let at_last_end = notes.iter().rev().find_map(|note| lengths_in(&note.stamp));
        at_last_end.unwrap_or_default()
    }

    /// It is written in place, which also works on a full disk. Only its first line counts.
    pub fn write(&self, folder: &StoreFolder) -> Result<File, StoreError> {
        let path = folder.file(MARK_FILE);
        let json = serde_json::to_string(self).expect("numbers can be written as JSON");
        let file = open_or_create(&path)?;
        file.write_all_at(line_for(&json).as_bytes(), 0).at(&path)?;
        Ok(file)
    }

    /// For a mark that claims less than the last, or that records a loss.
    pub fn write_synced(&self, folder: &StoreFolder) -> Result<(), StoreError> {
        self.write(folder)?.sync_data().at(&folder.file(MARK_FILE))
    }
}

fn line_for(json: &str) -> String {
    let checksum = crc32fast::hash(json.as_bytes());
    format!("{MARK_FORMAT} {checksum:08x} {json}\n")
}

/// A stamp is `LENGTH@TIME LENGTH@TIME`.
fn lengths_in(stamp: &str) -> Option<Lengths> {
    let length = |file: &str| file.split_once('@')?.0.parse().ok();
    let (journal, certificates) = stamp.split_once(' ')?;
    Some(Lengths {
        journal: length(journal)?,
        certificates: length(certificates)?,
    })
}
