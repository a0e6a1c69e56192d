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

pub type ChainId = u32;

/// The chain (Q) of the empty window.
pub const START: ChainId = 0;
const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Chain {
    parent: ChainId,
    last: SetId,
    /// Which row of `transitions` is this chain's, once it has one.
    row: u32,
}

pub struct Automaton<'a, S, C> {
    pub table: &'a CarryTable,
    pub sets: S,
    pub choice: C,
    chains: Vec<Chain>,
    children: FxHashMap<(ChainId, SetId), ChainId>,
    transitions: Vec<ChainId>,
    /// For each digit, the covers already worked out.
    covers: Vec<FxHashMap<(SetId, SetId), SetId>>,
    pending: Vec<ChainId>,
}

impl<'a, S: Sets, C: Choice> Automaton<'a, S, C> {
    pub fn new(table: &'a CarryTable, sets: S, choice: C) -> Self {
        let chains = vec![Chain { parent: START, last: sets.all(), row: UNKNOWN }];
        let covers = vec![FxHashMap::default(); table.digit_count()];
        Self {
            table,
            sets,
            choice,
            chains,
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
    pub fn last(&self, chain: ChainId) -> SetId {
        self.chains[chain as usize].last
    }

    /// The carry, if the chain has come down to one. Otherwise the chain is open.
    #[inline]
    pub fn settled(&self, chain: ChainId) -> Option<CarryId> {
        Some(self.last(chain)).filter(|&set| (set as usize) < self.table.carry_count())
    }

    /// Drops what was worked out for this digit, after its choice has changed.
    pub fn forget(&mut self, digit: DigitId, meter: &mut Meter) -> Result<(), Stop> {
        self.covers[digit as usize].clear();
        let width = self.table.digit_count();
        self.transitions.chunks_mut(width).for_each(|row| row[digit as usize] = UNKNOWN);
        meter.tick(self.transitions.len() / width)
    }

    /// Drops all chains, most of which are out of reach after a change of choice. Covers are kept.
    pub fn forget_chains(&mut self) {
        self.chains.truncate(1);
        self.chains[0].row = UNKNOWN;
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
    pub fn step(&mut self, chain: ChainId, digit: DigitId, meter: &mut Meter) -> Result<ChainId, Stop> {
        match self.known(chain, digit) {
            UNKNOWN => self.work_out(chain, digit, meter),
            target => Ok(target),
        }
    }

    /// The step from a settled chain. Each is asked for once, so it is not stored.
    #[inline]
    pub fn step_settled(&mut self, chain: ChainId, digit: DigitId, meter: &mut Meter) -> Result<ChainId, Stop> {
        let Chain { parent, last, .. } = self.chains[chain as usize];
        let stem = self.step(parent, digit, meter)?;
        self.extend(stem, digit, last, meter)
    }

    #[inline]
    fn known(&self, chain: ChainId, digit: DigitId) -> ChainId {
        match self.chains[chain as usize].row {
            UNKNOWN => UNKNOWN,
            row => self.transitions[row as usize * self.table.digit_count() + digit as usize],
        }
    }

    fn work_out(&mut self, chain: ChainId, digit: DigitId, meter: &mut Meter) -> Result<ChainId, Stop> {
        self.pending.clear();
        let (mut ancestor, mut target) = (chain, UNKNOWN);
        while target == UNKNOWN {
            self.pending.push(ancestor);
            target = if ancestor == START { START } else { self.known(self.chains[ancestor as usize].parent, digit) };
            ancestor = self.chains[ancestor as usize].parent;
        }
        let width = self.table.digit_count();
        while let Some(chain) = self.pending.pop() {
            target = self.extend(target, digit, self.last(chain), meter)?;
            if self.chains[chain as usize].row == UNKNOWN {
                meter.reserve(6 * width)?;
                self.chains[chain as usize].row = (self.transitions.len() / width) as u32;
                self.transitions.resize(self.transitions.len() + width, UNKNOWN);
            }
            self.transitions[self.chains[chain as usize].row as usize * width + digit as usize] = target;
        }
        Ok(target)
    }

    /// `stem`, narrowed by the knowledge that the carry in lies in `incoming`.
    #[inline]
    fn extend(&mut self, stem: ChainId, digit: DigitId, incoming: SetId, meter: &mut Meter) -> Result<ChainId, Stop> {
        meter.tick(2)?;
        if self.settled(stem).is_some() {
            return Ok(stem);
        }
        let set = self.cover(digit, self.last(stem), incoming, meter)?;
        if set == self.last(stem) {
            return Ok(stem);
        }
        let fresh = self.chains.len() as ChainId;
        let child = *self.children.entry((stem, set)).or_insert(fresh);
        if child == fresh {
            self.chains.push(Chain { parent: stem, last: set, row: UNKNOWN });
            meter.reserve(64)?;
            if fresh >= UNKNOWN - 1 {
                return Err(Stop::Memory);
            }
        }
        meter.tick(8)?;
        Ok(child)
    }

    #[inline]
    fn cover(&mut self, digit: DigitId, within: SetId, incoming: SetId, meter: &mut Meter) -> Result<SetId, Stop> {
        if let Some(&set) = self.covers[digit as usize].get(&(within, incoming)) {
            return Ok(set);
        }
        let set = self.sets.cover(digit, within, incoming, &mut self.choice, meter)?;
        meter.reserve(32)?;
        self.covers[digit as usize].insert((within, incoming), set);
        Ok(set)
    }
}
