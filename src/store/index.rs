//! The writer's sled index: for each base, job and label, the result's entry and its place.
//!
//! A job's best result lies in the `job_map`, and its results under other names in a tree of their
//! own. A further tree holds one result for each distinct barrier, under a key that starts with
//! that of its system. The last lists the keys of results about faulty input.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::database::{Database, DatabaseKind};
use super::entry::StoredResult;
use super::error::{At, StoreError};
use super::job_map::JobMap;
use super::key::{JobKey, ResultKey, SystemKey, barrier_key};
use crate::certificate::Certificate;

pub const INDEX: DatabaseKind = DatabaseKind {
    folder_name: "index",
};

#[derive(Clone)]
pub struct Index {
    database: Database,
    best: JobMap,
    others: sled::Tree,
    barriers: sled::Tree,
    faults: sled::Tree,
    /// Spares every job a second look-up in a store that has none.
    has_barriers: Arc<AtomicBool>,
}

/// What the index holds for a job.
#[derive(Clone, Copy, Default)]
pub struct Indexed {
    /// The job's best result under any name.
    pub best: Option<StoredResult>,
    /// The result under the name that was asked for.
    pub own: Option<StoredResult>,
}

impl Index {
    pub fn new(database: Database) -> Result<Self, StoreError> {
        let tree = |name| database.sled.open_tree(name).at(&database.path);
        let barriers = tree("barriers")?;
        let has_barriers = barriers.first().at(&database.path)?.is_some();
        Ok(Self {
            best: JobMap::new(database.clone()),
            others: tree("others")?,
            faults: tree("faults")?,
            database,
            barriers,
            has_barriers: Arc::new(has_barriers.into()),
        })
    }

    pub fn flush(&self) -> Result<(), StoreError> {
        self.best.flush()
    }

    pub fn into_database(self) -> Database {
        self.database
    }

    pub fn find(&self, key: &ResultKey) -> Result<Indexed, StoreError> {
        let best = self.best.get(&key.job)?;
        let own = match best {
            None => None,
            Some(best) if best.entry.key == *key => Some(best),
            Some(_) => {
                let value = self.others.get(key.to_bytes()).transpose();
                value.map(|value| self.decode(value)).transpose()?
            }
        };
        Ok(Indexed { best, own })
    }

    /// Replaces or withdraws any result with the same key. `before` is what `find` gave for it.
    pub fn put(&self, result: &StoredResult, before: &Indexed) -> Result<(), StoreError> {
        let entry = &result.entry;
        if entry.is_about_faulty_keys() {
            self.faults
                .insert(entry.key.to_bytes(), &[])
                .at(&self.database.path)?;
        }
        let other_best = before.best.filter(|best| best.entry.key != entry.key);
        match other_best {
            Some(_) if entry.is_withdrawn => self.remove_other(&entry.key),
            None if entry.is_withdrawn => self.withdraw_best(result),
            Some(best) if best.entry.improves_on(entry) && !entry.improves_on(&best.entry) => {
                self.put_other(result)
            }
            // The two change places.
            Some(best) => {
                self.put_other(&best)?;
                self.best.put(result)?;
                self.remove_other(&entry.key)
            }
            None => self.best.put(result),
        }
    }

    /// The best of the job's results under other names takes its place.
    fn withdraw_best(&self, withdrawal: &StoredResult) -> Result<(), StoreError> {
        let key = withdrawal.entry.key.to_bytes();
        let mut next_best: Option<StoredResult> = None;
        for value in self.others.scan_prefix(&key[..JobKey::BYTES]).values() {
            let other = self.decode(value)?;
            if next_best.is_none_or(|best| other.entry.improves_on(&best.entry)) {
                next_best = Some(other);
            }
        }
        self.best.put(next_best.as_ref().unwrap_or(withdrawal))?;
        next_best.map_or(Ok(()), |best| self.remove_other(&best.entry.key))
    }

    fn put_other(&self, result: &StoredResult) -> Result<(), StoreError> {
        let insertion = self
            .others
            .insert(result.entry.key.to_bytes(), encoded(result));
        insertion.map(drop).at(&self.database.path)
    }

    fn remove_other(&self, key: &ResultKey) -> Result<(), StoreError> {
        self.others
            .remove(key.to_bytes())
            .map(drop)
            .at(&self.database.path)
    }

    /// The standing results that are about faulty input.
    pub fn faults(&self) -> Result<Vec<StoredResult>, StoreError> {
        let mut results = Vec::new();
        for key in self.faults.iter().keys() {
            let key = key.at(&self.database.path)?;
            let (key, _) = ResultKey::split_from(&key).ok_or_else(|| self.database.damaged())?;
            let standing = self.find(&key)?.own;
            results.extend(standing.filter(|result| result.entry.is_about_faulty_keys()));
        }
        Ok(results)
    }

    /// Lists a result under its barrier, unless an earlier one has a barrier of the same claim.
    pub fn put_barrier(
        &self,
        barrier: &Certificate,
        result: &StoredResult,
    ) -> Result<(), StoreError> {
        let key = barrier_key(barrier);
        if !self.barriers.contains_key(&key).at(&self.database.path)? {
            self.barriers
                .insert(key, encoded(result))
                .at(&self.database.path)?;
            self.has_barriers.store(true, Ordering::Release);
        }
        Ok(())
    }

    pub fn remove_barrier(&self, barrier: &Certificate) -> Result<(), StoreError> {
        let removal = self.barriers.remove(barrier_key(barrier));
        removal.map(drop).at(&self.database.path)
    }

    pub fn has_barriers(&self) -> bool {
        self.has_barriers.load(Ordering::Acquire)
    }

    /// The results that hold this system's barriers.
    pub fn barriers_of(&self, system: &SystemKey) -> Result<Vec<StoredResult>, StoreError> {
        let values = self.barriers.scan_prefix(system.0).values();
        values.map(|value| self.decode(value)).collect()
    }

    fn decode(&self, value: sled::Result<sled::IVec>) -> Result<StoredResult, StoreError> {
        let result = StoredResult::decode(&value.at(&self.database.path)?);
        result.ok_or_else(|| self.database.damaged())
    }
}

fn encoded(result: &StoredResult) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(StoredResult::BYTES);
    result.encode(&mut bytes);
    bytes
}
