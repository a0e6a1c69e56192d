//! Phase 2 as a finite automaton, in place of the paper's table.
//!
//! The chain of a window w0 w1 … lists the sets Q ⊋ Q[w0] ⊋ Q[w0 w1] ⊋ … without repeats. Because `cover` is stable,
//! the chain of w·u depends only on w and the chain of u, so chains are the states of an automaton that reads digits
//! from the least significant end.
//!
//! Chains form a trie. The successor of a chain is the successor of its parent, extended by one cover, so a
//! transition costs the same however long the chain is.

use rustc_hash::FxHashMap;

use super::choice::Choice;
use super::cover::{SetId, Sets};
use crate::budget::{Meter, Stop};
use crate::system::{CarryId, CarryTable, DigitId};

/// Numbers an open chain or, with the `SETTLED` bit, one that has come down to a single carry.
pub type ChainId = u32;

const SETTLED: ChainId = 1 << 31;

pub fn is_open(chain: ChainId) -> bool {
    chain & SETTLED == 0
}

/// A settled chain's place among the settled chains.
pub fn leaf_index(chain: ChainId) -> usize {
    (chain & !SETTLED) as usize
}

/// The chain (Q) of the empty window.
pub const START: ChainId = 0;
const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Chain {
    parent: ChainId,
    last: SetId,
    /// Which row of `transitions` is this chain's, once it has one.
    row: u32,
    /// The range of `leaves` that extend it, once it has one.
    leaves: (u32, u32),
}

impl Chain {
    fn new(parent: ChainId, last: SetId) -> Self {
        Self {
            parent,
            last,
            row: UNKNOWN,
            leaves: (0, 0),
        }
    }
}

pub struct Automaton<'a, S, C> {
    pub table: &'a CarryTable,
    pub sets: S,
    pub choice: C,
    chains: Vec<Chain>,
    /// Settled chains, as an open chain and one carry of its last set.
    leaves: Vec<(ChainId, CarryId)>,
    children: FxHashMap<(ChainId, SetId), ChainId>,
    transitions: Vec<ChainId>,
    /// For each digit, the covers already worked out.
    covers: Vec<FxHashMap<(SetId, SetId), SetId>>,
    pending: Vec<ChainId>,
}

impl<'a, S: Sets, C: Choice> Automaton<'a, S, C> {
    pub fn new(table: &'a CarryTable, sets: S, choice: C) -> Self {
        let chains = vec![Chain::new(START, sets.all())];
        let covers = vec![FxHashMap::default(); table.digit_count()];
        Self {
            table,
            sets,
            choice,
            chains,
            leaves: Vec::new(),
            children: FxHashMap::default(),
            transitions: Vec::new(),
            covers,
            pending: Vec::new(),
        }
    }

    pub fn chain_count(&self) -> usize {
        self.chains.len()
    }

    #[inline]
    fn last(&self, chain: ChainId) -> SetId {
        self.chains[chain as usize].last
    }

    pub fn leaf_count(&self) -> usize {
        self.leaves.len()
    }

    /// The carry of a settled chain.
    #[inline]
    pub fn carry(&self, chain: ChainId) -> CarryId {
        self.leaves[leaf_index(chain)].1
    }

    #[cfg(test)]
    pub fn carries(&self, chain: ChainId) -> Vec<CarryId> {
        if is_open(chain) {
            self.sets.members(self.last(chain))
        } else {
            vec![self.carry(chain)]
        }
    }

    /// Drops what was worked out for this digit, after its choice has changed.
    pub fn forget(&mut self, digit: DigitId, meter: &mut Meter) -> Result<(), Stop> {
        self.covers[digit as usize].clear();
        let width = self.table.digit_count();
        self.transitions
            .chunks_mut(width)
            .for_each(|row| row[digit as usize] = UNKNOWN);
        meter.tick(self.transitions.len() / width)
    }

    /// Drops all chains, most of which are out of reach after a change of choice. Covers are kept.
    pub fn forget_chains(&mut self) {
        self.chains = vec![Chain::new(START, self.sets.all())];
        self.leaves.clear();
        self.children.clear();
        self.transitions.clear();
    }

    /// The set that the window w w w … narrows down to. The paper's one-letter test asks that it be one carry.
    pub fn limit_of_repeating(&mut self, digit: DigitId, meter: &mut Meter) -> Result<SetId, Stop> {
        let mut set = self.sets.all();
        while set as usize >= self.table.carry_count() {
            let narrower = self.cover(digit, set, set, meter)?;
            if narrower == set {
                break;
            }
            set = narrower;
        }
        Ok(set)
    }

