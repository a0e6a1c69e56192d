//! `cover(w, P, C)`: a small subset of P that holds a legal carry out for the digit w and every carry in from C.
//!
//! It takes every lone candidate, lets a [`Choice`] meet the other lists, and repeats on its own result until that
//! stops shrinking, which makes the method stable. Up to 256 carries, sets are bit sets of a fixed width. Beyond
//! that nearly all sets are sparse, so they are sorted lists, tested against one scratch bitmap.

use rustc_hash::FxHashMap;

use super::choice::{Choice, Lists};
use crate::budget::{Meter, Stop};
use crate::search::bits::Bits;
use crate::search::interner::Interner;
use crate::system::{CarryId, CarryTable, DigitId};

/// Numbers a set of carries. Set c is {c}, for each carry c.
pub type SetId = u32;

pub trait Sets {
    /// The set Q of all carries.
    fn all(&self) -> SetId;

    fn size(&self, set: SetId) -> usize;

    fn members(&self, set: SetId) -> Vec<CarryId>;

    /// The number of the set with these members, given in rising order.
    fn number(&mut self, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop>;

    /// `within` must hold a legal carry out for every carry of `incoming`.
    fn cover(
        &mut self,
        digit: DigitId,
        within: SetId,
        incoming: SetId,
        choice: &mut impl Choice,
        meter: &mut Meter,
    ) -> Result<SetId, Stop>;
}

/// Evaluates `$body` with `$sets` bound to the fastest representation for the table.
macro_rules! with_sets {
    ($table:expr, $meter:expr, |$sets:ident| $body:expr) => {{
        use $crate::search::ewm::cover::{BitSets, SparseSets};
        match $table.carry_count() {
            ..=64 => BitSets::<1>::new($table, $meter).and_then(|$sets| $body),
            65..=128 => BitSets::<2>::new($table, $meter).and_then(|$sets| $body),
            129..=256 => BitSets::<4>::new($table, $meter).and_then(|$sets| $body),
            _ => SparseSets::new($table, $meter).and_then(|$sets| $body),
        }
    }};
}
pub(crate) use with_sets;

pub struct BitSets<'a, const WORDS: usize> {
    table: &'a CarryTable,
    lists: Vec<Bits<WORDS>>,
    sets: Vec<Bits<WORDS>>,
    ids: FxHashMap<Bits<WORDS>, SetId>,
    several: Vec<Bits<WORDS>>,
    unmet: Lists,
    taken: Vec<CarryId>,
}

impl<'a, const WORDS: usize> BitSets<'a, WORDS> {
    pub fn new(table: &'a CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        meter.reserve(8 * WORDS * table.list_count())?;
        let lists = (0..table.list_count() as u32)
            .map(|id| table.list(id).iter().copied().collect())
            .collect();
        let carries = 0..table.carry_count() as CarryId;
        let sets = carries
            .clone()
            .map(|carry| Bits::from_iter([carry]))
            .collect();
        let (ids, several, unmet, taken) = Default::default();
        let mut this = Self {
            table,
            lists,
            sets,
            ids,
            several,
            unmet,
            taken,
        };
        this.intern(carries.collect(), meter)?;
        Ok(this)
    }

    #[inline]
    fn intern(&mut self, set: Bits<WORDS>, meter: &mut Meter) -> Result<SetId, Stop> {
        if let Some(carry) = set.lone() {
            return Ok(carry);
        }
        if let Some(&id) = self.ids.get(&set) {
            return Ok(id);
        }
        meter.reserve(32 * WORDS + 16)?;
        self.sets.push(set);
        self.ids.insert(set, self.sets.len() as SetId - 1);
        Ok(self.sets.len() as SetId - 1)
    }
}

impl<const WORDS: usize> Sets for BitSets<'_, WORDS> {
    fn all(&self) -> SetId {
        if self.table.carry_count() == 1 {
            0
        } else {
            self.table.carry_count() as SetId
        }
    }

    fn size(&self, set: SetId) -> usize {
        self.sets[set as usize].len()
    }

    fn members(&self, set: SetId) -> Vec<CarryId> {
        self.sets[set as usize].iter().collect()
    }

    fn number(&mut self, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop> {
        self.intern(members.iter().copied().collect(), meter)
    }

    fn cover(
        &mut self,
        digit: DigitId,
        within: SetId,
        incoming: SetId,
        choice: &mut impl Choice,
        meter: &mut Meter,
    ) -> Result<SetId, Stop> {
        let (start, incoming) = (self.sets[within as usize], self.sets[incoming as usize]);
        let list_ids = self.table.list_ids(digit);
        let mut allowed = start;
        loop {
            meter.tick(4 + WORDS * incoming.len())?;
            let mut lone = Bits::EMPTY;
            self.several.clear();
            for carry in incoming.iter() {
                let list = self.lists[list_ids[carry as usize] as usize] & allowed;
                if list.len() == 1 {
                    lone = lone | list
                } else {
                    self.several.push(list)
                }
            }
            self.unmet.clear();
            self.several
                .iter()
                .filter(|&&list| (list & lone).is_empty())
                .for_each(|list| self.unmet.push(list.iter()));
            let mut result = lone;
            if !self.unmet.is_empty() {
                self.taken.clear();
                self.taken.extend(lone.iter());
                choice.complete(digit, &mut self.unmet, &mut self.taken, meter)?;
                result = self.taken.iter().copied().collect();
            }
            if result == start {
                return Ok(within);
            }
            // Lone candidates stay lone, so a result made of them alone is already stable.
            if result == allowed || result == lone || result.len() == 1 {
                return self.intern(result, meter);
            }
            allowed = result;
        }
    }
}

