//! Phase 2 as a finite automaton, in place of the paper's table.
//!
//! Phase 2 gives each window w0 w1 … wk, most significant digit first, a set of carries that may
//! leave the position of w0. The empty window has the whole set Q of Phase 1, and each further
//! digit to the right narrows the set down:
//!
//! ```text
//! Q[w0 … wk] = cover(w0, within: Q[w0 … wk−1], incoming: Q[w1 … wk])
//! ```
//!
//! A cover is a subset of `within` that has a legal carry out for w0 and each carry in from
//! `incoming`. A `Choice` decides which subset. `Sets` makes every cover *stable*: covering the
//! result again, with the same digit and `incoming`, gives the same set.
//!
//! The *chain* of a window lists Q, Q[w0], Q[w0 w1], … without repeats. Let the window u have the
//! chain C0, C1, …. Then the sets of the window w·u are
//!
//! ```text
//! P0 = Q,   P1 = cover(w, P0, C0),   P2 = cover(w, P1, C1),   …
//! ```
//!
//! By stability a repeated C would only repeat a P, so leaving out repeats loses nothing. Hence the
//! chain of w·u depends only on w and on the chain of u. Chains shrink within Q, so there are
//! finitely many. They are the states of an automaton that reads digits from the least significant
//! end.
//!
//! A chain is *settled* if a cover has brought it down to one carry, and *open* otherwise. A
//! settled chain has successors too, since it decides the carry in of its left neighbour.
//!
//! Chains are kept as a tree, in which the parent of a chain lacks its last set. The successor of a
//! chain is the successor of its parent, covered once more. So a transition costs one cover,
//! however long the chain is. Transitions are worked out when they are first asked for.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::choice::Choice;
use super::sets::{SetId, Sets};
use crate::budget::{Meter, Stop};
use crate::id::define_id;
use crate::system::{CarryId, CarryTable, DigitId};

define_id! {
    /// An open chain, or a settled one if its highest bit is set.
    ChainId
}

define_id! {
    /// A settled chain's place among the settled chains.
    SettledId
}

// Estimates for the meter. The bytes include the spare room of growing vectors and hash tables.
const BYTES_PER_OPEN_CHAIN: usize = 64;
const BYTES_PER_SETTLED_CHAIN: usize = 20;
const BYTES_PER_TRANSITION: usize = 6;
const BYTES_PER_COVER: usize = 32;
const STEPS_PER_NARROWING: usize = 2;
const STEPS_PER_CHILD_LOOKUP: usize = 8;

const SETTLED_BIT: usize = 1 << 31;

impl ChainId {
    /// The chain of the empty window, which is just Q.
    pub const START: Self = Self::new(0);
    /// Stands for a transition that has not been worked out.
    const UNKNOWN: Self = Self::new(u32::MAX as usize);

    #[inline]
    pub fn is_open(self) -> bool {
        self.index() & SETTLED_BIT == 0
    }

    #[inline]
    fn settled(id: SettledId) -> Self {
        Self::new(id.index() | SETTLED_BIT)
    }

    /// The chain must be settled.
    #[inline]
    pub fn settled_id(self) -> SettledId {
        debug_assert!(!self.is_open());
        SettledId::new(self.index() & !SETTLED_BIT)
    }
}

/// Stands for a chain that has no row of transitions yet.
const NO_ROW: u32 = u32::MAX;

struct OpenChain {
    /// The start has no parent, and names itself.
    parent: ChainId,
    last_set: SetId,
    /// Which row of `transitions` is this chain's.
    row: u32,
    /// The settled chains that extend this one by a single carry: one for each member of its last
    /// set, in rising order. The range is empty until one of them is needed.
    settled_children: Range<u32>,
}

impl OpenChain {
    fn new(parent: ChainId, last_set: SetId) -> Self {
        Self {
            parent,
            last_set,
            row: NO_ROW,
            settled_children: 0..0,
        }
    }
}

#[derive(Clone, Copy)]
struct SettledChain {
    parent: ChainId,
    carry: CarryId,
}

/// The part of the automaton that has been asked for so far.
pub struct Automaton<'a, S, C> {
    pub table: &'a CarryTable,
    /// Numbers the sets of carries, and computes covers.
    pub sets: S,
    /// Picks carries where a cover has several to pick from.
    pub choice: C,
    open: Vec<OpenChain>,
    settled: Vec<SettledChain>,
    /// The open chain that extends a chain by a set.
    open_children: FxHashMap<(ChainId, SetId), ChainId>,
    /// Rows with a successor for each digit. Only open chains have one.
    transitions: Vec<ChainId>,
    /// For each digit, the covers worked out so far, by the sets `within` and `incoming`.
    covers: Vec<FxHashMap<(SetId, SetId), SetId>>,
    /// A buffer for `work_out_transition`.
    without_successor: Vec<ChainId>,
}

