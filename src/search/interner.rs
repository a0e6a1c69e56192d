//! Numbers distinct lists of indices. A list that is already known costs no allocation.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone)]
pub struct Interner {
    ends: Vec<usize>,
    items: Vec<u32>,
    /// Each entry keeps 32 bits of its hash, so that growing the table reads no list.
    table: HashTable<(u32, u32)>,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            ends: vec![0],
            items: Vec::new(),
            table: HashTable::new(),
        }
    }
}

impl Interner {
    /// Bytes that a new list takes beyond four for each index.
    pub const OVERHEAD: usize = 32;

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[u32] {
        &self.items[self.ends[id as usize]..self.ends[id as usize + 1]]
    }

    /// The list's number, and whether it is new.
    #[inline]
    pub fn intern(&mut self, list: &[u32]) -> (u32, bool) {
        let spread = |short: u32| u64::from(short).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let short = FxBuildHasher.hash_one(list) as u32;
        if let Some(&(id, _)) = self.table.find(spread(short), |&(id, hash)| {
            hash == short && self.get(id) == list
        }) {
            return (id, false);
        }
        let id = self.len() as u32;
        self.items.extend_from_slice(list);
        self.ends.push(self.items.len());
        self.table
            .insert_unique(spread(short), (id, short), |&(_, hash)| spread(hash));
        (id, true)
    }
}
