//! [`Sets`] as bits, for tables with few carries.

use rustc_hash::FxHashMap;

use super::choice::{Choice, UnmetLists};
use super::sets::{SetId, Sets};
use crate::budget::{Meter, Stop};
use crate::search::carry_bits::CarryBits;
use crate::system::{CarryId, CarryTable, DigitId, ListId};

pub struct BitSets<'a, const WORDS: usize> {
    table: &'a CarryTable,
    /// The table's lists of legal carries out.
    lists: Vec<CarryBits<WORDS>>,
    sets: Vec<CarryBits<WORDS>>,
    /// For the sets with several members.
    ids: FxHashMap<CarryBits<WORDS>, SetId>,
    all: SetId,

    // Buffers that each cover reuses.
    lists_with_a_choice: Vec<CarryBits<WORDS>>,
    unmet: UnmetLists,
    taken: Vec<CarryId>,
}

impl<'a, const WORDS: usize> BitSets<'a, WORDS> {
    pub fn new(table: &'a CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        meter.reserve(size_of::<CarryBits<WORDS>>() * table.list_count())?;
        let as_bits = |list| table.list(list).iter().copied().collect();
        let mut sets = Self {
            table,
            lists: ListId::all(table.list_count()).map(as_bits).collect(),
            sets: table.carry_ids().map(CarryBits::single).collect(),
            ids: FxHashMap::default(),
            all: SetId::new(0),
            lists_with_a_choice: Vec::new(),
            unmet: UnmetLists::default(),
            taken: Vec::new(),
        };
        sets.all = sets.intern(table.carry_ids().collect(), meter)?;
        Ok(sets)
    }

    #[inline]
    fn intern(&mut self, set: CarryBits<WORDS>, meter: &mut Meter) -> Result<SetId, Stop> {
        if let Some(carry) = set.only_member() {
            return Ok(SetId::single(carry));
        }
        if let Some(&id) = self.ids.get(&set) {
            return Ok(id);
        }
        meter.reserve(32 * WORDS + 16)?;
        let id = SetId::new(self.sets.len());
        self.sets.push(set);
        self.ids.insert(set, id);
        Ok(id)
    }

    /// Returns the lone candidates, and fills `unmet` with the lists that they leave.
    #[inline]
    fn take_lone_candidates(
        &mut self,
        list_of_carry: &[ListId],
        allowed: CarryBits<WORDS>,
        incoming: CarryBits<WORDS>,
    ) -> CarryBits<WORDS> {
        let mut lone = CarryBits::EMPTY;
        self.lists_with_a_choice.clear();
        for carry_in in incoming.iter() {
            let list = self.lists[list_of_carry[carry_in]] & allowed;
            if list.len() == 1 {
                lone |= list;
            } else {
                self.lists_with_a_choice.push(list);
            }
        }
        self.unmet.clear();
        for &list in &self.lists_with_a_choice {
            if (list & lone).is_empty() {
                self.unmet.push(list.iter());
            }
        }
        lone
    }
}

impl<const WORDS: usize> Sets for BitSets<'_, WORDS> {
    fn all(&self) -> SetId {
        self.all
    }

    fn size(&self, set: SetId) -> usize {
        self.sets[set].len()
    }

    fn members(&self, set: SetId) -> Vec<CarryId> {
        self.sets[set].iter().collect()
    }

    fn with_members(&mut self, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop> {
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
        let list_of_carry = self.table.lists_of(digit);
        let incoming = self.sets[incoming];
        let whole = self.sets[within];
        let mut allowed = whole;
        loop {
            meter.tick(4 + WORDS * incoming.len())?;
            let lone = self.take_lone_candidates(list_of_carry, allowed, incoming);
            let mut cover = lone;
            if !self.unmet.is_empty() {
                self.taken.clear();
                self.taken.extend(lone.iter());
                choice.meet_all(digit, &mut self.unmet, &mut self.taken, meter)?;
                cover = self.taken.iter().copied().collect();
            }
            if cover == whole {
                return Ok(within);
            }
            // Lone candidates stay lone, so a cover made of them alone cannot shrink.
            let is_stable = cover == allowed || cover == lone || cover.len() == 1;
            if is_stable {
                return self.intern(cover, meter);
            }
            allowed = cover;
        }
    }
}
