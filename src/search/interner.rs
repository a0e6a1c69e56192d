//! Numbers distinct lists of indices. A list that is already known costs no allocation.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Lists of any kind of index are kept as plain words, which hash and compare fastest.
#[derive(Clone)]
pub struct Interner {
    /// List n is `words[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    words: Vec<u32>,
    slots: HashTable<Slot>,
}

#[derive(Clone, Copy)]
struct Slot {
    number: u32,
    /// With part of the hash at hand, growing the table reads no list.
    short_hash: u32,
}

pub struct Interned {
    pub number: usize,
    pub is_new: bool,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            bounds: vec![0],
            words: Vec::new(),
            slots: HashTable::new(),
        }
    }
}

impl Interner {
    /// Bytes that a new list takes beyond four for each index.
    pub const OVERHEAD: usize = 32;

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn get<Index: bytemuck::Pod>(&self, number: usize) -> &[Index] {
        bytemuck::cast_slice(&self.words[self.bounds[number]..self.bounds[number + 1]])
    }

    #[inline]
    pub fn intern<Index: bytemuck::Pod>(&mut self, list: &[Index]) -> Interned {
        let words: &[u32] = bytemuck::cast_slice(list);
        let short_hash = FxBuildHasher.hash_one(words) as u32;
        let holds_list = |slot: &Slot| {
            slot.short_hash == short_hash && self.get::<u32>(slot.number as usize) == words
        };
        if let Some(slot) = self.slots.find(widen(short_hash), holds_list) {
            return Interned {
                number: slot.number as usize,
                is_new: false,
            };
        }

        let number = self.len();
        self.words.extend_from_slice(words);
        self.bounds.push(self.words.len());
        let slot = Slot {
            number: number as u32,
            short_hash,
        };
        self.slots
            .insert_unique(widen(short_hash), slot, |slot| widen(slot.short_hash));
        Interned {
            number,
            is_new: true,
        }
    }
}

/// The table uses both ends of a 64-bit hash. Multiplying by 2⁶⁴ over the golden ratio fills them.
#[inline]
fn widen(short_hash: u32) -> u64 {
    u64::from(short_hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
