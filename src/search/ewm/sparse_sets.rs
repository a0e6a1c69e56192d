//! [`Sets`] as sorted lists, for tables with many carries. There nearly all sets are small, and
//! bits would be mostly zeros.

use super::choice::{Choice, UnmetLists};
use super::sets::{SetId, Sets};
use crate::budget::{Meter, Stop};
use crate::search::interner::Interner;
use crate::system::{CarryId, CarryTable, DigitId};

pub struct SparseSets<'a> {
    table: &'a CarryTable,
    sets: Interner,
    all: SetId,

    // Buffers that each cover reuses.
    /// For each carry. All are `Outside` between covers.
    marks: Vec<Mark>,
    allowed: Vec<CarryId>,
    unmet: UnmetLists,
    taken: Vec<CarryId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Outside,
    Allowed,
    Taken,
}

impl<'a> SparseSets<'a> {
    pub fn new(table: &'a CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        meter.reserve((Interner::OVERHEAD + 16) * table.carry_count())?;
        let carries: Vec<_> = table.carry_ids().collect();
        let mut sets = Interner::default();
        for &carry in &carries {
            sets.intern(&[carry]);
        }
        Ok(Self {
            table,
            all: SetId::new(sets.intern(&carries).number),
            sets,
            marks: vec![Mark::Outside; carries.len()],
            allowed: Vec::new(),
            unmet: UnmetLists::default(),
            taken: Vec::new(),
        })
    }

    /// Fills `taken` with the lone candidates within `allowed`, and `unmet` with the lists that
    /// they leave.
    fn take_lone_candidates(&mut self, digit: DigitId, incoming: SetId) {
        let marks = &mut self.marks;
        for &carry in &self.allowed {
            marks[carry] = Mark::Allowed;
        }
        self.unmet.clear();
        self.taken.clear();
        for &carry_in in self.sets.get(incoming.index()) {
            let legal = self.table.carries_out(digit, carry_in);
            if legal.iter().any(|&q| marks[q] == Mark::Taken) {
                continue;
            }
            let list = legal.iter().copied().filter(|&q| marks[q] == Mark::Allowed);
            let mut members = list.clone();
            if let (Some(lone), None) = (members.next(), members.next()) {
                marks[lone] = Mark::Taken;
                self.taken.push(lone);
            } else {
                self.unmet.push(list);
            }
        }
        // A list may have been met by a lone candidate that came after it.
        self.unmet
            .retain(|list| list.iter().all(|&q| marks[q] != Mark::Taken));
        for &carry in &self.allowed {
            marks[carry] = Mark::Outside;
        }
        self.taken.sort_unstable();
    }
}

fn intern(sets: &mut Interner, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop> {
    let interned = sets.intern(members);
    if interned.is_new {
        meter.reserve(8 * members.len() + Interner::OVERHEAD)?;
    }
    Ok(SetId::new(interned.number))
}

impl Sets for SparseSets<'_> {
    fn all(&self) -> SetId {
        self.all
    }

    fn size(&self, set: SetId) -> usize {
        self.sets.get::<CarryId>(set.index()).len()
    }

    fn members(&self, set: SetId) -> Vec<CarryId> {
        self.sets.get(set.index()).to_vec()
    }

    fn with_members(&mut self, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop> {
        intern(&mut self.sets, members, meter)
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
        self.allowed
            .extend_from_slice(self.sets.get(within.index()));
        loop {
            meter.tick(8 + self.allowed.len() + 3 * self.size(incoming))?;
            self.take_lone_candidates(digit, incoming);
            // Lone candidates stay lone, so a cover made of them alone cannot shrink.
            let are_all_lone = self.unmet.is_empty();
            choice.meet_all(digit, &mut self.unmet, &mut self.taken, meter)?;
            self.taken.sort_unstable();
            if are_all_lone || self.taken.len() == self.allowed.len() || self.taken.len() == 1 {
                break;
            }
            std::mem::swap(&mut self.allowed, &mut self.taken);
        }
        if let [carry] = self.taken[..] {
            return Ok(SetId::single(carry));
        }
        if self.taken.len() == self.size(within) {
            return Ok(within);
        }
        intern(&mut self.sets, &self.taken, meter)
    }
}
