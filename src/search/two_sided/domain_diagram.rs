//! Arc consistency for all windows of one split at once, on a decision diagram.
//!
//! If that leaves every window a carry, the diagram gives an automaton. It reads digits from the
//! least significant end, and its state shows the domain of the last window.

use super::diagram::{Diagrams, Node};
use super::domains::{DomainId, Domains};
use super::layout::Split;
use crate::budget::{Meter, Stop};
use crate::search::exact::{HardDigitId, StemId};
use crate::search::interner::Interner;
use crate::search::step_graph::Direction::{self, Backward, Forward};

pub struct DomainDiagram {
    pub diagrams: Diagrams,
    split: Split,
    root: Node,
    /// How many digits have had the window of their run narrowed.
    runs_narrowed: usize,
    /// The states of its automaton so far. A state lists the nodes that the last 1, 2, … digits
    /// lead to from the root, and then the digits that were read ahead, the last first.
    states: Interner,
    /// For each state, the next state for each digit.
    next: Vec<StemId>,
}

impl DomainDiagram {
    pub fn new(domains: Domains, split: Split) -> Self {
        Self {
            diagrams: Diagrams::new(domains),
            split,
            root: Node::ALL,
            runs_narrowed: 0,
            states: Interner::default(),
            next: Vec::new(),
        }
    }

    pub fn split(&self) -> Split {
        self.split
    }

    pub fn digit_count(&self) -> usize {
        self.diagrams.domains.graph().digit_count()
    }

    pub fn bytes(&self) -> usize {
        self.diagrams.bytes() + self.states.len() * self.bytes_per_state()
    }

    fn bytes_per_state(&self) -> usize {
        8 * (self.digit_count() + self.split.length + self.split.ahead) + Interner::OVERHEAD
    }

    /// Returns false if a window is left without a carry. If the meter stops it, it can be called
    /// again.
    pub fn make_consistent(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        while self.runs_narrowed < self.digit_count() {
            let run = self.bound_on_run(HardDigitId::new(self.runs_narrowed), meter)?;
            self.root = self.diagrams.intersection(self.root, run, meter)?;
            self.runs_narrowed += 1;
        }
        let mut unchanged = 0;
        for direction in [Backward, Forward].into_iter().cycle() {
            if self.root == Node::CONTRADICTION || unchanged == 2 {
                break;
            }
            let allowed = self.allowed_by_neighbours(direction, meter)?;
            let narrowed = self.diagrams.intersection(self.root, allowed, meter)?;
            unchanged = if narrowed == self.root {
                unchanged + 1
            } else {
                0
            };
            self.root = narrowed;
        }
        Ok(self.root != Node::CONTRADICTION)
    }

    /// Allows any carry, except in the window that has this digit throughout.
    fn bound_on_run(&mut self, repeated: HardDigitId, meter: &mut Meter) -> Result<Node, Stop> {
        let mut node = Node::leaf(self.diagrams.domains.inside_a_run_of(repeated));
        for _ in 0..self.split.length {
            let child =
                |_: &mut _, digit, _: &mut _| Ok(if digit == repeated { node } else { Node::ALL });
            node = self.diagrams.build(meter, child)?;
        }
        Ok(node)
    }

    /// For each window, the carries that every neighbour on one side has a legal step for. Two
    /// neighbours span a word of one more digit, and the step's digit has `behind` digits before
    /// it.
    fn allowed_by_neighbours(
        &mut self,
        direction: Direction,
        meter: &mut Meter,
    ) -> Result<Node, Stop> {
        let Self {
            diagrams,
            split,
            root,
            ..
        } = self;
        let behind = split.behind();
        match direction {
            Forward => {
                let carries_out = diagrams.image_by_digit_at(Forward, behind, *root, meter)?;
                diagrams.without_first_digit(carries_out, meter)
            }
            Backward => {
                let upper_window = diagrams.build(meter, |_, _, _| Ok(*root))?;
                let carries_in =
                    diagrams.image_by_digit_at(Backward, behind, upper_window, meter)?;
                diagrams.without_last_digit(carries_in, split.length, meter)
            }
        }
    }

    /// Builds the automaton, once the diagram is arc consistent. If the meter stops it, it can be
    /// called again.
    pub fn build_automaton(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let Split { length, ahead } = self.split;
        let mut state = vec![0; length + ahead];
        let mut following = state.clone();
        if self.states.len() == 0 {
            state[..length].fill(bytemuck::cast(self.root));
            for _ in 0..length {
                self.read(&state, HardDigitId::ZERO, &mut following);
                state.copy_from_slice(&following);
            }
            self.states.intern(&state);
        }

        let digit_count = self.digit_count();
        while self.next.len() < self.states.len() * digit_count {
            let count_before = self.states.len();
            state.copy_from_slice(self.states.get(self.next.len() / digit_count));
            for digit in HardDigitId::all(digit_count) {
                self.read(&state, digit, &mut following);
                self.next
                    .push(StemId::new(self.states.intern(&following).number));
            }
            meter.reserve((self.states.len() - count_before) * self.bytes_per_state())?;
            meter.tick(digit_count * (10 + state.len()))?;
        }
        Ok(())
    }

    #[inline]
    fn read(&self, state: &[u32], digit: HardDigitId, following: &mut [u32]) {
        following[0] = bytemuck::cast(self.root);
        following[1..].copy_from_slice(&state[..state.len() - 1]);
        let (nodes, digits_ahead) = following.split_at_mut(self.split.length);
        for node in bytemuck::cast_slice_mut(nodes) {
            *node = self.diagrams.child(*node, digit);
        }
        if let Some(last_read) = digits_ahead.first_mut() {
            *last_read = bytemuck::cast(digit);
        }
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn next_state(&self, state: StemId, digit: HardDigitId) -> StemId {
        self.next[state.index() * self.digit_count() + digit.index()]
    }

    /// That of the last window read.
    pub fn domain(&self, state: StemId) -> DomainId {
        let last: Node = self.states.get(state.index())[self.split.length - 1];
        last.as_leaf().expect("a whole window leads to a leaf")
    }

    /// The digit whose step comes next. `None` without anticipation, where it is yet to be read.
    pub fn step_digit(&self, state: StemId) -> Option<HardDigitId> {
        self.states.get(state.index())[self.split.length..]
            .last()
            .copied()
    }
}
