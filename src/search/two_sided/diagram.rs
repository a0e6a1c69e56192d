//! Functions from words of hard digits to domains, as decision diagrams.
//!
//! A diagram reads a window from its least significant digit. Words that leave the same function of
//! the remaining digits share a node. Most windows forget their first digits, so a few thousand
//! nodes can stand for billions of windows.

use rustc_hash::FxHashMap;

use super::domains::{DomainId, Domains};
use crate::budget::{Meter, Stop};
use crate::search::exact::HardDigitId;
use crate::search::interner::Interner;
use crate::search::step_graph::Direction;

/// A function. It is a leaf, which gives one domain for all words, or has a child for each digit.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Node(u32);

impl Node {
    const LEAF_BIT: u32 = 1 << 31;
    pub const ALL: Self = Self::leaf(DomainId::ALL);
    /// Stands for every function that gives some word no carry.
    pub const CONTRADICTION: Self = Self::leaf(DomainId::EMPTY);

    pub const fn leaf(domain: DomainId) -> Self {
        Self(Self::LEAF_BIT | domain.index() as u32)
    }

    #[inline]
    pub fn as_leaf(self) -> Option<DomainId> {
        let number = self.0.checked_sub(Self::LEAF_BIT)?;
        Some(DomainId::new(number as usize))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Intersection(Node, Node),
    Image(Direction, HardDigitId, Node),
    ImageByDigitAt(Direction, u32, Node),
    Shortened(u32, Node),
}

/// A remembered result, with the slack of its table.
const BYTES_PER_RESULT: usize = 48;

pub struct Diagrams {
    pub domains: Domains,
    digit_count: usize,
    children: Interner,
    results: FxHashMap<Operation, Node>,
    /// The children so far of each node that is being built.
    pending: Vec<Node>,
}

impl Diagrams {
    pub fn new(domains: Domains) -> Self {
        Self {
            digit_count: domains.graph().digit_count(),
            domains,
            children: Interner::default(),
            results: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        let own =
            self.children.len() * self.bytes_per_node() + self.results.len() * BYTES_PER_RESULT;
        own + self.domains.bytes()
    }

    fn bytes_per_node(&self) -> usize {
        2 * size_of::<Node>() * self.digit_count + Interner::OVERHEAD
    }

    #[inline]
    pub fn child(&self, node: Node, digit: HardDigitId) -> Node {
        match node.as_leaf() {
            Some(_) => node,
            None => self.children.get(node.0 as usize)[digit.index()],
        }
    }

    /// The function with these children.
    #[inline]
    pub fn build(
        &mut self,
        meter: &mut Meter,
        mut child: impl FnMut(&mut Self, HardDigitId, &mut Meter) -> Result<Node, Stop>,
    ) -> Result<Node, Stop> {
        self.domains.pay(30 + 6 * self.digit_count, meter)?;
        let start = self.pending.len();
        for digit in HardDigitId::all(self.digit_count) {
            match child(self, digit, meter) {
                ending @ (Ok(Node::CONTRADICTION) | Err(_)) => {
                    self.pending.truncate(start);
                    return ending;
                }
                Ok(node) => self.pending.push(node),
            }
        }

        let children = &self.pending[start..];
        let first = children[0];
        let is_constant = first.as_leaf().is_some() && children.iter().all(|&it| it == first);
        let interned = (!is_constant).then(|| self.children.intern(children));
        self.pending.truncate(start);
        let Some(interned) = interned else {
            return Ok(first);
        };
        meter.reserve(usize::from(interned.is_new) * self.bytes_per_node())?;
        Ok(Node(interned.number as u32))
    }

    /// Builds a node unless the result is known. An operation that the meter stops therefore loses
    /// little, if it is called again.
    #[inline]
    fn remembered(
        &mut self,
        operation: Operation,
        meter: &mut Meter,
        child: impl FnMut(&mut Self, HardDigitId, &mut Meter) -> Result<Node, Stop>,
    ) -> Result<Node, Stop> {
        if let Some(&known) = self.results.get(&operation) {
            return Ok(known);
        }
        let node = self.build(meter, child)?;
        self.results.insert(operation, node);
        meter.reserve(BYTES_PER_RESULT)?;
        Ok(node)
    }

    pub fn intersection(&mut self, a: Node, b: Node, meter: &mut Meter) -> Result<Node, Stop> {
        if a == b || b == Node::ALL {
            return Ok(a);
        }
        if a == Node::ALL {
            return Ok(b);
        }
        if let (Some(a), Some(b)) = (a.as_leaf(), b.as_leaf()) {
            return Ok(Node::leaf(self.domains.intersection(a, b)));
        }
        let operation = Operation::Intersection(a.min(b), a.max(b));
        self.remembered(operation, meter, |this, digit, meter| {
            this.intersection(this.child(a, digit), this.child(b, digit), meter)
        })
    }

    /// Replaces each domain by its neighbours under one digit.
    fn image(
        &mut self,
        direction: Direction,
        by: HardDigitId,
        node: Node,
        meter: &mut Meter,
    ) -> Result<Node, Stop> {
        if let Some(domain) = node.as_leaf() {
            return Ok(Node::leaf(self.domains.image(direction, by, domain)));
        }
        let operation = Operation::Image(direction, by, node);
        self.remembered(operation, meter, |this, digit, meter| {
            this.image(direction, by, this.child(node, digit), meter)
        })
    }

    /// Replaces each word's domain by its neighbours under the word's own digit at this place.
    pub fn image_by_digit_at(
        &mut self,
        direction: Direction,
        place: usize,
        node: Node,
        meter: &mut Meter,
    ) -> Result<Node, Stop> {
        let operation = Operation::ImageByDigitAt(direction, place as u32, node);
        self.remembered(operation, meter, |this, digit, meter| {
            let child = this.child(node, digit);
            match place {
                0 => this.image(direction, digit, child, meter),
                _ => this.image_by_digit_at(direction, place - 1, child, meter),
            }
        })
    }

    /// The carries that every first digit allows, as a function of the other digits.
    pub fn without_first_digit(&mut self, node: Node, meter: &mut Meter) -> Result<Node, Stop> {
        meter.tick(2 * self.digit_count)?;
        let mut common = Node::ALL;
        for digit in HardDigitId::all(self.digit_count) {
            common = self.intersection(common, self.child(node, digit), meter)?;
        }
        Ok(common)
    }

    /// The carries that every last digit allows, where so many digits come before it.
    pub fn without_last_digit(
        &mut self,
        node: Node,
        digits_before: usize,
        meter: &mut Meter,
    ) -> Result<Node, Stop> {
        if node.as_leaf().is_some() {
            return Ok(node);
        }
        if digits_before == 0 {
            return self.without_first_digit(node, meter);
        }
        let operation = Operation::Shortened(digits_before as u32, node);
        self.remembered(operation, meter, |this, digit, meter| {
            this.without_last_digit(this.child(node, digit), digits_before - 1, meter)
        })
    }
}
