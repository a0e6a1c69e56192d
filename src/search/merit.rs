//! Which of two answers for one base is the better. The portfolio, the store and every summary
//! rank answers by this one ordering.

use std::cmp::Reverse;

/// The greater merit is the better answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    by_size: SizeMerit,
    /// Among adders on equally many digits, the cheapest is the best.
    by_cost: Reverse<Option<CostRank>>,
}

impl Merit {
    /// `cost` is that of the adder. It is `None` for every answer that does not add, including a
    /// converter whose input digits are too few.
    pub fn new(alphabet_size: usize, cost: Option<Cost>) -> Self {
        Self {
            by_size: SizeMerit::new(alphabet_size, cost.is_some()),
            by_cost: Reverse(cost.map(Cost::rank)),
        }
    }
}

/// The first thing that [`Merit`] compares. Where two of these differ, no cost need be looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SizeMerit {
    /// Without an adder, the largest alphabet that was tried says the most.
    NoAdder(usize),
    /// Any adder is better than none, and the one with the fewest digits is the best.
    Adder(Reverse<usize>),
}

impl SizeMerit {
    pub fn new(alphabet_size: usize, adds: bool) -> Self {
        if adds {
            Self::Adder(Reverse(alphabet_size))
        } else {
            Self::NoAdder(alphabet_size)
        }
    }
}

/// What it takes to run an adder.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub block: usize,
    /// What [`System::one_sided_shift`](crate::system::System::one_sided_shift) says of the
    /// question.
    pub one_sided_shift: Option<usize>,
    pub passes: usize,
    pub locality: usize,
    pub memory: usize,
    /// `None` for a formula.
    pub states: Option<usize>,
}

/// The fields are compared in this order, and less is better.
///
/// Answers to one-sided questions keep the order that they were released with: by the anticipation
/// that was asked for, by passes, a machine before a formula, and by memory. For other questions
/// the anticipation is only a permission, and counts through the locality alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct CostRank {
    block: usize,
    shift: usize,
    passes: usize,
    is_one_sided_formula: bool,
    locality: usize,
    /// A machine comes before a formula, because more can be exported from it.
    is_formula: bool,
    memory: usize,
    states: Option<usize>,
}

impl Cost {
    fn rank(self) -> CostRank {
        let is_formula = self.states.is_none();
        let locality = match self.one_sided_shift {
            // The paper's memory can be above what the verified locality rests on, and it decides.
            Some(shift) => one_sided_locality(self.block, shift, self.passes, self.memory),
            None => self.locality,
        };
        CostRank {
            block: self.block,
            shift: self.one_sided_shift.unwrap_or(0),
            passes: self.passes,
            is_one_sided_formula: is_formula && self.one_sided_shift.is_some(),
            locality,
            is_formula,
            memory: self.memory,
            states: self.states,
        }
    }
}

/// A bound on the locality of one converter that is run `passes` times. It saturates, since the
/// figures may come from outside.
pub fn one_sided_locality(block: usize, shift: usize, passes: usize, memory: usize) -> usize {
    let neighbours = passes.saturating_mul(memory.max(shift));
    neighbours.saturating_add(1).saturating_mul(block)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ONE_SIDED: Cost = Cost {
        block: 1,
        one_sided_shift: Some(0),
        passes: 1,
        locality: 5,
        memory: 4,
        states: Some(5),
    };

    const TWO_SIDED: Cost = Cost {
        one_sided_shift: None,
        ..ONE_SIDED
    };

    fn adder(mut cost: Cost, change: fn(&mut Cost)) -> Merit {
        change(&mut cost);
        Merit::new(3, Some(cost))
    }

    #[track_caller]
    fn assert_worst_first(merits: &[Merit]) {
        assert!(merits.is_sorted_by(|worse, better| worse < better));
    }

    #[test]
    fn one_sided_answers_rank_by_adding_then_size_then_cost() {
        assert_worst_first(&[
            Merit::new(2, None),
            Merit::new(9, None),
            Merit::new(4, Some(ONE_SIDED)),
            adder(ONE_SIDED, |cost| cost.block = 2),
            adder(ONE_SIDED, |cost| cost.one_sided_shift = Some(1)),
            adder(ONE_SIDED, |cost| cost.passes = 2),
            adder(ONE_SIDED, |cost| (cost.states, cost.memory) = (None, 1)),
            adder(ONE_SIDED, |cost| (cost.memory, cost.locality) = (5, 2)),
            adder(ONE_SIDED, |cost| cost.states = Some(6)),
            adder(ONE_SIDED, |_| ()),
        ]);
    }

    #[test]
    fn other_answers_rank_by_passes_then_locality_even_among_one_sided_ones() {
        assert_worst_first(&[
            adder(TWO_SIDED, |cost| (cost.passes, cost.locality) = (2, 3)),
            adder(TWO_SIDED, |cost| (cost.locality, cost.memory) = (6, 1)),
            adder(TWO_SIDED, |cost| cost.states = None),
            adder(ONE_SIDED, |_| ()),
            adder(TWO_SIDED, |cost| cost.states = Some(4)),
            adder(TWO_SIDED, |cost| (cost.locality, cost.states) = (4, None)),
        ]);
    }
}
