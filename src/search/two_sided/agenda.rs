//! The order of the trials of one form.
//!
//! A *series* is one subgraph with a fixed number of digits ahead. It goes through the lengths in
//! rising order, and its first trial also starts the series with one more digit ahead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::attempt::Form;
use super::layout::Split;
use crate::search::step_graph::StepGraph;
use crate::system::MAX_SHIFT;

/// A split that has an adder seldom fails more often than this.
const FIRST_FAILURES_ALLOWED: u64 = 8;
/// A plain split that failed too often is put back, with this many times the failures and the cost.
const RETRY_FACTOR: u64 = 8;

/// A diagram takes about this many times the steps of the one for the length before.
const GROWTH_OF_DIAGRAMS: u64 = 3;

pub struct Agenda {
    form: Form,
    lookahead: usize,
    longest: usize,
    waiting: BinaryHeap<Reverse<Trial>>,
}

/// The fields are compared in this order, and the least runs first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trial {
    pub expected_steps: u64,
    /// What the length before it took. A split that took long to refute was near to an adder.
    last_steps: Reverse<u64>,
    pub split: Split,
    pub subgraph: usize,
    pub failures_allowed: u64,
}

impl Agenda {
    pub fn new(form: Form, lookahead: usize) -> Self {
        Self {
            form,
            lookahead,
            longest: MAX_SHIFT,
            waiting: BinaryHeap::new(),
        }
    }

    /// Leaves out the trials whose adders would have longer windows.
    pub fn keep_to_length(&mut self, longest: usize) {
        self.longest = longest.saturating_sub(usize::from(self.form == Form::Merged));
        self.waiting
            .retain(|Reverse(it)| it.split.length <= self.longest);
    }

    pub fn peek(&self) -> Option<Trial> {
        self.waiting.peek().map(|it| it.0)
    }

    pub fn pop(&mut self) -> Option<Trial> {
        self.waiting.pop().map(|it| it.0)
    }

    pub fn add_subgraph(&mut self, subgraph: usize, graph: &StepGraph) {
        for ahead in 0..=self.lookahead.min(1) {
            self.add(subgraph, graph, Split { length: 1, ahead }, 0);
        }
    }

    /// Adds what follows a trial that found no adder in these steps.
    pub fn go_on_after(&mut self, trial: Trial, graph: &StepGraph, steps: u64) {
        if trial.failures_allowed > FIRST_FAILURES_ALLOWED {
            return;
        }
        let Split { length, ahead } = trial.split;
        self.add(
            trial.subgraph,
            graph,
            Split {
                length: length + 1,
                ahead,
            },
            steps,
        );
        if ahead > 0 && ahead < self.lookahead && length == self.first_length(ahead) {
            let first = Split {
                length: self.first_length(ahead + 1),
                ahead: ahead + 1,
            };
            self.add(trial.subgraph, graph, first, steps);
        }
    }

    /// Plain windows take every split, so that they refute. Diagrams grow fast with the digits
    /// ahead, so those are at most about half.
    fn first_length(&self, ahead: usize) -> usize {
        match self.form {
            Form::Plain => ahead,
            Form::Merged => 2 * ahead - 1,
        }
    }

    fn add(&mut self, subgraph: usize, graph: &StepGraph, split: Split, last_steps: u64) {
        if split.length > self.longest {
            return;
        }
        let expected_steps = match self.form {
            Form::Plain => {
                let steps_per_window = (4 + graph.carry_count() / 8) as u64;
                (split.window_count(graph) as u64).saturating_mul(steps_per_window)
            }
            // Cheap series are often hopeless, so the length counts too.
            Form::Merged => {
                let weight = split.length * (1 + split.ahead);
                GROWTH_OF_DIAGRAMS * last_steps * weight as u64
            }
        };
        self.waiting.push(Reverse(Trial {
            expected_steps,
            last_steps: Reverse(last_steps),
            split,
            subgraph,
            failures_allowed: FIRST_FAILURES_ALLOWED,
        }));
    }

    /// Tries a split again later that failed too often. Merged windows gain more from a longer one.
    pub fn put_back(&mut self, trial: Trial, steps: u64) {
        if self.form == Form::Plain {
            self.waiting.push(Reverse(Trial {
                expected_steps: trial.expected_steps.max(steps).saturating_mul(RETRY_FACTOR),
                failures_allowed: trial.failures_allowed.saturating_mul(RETRY_FACTOR),
                ..trial
            }));
        }
    }
}
