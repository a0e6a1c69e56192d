//! Which of two answers for one base is the better. The portfolio, the store and every summary
//! rank answers by this one ordering.

use std::cmp::Reverse;

/// The greater merit is the better answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    by_size: SizeMerit,
    /// Among adders on equally many digits, the cheapest is the best.
    by_cost: Reverse<Option<Cost>>,
}

impl Merit {
    /// `cost` is that of the adder. It is `None` for every answer that does not add, including a
    /// converter whose input digits are too few.
    pub fn new(alphabet_size: usize, cost: Option<Cost>) -> Self {
        Self {
            by_size: SizeMerit::new(alphabet_size, cost.is_some()),
            by_cost: Reverse(cost),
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

/// What it takes to run an adder. The fields are compared in this order, and less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub block: usize,
    pub anticipation: usize,
    pub passes: usize,
    /// A machine comes before a formula, because more can be exported from it.
    pub is_formula: bool,
    pub memory: usize,
    /// `None` for a formula.
    pub states: Option<usize>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn answers_rank_by_adding_then_size_then_cost() {
        let cheapest = Cost {
            block: 1,
            anticipation: 0,
            passes: 1,
            is_formula: false,
            memory: 2,
            states: Some(5),
        };
        let adder = |change: fn(&mut Cost)| {
            let mut cost = cheapest;
            change(&mut cost);
            Merit::new(3, Some(cost))
        };
        let worst_first = [
            Merit::new(2, None),
            Merit::new(9, None),
            Merit::new(4, Some(cheapest)),
            adder(|cost| cost.block = 2),
            adder(|cost| cost.anticipation = 1),
            adder(|cost| cost.passes = 2),
            adder(|cost| cost.is_formula = true),
            adder(|cost| cost.memory = 3),
            adder(|cost| cost.states = Some(6)),
            adder(|_| ()),
        ];
        assert!(worst_first.is_sorted_by(|worse, better| worse < better));
    }
}
