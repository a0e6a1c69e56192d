//! Which subgraph, length and split to try next.
//!
//! Each subgraph goes through the lengths 1, 2, 3, …, and each length through all its splits. The
//! trial that is expected to cost least runs first. A length is expected to cost what the last one
//! did, times the number of hard digits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::backtracking::{Backtracking, Ending};
use super::network::Split;
use super::subgraphs::RankedGraph;
use crate::budget::{Meter, Stop};
use crate::certificate::{StoredAlgorithm, StoredConverter};
use crate::search::step_graph::StepGraph;
use crate::system::{Anticipation, Conversion};

/// A trial that has an adder hardly ever fails more often than this.
const FIRST_FAILURES_ALLOWED: u64 = 100;
/// A trial that failed too often is put back, with this many times the failures and the cost.
const RETRY_FACTOR: u64 = 8;

/// Finding the subgraphs costs about this many steps for each digit and carry of the whole graph.
const STEPS_TO_FIND_SUBGRAPHS: u64 = 100;
/// The expected cost of a window, before any has been tried.
const STEPS_PER_WINDOW: u64 = 50;

/// The place of the whole graph among the subgraphs.
const WHOLE: usize = 0;

pub struct Trials {
    lookahead: Anticipation,
    longest: usize,
    subgraphs: Vec<Subgraph>,
    has_all_subgraphs: bool,
    waiting: BinaryHeap<Reverse<Trial>>,
    running: Option<Running>,
    /// For each length from 1, how many of its splits the whole graph has yet to refute.
    open_splits: Vec<usize>,
    /// The limit that ended the work on some subgraph.
    limit_met: Option<Stop>,
}

struct Subgraph {
    graph: Arc<RankedGraph>,
    /// The length that it has come to.
    length: usize,
    /// How many splits of that length have yet to be tried once.
    untried: usize,
    /// For each number of digits ahead, the steps that the split of that length took.
    steps_by_split: Vec<u64>,
}

/// The fields are compared in this order, and the least runs first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Trial {
    expected_steps: u64,
    /// A split that took long to refute was near to having an adder, and so are the two that
    /// lengthen it.
    steps_of_shorter_splits: Reverse<u64>,
    subgraph: usize,
    split: Split,
    failures_allowed: u64,
}

struct Running {
    trial: Trial,
    /// `None` until a turn was long enough to set it up.
    search: Option<Backtracking>,
    steps: u64,
}

impl Trials {
    pub fn new(
        graph: Arc<StepGraph>,
        lookahead: Anticipation,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let mut trials = Self {
            lookahead,
            longest: usize::MAX,
            subgraphs: Vec::new(),
            has_all_subgraphs: false,
            waiting: BinaryHeap::new(),
            running: None,
            open_splits: Vec::new(),
            limit_met: None,
        };
        trials.add_subgraph(RankedGraph::new(graph, meter)?, 1);
        Ok(trials)
    }

    /// Leaves out the windows that are longer than this.
    pub fn keep_to_length(&mut self, longest: usize) {
        self.longest = longest;
        self.waiting
            .retain(|Reverse(it)| it.split.length <= longest);
    }

    /// The greatest length at which no split has an adder. It is 0 before any is refuted.
    pub fn refuted_length(&self) -> usize {
        let refuted = self.open_splits.iter().rposition(|&open| open == 0);
        refuted.map_or(0, |place| place + 1)
    }

    pub fn bytes(&self) -> usize {
        let search = self.running.as_ref().and_then(|it| it.search.as_ref());
        let subgraphs = self.subgraphs[WHOLE + 1..].iter();
        let of_subgraphs: usize = subgraphs.map(|it| it.graph.steps.bytes()).sum();
        of_subgraphs + search.map_or(0, Backtracking::bytes)
    }

    /// The next adder, or `None` if no length is left. If the turn ends, it can be called again.
    pub fn next_adder(
        &mut self,
        conversion: &Conversion,
        meter: &mut Meter,
    ) -> Result<Option<StoredConverter>, Stop> {
        loop {
            if self.running.is_none() && !self.start_next_trial(meter)? {
                return self.limit_met.map_or(Ok(None), Err);
            }
            let running = self.running.as_mut().expect("a trial was started");
            let ending = running.go_on(&self.subgraphs[running.trial.subgraph].graph, meter);
            if let Err(stop @ (Stop::Turn | Stop::Time | Stop::Cancelled)) = ending {
                return Err(stop);
            }

            let Running { trial, steps, .. } = self.running.take().expect("it is still there");
            match ending {
                Ok(Ending::Adder(machine)) => {
                    return Ok(Some(StoredConverter {
                        input: conversion.input.clone(),
                        anticipation: trial.split.ahead,
                        algorithm: StoredAlgorithm::DelayedMachine(machine),
                    }));
                }
                Ok(Ending::Refuted) if trial.subgraph == WHOLE => {
                    self.open_splits[trial.split.length - 1] -= 1;
                }
                Ok(Ending::Refuted) => {}
                Ok(Ending::TooManyFailures) => self.put_back(trial, steps),
                // Another split or subgraph may still fit, but no longer window of this one.
                Err(stop) => {
                    self.limit_met = Some(stop);
                    continue;
                }
            }
            if trial.failures_allowed == FIRST_FAILURES_ALLOWED {
                self.count_first_try(trial, steps);
            }
        }
    }

