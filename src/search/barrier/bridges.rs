//! The sets of carries that words lead to from one set, in search of a set that misses a target.
//!
//! A subset misses whatever its superset does, now and after any further word. So only the minimal
//! sets are followed, and the smallest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::runs::Word;
use crate::budget::{Meter, Stop};
use crate::search::exact::HardDigitId;
use crate::search::step_graph::{CarrySet, Direction, StepGraph};

pub struct Bridges {
    /// In the order in which they were met.
    reached: Vec<Reached>,
    /// The places of the sets that include no other.
    minimal: Vec<usize>,
    /// The size and place of each set that is yet to be followed.
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
    /// The set that is being followed, and the next digit to read from it.
    current: Option<(usize, HardDigitId)>,
    followed: usize,
}

struct Reached {
    set: CarrySet,
    is_minimal: bool,
    /// The set before it, and the digit between them.
    parent: Option<(usize, HardDigitId)>,
}

impl Bridges {
    pub fn from(start: CarrySet) -> Self {
        let mut bridges = Self {
            reached: Vec::new(),
            minimal: Vec::new(),
            waiting: BinaryHeap::new(),
            current: None,
            followed: 0,
        };
        bridges.add(start, None);
        bridges
    }

    pub fn bytes(&self, graph: &StepGraph) -> usize {
        (1 + self.reached.len()) * bytes_per_reached_set(graph)
    }

    /// Goes on until `effort` sets have been followed in all, or none is left.
    pub fn extend(
        &mut self,
        graph: &StepGraph,
        effort: usize,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut image = graph.empty_set();
        while self.followed < effort {
            let Some((parent, digit)) = self.current.or_else(|| self.next_to_follow()) else {
                break;
            };
            let set = &self.reached[parent].set;
            let steps = graph.follow(Direction::Forward, digit, set, &mut image);
            let is_within_image = |&place: &usize| self.reached[place].set.is_subset(&image);
            let is_minimal = !self.minimal.iter().rev().any(is_within_image);
            if is_minimal {
                self.add(image.clone(), Some((parent, digit)));
            }

            let next_digit = HardDigitId::new(digit.index() + 1);
            let has_next_digit = next_digit.index() < graph.digit_count();
            self.current = has_next_digit.then_some((parent, next_digit));
            self.followed += usize::from(!has_next_digit);
            meter.reserve(usize::from(is_minimal) * bytes_per_reached_set(graph))?;
            meter.tick(steps + 2 * self.minimal.len())?;
        }
        Ok(())
    }

    fn next_to_follow(&mut self) -> Option<(usize, HardDigitId)> {
        loop {
            let Reverse((_, place)) = self.waiting.pop()?;
            if self.reached[place].is_minimal {
                return Some((place, HardDigitId::ZERO));
            }
        }
    }

    fn add(&mut self, set: CarrySet, parent: Option<(usize, HardDigitId)>) {
        self.minimal.retain(|&place| {
            let other = &mut self.reached[place];
            other.is_minimal = !set.is_subset(&other.set);
            other.is_minimal
        });
        let place = self.reached.len();
        self.minimal.push(place);
        self.waiting.push(Reverse((set.count_ones(..), place)));
        self.reached.push(Reached {
            set,
            is_minimal: true,
            parent,
        });
    }

    /// The first word so far that leads to no carry of the target.
    pub fn missing(&self, target: &CarrySet, meter: &mut Meter) -> Result<Option<Word>, Stop> {
        meter.tick(2 * self.reached.len())?;
        let misses = |reached: &&Reached| reached.set.is_disjoint(target);
        let Some(mut reached) = self.reached.iter().find(misses) else {
            return Ok(None);
        };
        let mut word = Word::new();
        while let Some((parent, digit)) = reached.parent {
            word.push(digit);
            reached = &self.reached[parent];
        }
        word.reverse();
        Ok(Some(word))
    }
}

fn bytes_per_reached_set(graph: &StepGraph) -> usize {
    graph.bytes_per_set() + 96
}