    /// The chain of the window that has `digit` to the left of `chain`'s window.
    #[inline]
    pub fn step(
        &mut self,
        chain: ChainId,
        digit: DigitId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        if is_open(chain) {
            return self.step_open(chain, digit, meter);
        }
        // Each step from a settled chain is asked for once, so it is not stored.
        let (parent, carry) = self.leaves[leaf_index(chain)];
        let stem = self.step_open(parent, digit, meter)?;
        self.extend(stem, digit, carry, meter)
    }

    #[inline]
    fn step_open(
        &mut self,
        chain: ChainId,
        digit: DigitId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        match self.known(chain, digit) {
            UNKNOWN => self.work_out(chain, digit, meter),
            target => Ok(target),
        }
    }

    #[inline]
    fn known(&self, chain: ChainId, digit: DigitId) -> ChainId {
        match self.chains[chain as usize].row {
            UNKNOWN => UNKNOWN,
            row => self.transitions[row as usize * self.table.digit_count() + digit as usize],
        }
    }

    fn work_out(
        &mut self,
        chain: ChainId,
        digit: DigitId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        self.pending.clear();
        let (mut ancestor, mut target) = (chain, UNKNOWN);
        while target == UNKNOWN {
            self.pending.push(ancestor);
            target = if ancestor == START {
                START
            } else {
                self.known(self.chains[ancestor as usize].parent, digit)
            };
            ancestor = self.chains[ancestor as usize].parent;
        }
        let width = self.table.digit_count();
        while let Some(chain) = self.pending.pop() {
            target = self.extend(target, digit, self.last(chain), meter)?;
            if self.chains[chain as usize].row == UNKNOWN {
                meter.reserve(6 * width)?;
                self.chains[chain as usize].row = (self.transitions.len() / width) as u32;
                self.transitions
                    .resize(self.transitions.len() + width, UNKNOWN);
            }
            self.transitions[self.chains[chain as usize].row as usize * width + digit as usize] =
                target;
        }
        Ok(target)
    }

    /// `stem`, narrowed by the knowledge that the carry in lies in `incoming`.
    #[inline]
    fn extend(
        &mut self,
        stem: ChainId,
        digit: DigitId,
        incoming: SetId,
        meter: &mut Meter,
    ) -> Result<ChainId, Stop> {
        meter.tick(2)?;
        if !is_open(stem) {
            return Ok(stem);
        }
        let set = self.cover(digit, self.last(stem), incoming, meter)?;
        if (set as usize) < self.table.carry_count() {
            return self.leaf(stem, set, meter);
        }
        if set == self.last(stem) {
            return Ok(stem);
        }
        meter.tick(8)?;
        let fresh = self.chains.len() as ChainId;
        let child = *self.children.entry((stem, set)).or_insert(fresh);
        if child == fresh {
            self.chains.push(Chain::new(stem, set));
            meter.reserve(if fresh < SETTLED { 64 } else { usize::MAX })?;
        }
        Ok(child)
    }

    /// The settled chain that ends `stem` with this carry. Most chains are settled, so they are found by position
    /// rather than through a hash table, which would miss the cache.
    #[inline]
    fn leaf(&mut self, stem: ChainId, carry: CarryId, meter: &mut Meter) -> Result<ChainId, Stop> {
        if self.chains[stem as usize].leaves.1 == 0 {
            let carries = self.sets.members(self.last(stem));
            let (start, end) = (self.leaves.len(), self.leaves.len() + carries.len());
            meter.reserve(if end < SETTLED as usize - 1 {
                20 * carries.len()
            } else {
                usize::MAX
            })?;
            self.leaves
                .extend(carries.into_iter().map(|carry| (stem, carry)));
            self.chains[stem as usize].leaves = (start as u32, end as u32);
        }
        let (start, end) = self.chains[stem as usize].leaves;
        Ok(SETTLED
            | (start
                + self.leaves[start as usize..end as usize].partition_point(|leaf| leaf.1 < carry)
                    as u32))
    }

    #[inline]
    fn cover(
        &mut self,
        digit: DigitId,
        within: SetId,
        incoming: SetId,
        meter: &mut Meter,
    ) -> Result<SetId, Stop> {
        if let Some(&set) = self.covers[digit as usize].get(&(within, incoming)) {
            return Ok(set);
        }
        let set = self
            .sets
            .cover(digit, within, incoming, &mut self.choice, meter)?;
        meter.reserve(32)?;
        self.covers[digit as usize].insert((within, incoming), set);
        Ok(set)
    }
}
