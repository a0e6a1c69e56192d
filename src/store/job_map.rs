//! One result for each job, kept in sled some dozens to a value.
//!
//! An insertion into sled costs as much as all the other work on a cheap job. So the jobs of a base
//! form a trie by their hash, whose nodes are the values. A job lies in the first node on its path
//! that had room for it. Nodes that were used lately are kept in memory, and written together.

use std::collections::hash_map::Entry::{Occupied, Vacant};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::database::Database;
use super::entry::StoredResult;
use super::error::{At, StoreError};
use super::key::{BaseKey, JobKey};

const RESULTS_PER_NODE: usize = 32;
/// A node has eight children.
const BITS_PER_LEVEL: u32 = 3;
/// Some 20 MB if all are full.
const CACHED_NODES: usize = 8192;

/// The base, and the leading bits of the job's hash after a bit 1 that shows how many they are.
type NodeKey = (BaseKey, u64);

#[derive(Clone)]
pub struct JobMap {
    database: Database,
    cache: Arc<Mutex<FxHashMap<NodeKey, Node>>>,
}

struct Node {
    /// Encoded results, each of which starts with its job's key.
    rows: Vec<u8>,
    is_changed: bool,
}

impl Node {
    fn start_of(&self, job: &JobKey) -> Option<usize> {
        let is_of_job = |row: &[u8]| row[size_of::<BaseKey>()..].starts_with(&job.content);
        let index = self
            .rows
            .chunks_exact(StoredResult::BYTES)
            .position(is_of_job)?;
        Some(index * StoredResult::BYTES)
    }

    fn has_room(&self) -> bool {
        self.rows.len() < RESULTS_PER_NODE * StoredResult::BYTES
    }
}

impl JobMap {
    pub fn new(database: Database) -> Self {
        let cache = Arc::default();
        Self { database, cache }
    }

    pub fn get(&self, job: &JobKey) -> Result<Option<StoredResult>, StoreError> {
        let decode = |row: &[u8]| StoredResult::decode(row).ok_or_else(|| self.database.damaged());
        let found = self.with_node_of(job, |node, start| {
            start.map(|start| decode(&node.rows[start..])).transpose()
        })??;
        Ok(found.filter(|result| !result.entry.is_withdrawn))
    }

    /// A withdrawal removes the job's result.
    pub fn put(&self, result: &StoredResult) -> Result<(), StoreError> {
        self.with_node_of(&result.entry.key.job, |node, start| {
            if let Some(start) = start {
                node.rows.drain(start..start + StoredResult::BYTES);
            }
            result.encode(&mut node.rows);
            node.is_changed = true;
        })
    }

    /// Shows the node that has the job, with the start of its row, or else the node that it belongs
    /// in.
    fn with_node_of<T>(
        &self,
        job: &JobKey,
        visit: impl FnOnce(&mut Node, Option<usize>) -> T,
    ) -> Result<T, StoreError> {
        let mut cache = self.cache();
        if cache.len() >= CACHED_NODES {
            self.write_changes(&mut cache)?;
        }
        let mut hash = u128::from_be_bytes(job.content);
        let mut path: u64 = 1;
        loop {
            let node = match cache.entry((job.base, path)) {
                Occupied(cached) => cached.into_mut(),
                Vacant(place) => place.insert(self.read((job.base, path))?),
            };
            let start = node.start_of(job);
            let is_last_level = path.leading_zeros() < BITS_PER_LEVEL;
            if start.is_some() || node.has_room() || is_last_level {
                return Ok(visit(node, start));
            }
            path = path << BITS_PER_LEVEL | (hash >> (u128::BITS - BITS_PER_LEVEL)) as u64;
            hash <<= BITS_PER_LEVEL;
        }
    }

    fn cache(&self) -> MutexGuard<'_, FxHashMap<NodeKey, Node>> {
        // After a panic the index is not sealed, and so is made anew.
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read(&self, key: NodeKey) -> Result<Node, StoreError> {
        let rows = self
            .database
            .sled
            .get(key_bytes(key))
            .at(&self.database.path)?;
        Ok(Node {
            rows: rows.map(|rows| rows.to_vec()).unwrap_or_default(),
            is_changed: false,
        })
    }

    pub fn flush(&self) -> Result<(), StoreError> {
        self.write_changes(&mut self.cache())?;
        self.database.sled.flush().map(drop).at(&self.database.path)
    }

    /// Also empties the cache. In the order of their keys, each page of sled's is read only once.
    fn write_changes(&self, cache: &mut FxHashMap<NodeKey, Node>) -> Result<(), StoreError> {
        let mut changed = Vec::from_iter(cache.drain().filter(|(_, node)| node.is_changed));
        changed.sort_unstable_by_key(|&(key, _)| key);
        for (key, node) in changed {
            self.database
                .sled
                .insert(key_bytes(key), node.rows)
                .at(&self.database.path)?;
        }
        Ok(())
    }
}

fn key_bytes((base, path): NodeKey) -> Vec<u8> {
    [base, path.to_be_bytes()].concat()
}