impl<'a, S: Sets, C: Choice> Automaton<'a, S, C> {
    pub fn new(table: &'a CarryTable, sets: S, choice: C) -> Self {
        Self {
            table,
            open: vec![OpenChain::new(ChainId::START, sets.all())],
            sets,
            choice,
            settled: Vec::new(),
            open_children: FxHashMap::default(),
            transitions: Vec::new(),
            covers: vec![FxHashMap::default(); table.digit_count()],
            without_successor: Vec::new(),
        }
    }

    pub fn open_count(&self) -> usize {
        self.open.len()
    }

    pub fn settled_count(&self) -> usize {
        self.settled.len()
    }

    /// The carry of a settled chain.
    #[inline]
    pub fn carry(&self, chain: ChainId) -> CarryId {
        self.settled[chain.settled_id()].carry
    }

    /// The members of a chain's last set.
    #[cfg(test)]
    pub fn carries(&self, chain: ChainId) -> Vec<CarryId> {
        if chain.is_open() {
            self.sets.members(self.open[chain].last_set)
        } else {
            vec![self.carry(chain)]
        }
    }

    /// Drops what was worked out for this digit, after its choice has changed.
    pub fn forget_digit(&mut self, digit: DigitId, meter: &mut Meter) -> Result<(), Stop> {
        self.covers[digit].clear();
        let width = self.table.digit_count();
        for row in self.transitions.chunks_mut(width) {
            row[digit] = ChainId::UNKNOWN;
        }
        meter.tick(self.transitions.len() / width)
    }

    /// Drops all chains, most of which are out of reach after a change of choice. Covers are kept.
    /// Every `ChainId` but the start becomes invalid.
    pub fn forget_chains(&mut self) {
        self.open = vec![OpenChain::new(ChainId::START, self.sets.all())];
        self.settled.clear();
        self.open_children.clear();
        self.transitions.clear();
    }

    /// The carry that the window w w w … settles at, if it settles. If not, Phase 2 never ends.
    /// This is the paper's one-letter test.
    pub fn carry_of_repeating(
        &mut self,
        digit: DigitId,
        meter: &mut Meter,
    ) -> Result<Option<CarryId>, Stop> {
        let mut set = self.sets.all();
        loop {
            if let Some(carry) = set.only_member(self.table) {
                return Ok(Some(carry));
            }
            let narrower = self.cover(digit, set, set, meter)?;
            if narrower == set {
                return Ok(None);
            }
            set = narrower;
        }
    }

    /// The chain of the window that has `digit` to the left of `chain`'s window.
    #[inline]
    pub fn successor(
        &mut self,
        chain: ChainId,
        digit: DigitId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        if chain.is_open() {
            return self.successor_of_open(chain, digit, meter);
        }
        // Only building the machine reads on from settled chains, and it does so once for each.
        // So these transitions are not stored.
        let SettledChain { parent, carry } = self.settled[chain.settled_id()];
        let from_parent = self.successor_of_open(parent, digit, meter)?;
        self.narrow(from_parent, digit, SetId::single(carry), meter)
    }

    /// Fills `successors` with the successor for each digit. This is faster than asking for each.
    pub fn all_successors(
        &mut self,
        chain: ChainId,
        successors: &mut [ChainId],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if chain.is_open() {
            return self.all_successors_of_open(chain, successors, meter);
        }
        let SettledChain { parent, carry } = self.settled[chain.settled_id()];
        self.all_successors_of_open(parent, successors, meter)?;
        // Narrowing leaves a settled chain as it is, and most of these are settled.
        let mut left_alone = 0;
        for (digit, successor) in self.table.digit_ids().zip(successors) {
            if successor.is_open() {
                *successor = self.narrow(*successor, digit, SetId::single(carry), meter)?;
            } else {
                left_alone += 1;
            }
        }
        meter.tick(STEPS_PER_NARROWING * left_alone)
    }