pub struct SparseSets<'a> {
    table: &'a CarryTable,
    sets: Interner,
    all: SetId,
    /// `ALLOWED` or `TAKEN` during a cover, and 0 otherwise.
    marks: Vec<u8>,
    allowed: Vec<CarryId>,
    unmet: Lists,
    taken: Vec<CarryId>,
}

const ALLOWED: u8 = 1;
const TAKEN: u8 = 2;

impl<'a> SparseSets<'a> {
    pub fn new(table: &'a CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        meter.reserve((Interner::OVERHEAD + 16) * table.carry_count())?;
        let carries: Vec<_> = (0..table.carry_count() as CarryId).collect();
        let mut sets = Interner::default();
        for &carry in &carries {
            sets.intern(&[carry]);
        }
        let all = sets.intern(&carries).0;
        let (allowed, unmet, taken) = Default::default();
        Ok(Self {
            table,
            sets,
            all,
            marks: vec![0; carries.len()],
            allowed,
            unmet,
            taken,
        })
    }

    /// Fills `taken` with the lone candidates, and `unmet` with the lists that they leave.
    fn take_lone(&mut self, digit: DigitId, incoming: SetId) {
        let marks = &mut self.marks;
        self.allowed
            .iter()
            .for_each(|&q| marks[q as usize] = ALLOWED);
        self.unmet.clear();
        self.taken.clear();
        for &carry in self.sets.get(incoming) {
            let list = self.table.next(digit, carry);
            if list.iter().any(|&q| marks[q as usize] == TAKEN) {
                continue;
            }
            let cut = list
                .iter()
                .copied()
                .filter(|&q| marks[q as usize] == ALLOWED);
            let mut probe = cut.clone();
            if let (Some(lone), None) = (probe.next(), probe.next()) {
                marks[lone as usize] = TAKEN;
                self.taken.push(lone);
            } else {
                self.unmet.push(cut);
            }
        }
        self.unmet
            .retain(|list| list.iter().all(|&q| marks[q as usize] != TAKEN));
        self.allowed.iter().for_each(|&q| marks[q as usize] = 0);
        self.taken.sort_unstable();
    }
}

impl Sets for SparseSets<'_> {
    fn all(&self) -> SetId {
        self.all
    }

    fn size(&self, set: SetId) -> usize {
        self.sets.get(set).len()
    }

    fn members(&self, set: SetId) -> Vec<CarryId> {
        self.sets.get(set).to_vec()
    }

    fn number(&mut self, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop> {
        let (id, is_new) = self.sets.intern(members);
        if is_new {
            meter.reserve(8 * members.len() + Interner::OVERHEAD)?;
        }
        Ok(id)
    }

    fn cover(
        &mut self,
        digit: DigitId,
        within: SetId,
        incoming: SetId,
        choice: &mut impl Choice,
        meter: &mut Meter,
    ) -> Result<SetId, Stop> {
        self.allowed.clear();
        self.allowed.extend_from_slice(self.sets.get(within));
        loop {
            meter.tick(8 + self.allowed.len() + 3 * self.size(incoming))?;
            self.take_lone(digit, incoming);
            let only_lone = self.unmet.is_empty();
            choice.complete(digit, &mut self.unmet, &mut self.taken, meter)?;
            self.taken.sort_unstable();
            if only_lone || self.taken.len() == self.allowed.len() || self.taken.len() == 1 {
                break;
            }
            std::mem::swap(&mut self.allowed, &mut self.taken);
        }
        if let [carry] = self.taken[..] {
            return Ok(carry);
        }
        if self.taken.len() == self.size(within) {
            return Ok(within);
        }
        let taken = std::mem::take(&mut self.taken);
        let id = self.number(&taken, meter);
        self.taken = taken;
        id
    }
}
