//! The results about faulty input that a sweep replaces.
//!
//! A line that has been mended is another job, so its new result does not replace the old one by
//! itself. An old one goes if this sweep does not give it again, but has a system of its name, or
//! is a later version of the file that it came from.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::store::{
    Lookup, ResultKey, ResultReader, StoreError, StoreFolder, StoredResult, SweepProgress,
};

pub struct MendedLines {
    /// Those that this sweep has not met, each with its name.
    unmet: FxHashMap<ResultKey, (StoredResult, String)>,
    /// For each of their names, whether this sweep has a system of that name.
    has_namesake: FxHashMap<String, bool>,
}

impl MendedLines {
    pub fn new(lookup: &Lookup, reader: &mut ResultReader) -> Result<Self, StoreError> {
        let mut unmet = FxHashMap::default();
        let mut has_namesake = FxHashMap::default();
        let mut faults = lookup.faults()?;
        // In this order, each frame of the journal is read about once.
        faults.sort_unstable_by_key(|result| result.entry.position);
        for result in faults {
            let name = reader.record(&result)?.name;
            has_namesake.insert(name.clone(), false);
            unmet.insert(result.entry.key, (result, name));
        }
        Ok(Self {
            unmet,
            has_namesake,
        })
    }

    /// Notes a line of the plan.
    pub fn meet(&mut self, key: &ResultKey, name: &str) {
        if self.unmet.is_empty() {
            return;
        }
        self.unmet.remove(key);
        if let Some(has_namesake) = self.has_namesake.get_mut(name) {
            *has_namesake = true;
        }
    }

    pub fn outdated_by(self, finished: &SweepProgress, folder: &StoreFolder) -> Vec<StoredResult> {
        let notes = SweepProgress::all(folder);
        let repeated = notes.iter().filter(|note| finished.repeats(note));
        let repeated: FxHashSet<u32> = repeated.map(|note| note.number).collect();
        let is_outdated = |(result, name): &(StoredResult, String)| {
            self.has_namesake[name] || repeated.contains(&result.entry.position.sweep)
        };
        let outdated = self.unmet.into_values().filter(is_outdated);
        outdated.map(|(result, _)| result).collect()
    }
}
