//! What a long run of one word does to the carries.

use crate::budget::{Meter, Stop};
use crate::search::exact::HardDigitId;
use crate::search::step_graph::{CarrySet, Direction, StepGraph};
use crate::system::CarryId;

/// Hard digits, least significant first.
pub type Word = Vec<HardDigitId>;

/// The carries at the two ends of a long run, given the carry deep inside it.
pub struct Run {
    pub leaving: CarrySet,
    pub entering: CarrySet,
}

impl Run {
    pub fn new(
        graph: &StepGraph,
        word: &[HardDigitId],
        inside: CarryId,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let reversed: Word = word.iter().rev().copied().collect();
        Ok(Self {
            leaving: after_any_copies(graph, Direction::Forward, word, inside, meter)?,
            entering: after_any_copies(graph, Direction::Backward, &reversed, inside, meter)?,
        })
    }

    pub fn of_zeros(graph: &StepGraph, meter: &mut Meter) -> Result<Self, Stop> {
        let zero = graph.table().zero_carry();
        Self::new(graph, &[HardDigitId::ZERO], zero, meter)
    }

    /// Whether this carry, taken as the inner one, gives the same run.
    pub fn is_also_that_of(&self, inside: CarryId) -> bool {
        self.leaving.contains(inside.index()) && self.entering.contains(inside.index())
    }
}

/// The carries that one copy of the word can lead back to themselves.
pub fn returning_carries(
    graph: &StepGraph,
    word: &[HardDigitId],
    meter: &mut Meter,
) -> Result<Vec<CarryId>, Stop> {
    let mut returning = Vec::new();
    let mut reached = Vec::new();
    for carry in graph.table().carry_ids() {
        reached.clear();
        reached.push(carry);
        read(graph, Direction::Forward, word, &mut reached, meter)?;
        if reached.contains(&carry) {
            returning.push(carry);
        }
    }
    Ok(returning)
}

fn after_any_copies(
    graph: &StepGraph,
    direction: Direction,
    word: &[HardDigitId],
    start: CarryId,
    meter: &mut Meter,
) -> Result<CarrySet, Stop> {
    let mut reached = graph.set_of(start);
    let mut newest = vec![start];
    while !newest.is_empty() {
        read(graph, direction, word, &mut newest, meter)?;
        newest.retain(|carry| !reached.put(carry.index()));
    }
    Ok(reached)
}

/// Replaces the carries by those that the word leads to. They are few, so a list beats a bit set.
fn read(
    graph: &StepGraph,
    direction: Direction,
    word: &[HardDigitId],
    carries: &mut Vec<CarryId>,
    meter: &mut Meter,
) -> Result<(), Stop> {
    for &digit in word {
        let count = carries.len();
        for place in 0..count {
            carries.extend_from_slice(graph.neighbours(direction, digit, carries[place]));
        }
        meter.tick(4 + 3 * carries.len())?;
        carries.drain(..count);
        carries.sort_unstable();
        carries.dedup();
    }
    Ok(())
}