    /// Says whether there was one.
    fn start_next_trial(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        if self.is_time_for_subgraphs() {
            let whole = &self.subgraphs[WHOLE].graph;
            let subgraphs = match meter.scope(|meter| whole.central_subgraphs(meter)) {
                Err(Stop::Memory) => Vec::new(),
                other => other?,
            };
            self.has_all_subgraphs = true;
            for subgraph in subgraphs {
                meter.hold(subgraph.steps.bytes());
                self.add_subgraph(subgraph, self.refuted_length() + 1);
            }
        }
        self.running = self.waiting.pop().map(|Reverse(trial)| Running {
            trial,
            search: None,
            steps: 0,
        });
        Ok(self.running.is_some())
    }

    fn is_time_for_subgraphs(&self) -> bool {
        if self.has_all_subgraphs || self.refuted_length() >= self.longest {
            return false;
        }
        let table = self.subgraphs[WHOLE].graph.steps.table();
        let cost = STEPS_TO_FIND_SUBGRAPHS * (table.digit_count() * table.carry_count()) as u64;
        let next = self.waiting.peek();
        next.is_none_or(|Reverse(trial)| trial.expected_steps > cost)
    }

    fn add_subgraph(&mut self, graph: RankedGraph, length: usize) {
        let window_count = (graph.steps.digit_count() as u64).saturating_pow(length as u32);
        self.subgraphs.push(Subgraph {
            graph: Arc::new(graph),
            length: length - 1,
            untried: 0,
            steps_by_split: Vec::new(),
        });
        let expected_steps = window_count.saturating_mul(STEPS_PER_WINDOW);
        self.add_next_length(self.subgraphs.len() - 1, expected_steps);
    }

    fn add_next_length(&mut self, place: usize, expected_steps: u64) {
        let subgraph = &mut self.subgraphs[place];
        let length = subgraph.length + 1;
        if length > self.longest {
            return;
        }
        let split_count = 1 + length.min(self.lookahead.as_number());
        let shorter = std::mem::replace(&mut subgraph.steps_by_split, vec![0; split_count]);
        subgraph.length = length;
        subgraph.untried = split_count;
        if place == WHOLE {
            self.open_splits.push(split_count);
        }
        for ahead in 0..split_count {
            let shorter = shorter.iter().take(ahead + 1).skip(ahead.saturating_sub(1));
            self.waiting.push(Reverse(Trial {
                expected_steps,
                steps_of_shorter_splits: Reverse(shorter.sum()),
                subgraph: place,
                split: Split { length, ahead },
                failures_allowed: FIRST_FAILURES_ALLOWED,
            }));
        }
    }

    fn count_first_try(&mut self, trial: Trial, steps: u64) {
        let subgraph = &mut self.subgraphs[trial.subgraph];
        subgraph.steps_by_split[trial.split.ahead] = steps;
        subgraph.untried -= 1;
        if subgraph.untried == 0 {
            let total: u64 = subgraph.steps_by_split.iter().sum();
            let digit_count = subgraph.graph.steps.digit_count() as u64;
            self.add_next_length(trial.subgraph, total.saturating_mul(digit_count));
        }
    }

    fn put_back(&mut self, trial: Trial, steps: u64) {
        self.waiting.push(Reverse(Trial {
            expected_steps: trial.expected_steps.max(steps).saturating_mul(RETRY_FACTOR),
            failures_allowed: trial.failures_allowed.saturating_mul(RETRY_FACTOR),
            ..trial
        }));
    }
}

impl Running {
    fn go_on(&mut self, graph: &Arc<RankedGraph>, meter: &mut Meter) -> Result<Ending, Stop> {
        let Trial {
            split,
            failures_allowed,
            ..
        } = self.trial;
        let steps_before = meter.steps_taken();
        let ending = meter.scope(|meter| {
            let search = match &mut self.search {
                Some(search) => search,
                unset => unset.insert(Backtracking::new(graph, split, failures_allowed, meter)?),
            };
            search.run(meter)
        });
        self.steps += meter.steps_taken() - steps_before;
        ending
    }
}