    fn all_successors_of_open(
        &mut self,
        chain: ChainId,
        successors: &mut [ChainId],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let width = self.table.digit_count();
        match self.open[chain].row {
            NO_ROW => successors.fill(ChainId::UNKNOWN),
            row => successors.copy_from_slice(&self.transitions[row as usize * width..][..width]),
        }
        for (digit, successor) in self.table.digit_ids().zip(successors) {
            if *successor == ChainId::UNKNOWN {
                *successor = self.work_out_transition(chain, digit, meter)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn successor_of_open(
        &mut self,
        chain: ChainId,
        digit: DigitId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        match self.known_transition(chain, digit) {
            Some(successor) => Ok(successor),
            None => self.work_out_transition(chain, digit, meter),
        }
    }

    #[inline]
    fn known_transition(&self, chain: ChainId, digit: DigitId) -> Option<ChainId> {
        let row = self.open[chain].row;
        if row == NO_ROW {
            return None;
        }
        let successor = self.transitions[row as usize * self.table.digit_count() + digit.index()];
        (successor != ChainId::UNKNOWN).then_some(successor)
    }

    /// Goes up to the nearest ancestor whose successor is known, and then covers on the way down.
    fn work_out_transition(
        &mut self,
        chain: ChainId,
        digit: DigitId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        self.without_successor.clear();
        let mut ancestor = chain;
        let mut so_far = loop {
            self.without_successor.push(ancestor);
            if ancestor == ChainId::START {
                // Every new chain begins as Q alone, before any cover.
                break ChainId::START;
            }
            ancestor = self.open[ancestor].parent;
            if let Some(successor) = self.known_transition(ancestor, digit) {
                break successor;
            }
        };
        while let Some(descendant) = self.without_successor.pop() {
            let incoming = self.open[descendant].last_set;
            so_far = self.narrow(so_far, digit, incoming, meter)?;
            self.store_transition(descendant, digit, so_far, meter)?;
        }
        Ok(so_far)
    }

    #[inline]
    fn store_transition(
        &mut self,
        chain: ChainId,
        digit: DigitId,
        successor: ChainId,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let width = self.table.digit_count();
        let row = &mut self.open[chain].row;
        if *row == NO_ROW {
            meter.reserve(BYTES_PER_TRANSITION * width)?;
            let end = self.transitions.len();
            *row = (end / width) as u32;
            self.transitions.resize(end + width, ChainId::UNKNOWN);
        }
        self.transitions[*row as usize * width + digit.index()] = successor;
        Ok(())
    }

    /// `chain`, extended by the knowledge that the carry in lies in `incoming`.
    #[inline]
    fn narrow(
        &mut self,
        chain: ChainId,
        digit: DigitId,
        incoming: SetId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        meter.tick(STEPS_PER_NARROWING)?;
        if !chain.is_open() {
            return Ok(chain);
        }
        let last_set = self.open[chain].last_set;
        let narrower = self.cover(digit, last_set, incoming, meter)?;
        if let Some(carry) = narrower.only_member(self.table) {
            return self.settled_child(chain, carry, meter);
        }
        if narrower == last_set {
            return Ok(chain);
        }
        self.open_child(chain, narrower, meter)
    }

    #[inline]
    fn open_child(
        &mut self,
        parent: ChainId,
        set: SetId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        meter.tick(STEPS_PER_CHILD_LOOKUP)?;
        let unused = ChainId::new(self.open.len());
        let child = *self.open_children.entry((parent, set)).or_insert(unused);
        if child == unused {
            self.open.push(OpenChain::new(parent, set));
            check_chain_count(self.open.len())?;
            meter.reserve(BYTES_PER_OPEN_CHAIN)?;
        }
        Ok(child)
    }

    /// `carry` is a member of the parent's last set. Most chains are settled, so they are found by
    /// position. A hash table would miss the cache.
    #[inline]
    fn settled_child(
        &mut self,
        parent: ChainId,
        carry: CarryId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        if self.open[parent].settled_children.is_empty() {
            self.make_settled_children(parent, meter)?;
        }
        let children = &self.open[parent].settled_children;
        let start = children.start as usize;
        let children = &self.settled[start..children.end as usize];
        let place = children.partition_point(|child| child.carry < carry);
        Ok(ChainId::settled(SettledId::new(start + place)))
    }

    fn make_settled_children(&mut self, parent: ChainId, meter: &mut Meter) -> Result<(), Stop> {
        let carries = self.sets.members(self.open[parent].last_set);
        let start = self.settled.len();
        let end = start + carries.len();
        check_chain_count(end)?;
        meter.reserve(BYTES_PER_SETTLED_CHAIN * carries.len())?;
        let child = |carry| SettledChain { parent, carry };
        self.settled.extend(carries.into_iter().map(child));
        self.open[parent].settled_children = start as u32..end as u32;
        Ok(())
    }

    #[inline]
    fn cover(
        &mut self,
        digit: DigitId,
        within: SetId,
        incoming: SetId,
        meter: &mut Meter,
    ) -> Result<SetId, Stop> {
        if let Some(&cover) = self.covers[digit].get(&(within, incoming)) {
            return Ok(cover);
        }
        let choice = &mut self.choice;
        let cover = self.sets.cover(digit, within, incoming, choice, meter)?;
        meter.reserve(BYTES_PER_COVER)?;
        self.covers[digit].insert((within, incoming), cover);
        Ok(cover)
    }
}

/// A chain's number must leave the highest bit free, and must differ from `ChainId::UNKNOWN`.
fn check_chain_count(count: usize) -> Result<(), Stop> {
    if count < SETTLED_BIT - 1 {
        Ok(())
    } else {
        Err(Stop::Memory)
    }
}
