//! Running one trial after another on a graph and its subgraphs.
//!
//! Plain windows go first, since they give the least locality. Once they are many, merged windows
//! get half of the steps.

use std::sync::Arc;

use super::agenda::{Agenda, Trial};
use super::attempt::{Attempt, Form};
use super::backtracking::Ending;
use super::layout::Split;
use super::subgraphs::RankedGraph;
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, StoredAlgorithm, StoredConverter};
use crate::search::step_graph::StepGraph;
use crate::system::{Anticipation, Conversion, MAX_SHIFT};

/// Finding the subgraphs costs about this many steps for each digit and carry of the whole graph.
const STEPS_TO_FIND_SUBGRAPHS: u64 = 100;

/// No windows are merged until a plain trial has more than this.
const MANY_WINDOWS: usize = 1 << 17;

/// A form runs for this many steps at a time, and a quarter of what it has had.
const SHORTEST_SLICE: u64 = 1 << 20;

/// The place of the whole graph among the subgraphs.
const WHOLE: usize = 0;

pub struct Trials {
    lookahead: usize,
    subgraphs: Vec<Arc<RankedGraph>>,
    has_all_subgraphs: bool,
    plain: Progress,
    merged: Progress,
    has_many_windows: bool,
    /// The splits that have no adder on the whole graph.
    refuted: Vec<Split>,
    /// The limit that ended some series.
    limit_met: Option<Stop>,
}

/// The work in one form.
struct Progress {
    agenda: Agenda,
    running: Option<Running>,
    /// The steps that it has had since the two forms began to share them.
    steps: u64,
}

struct Running {
    trial: Trial,
    attempt: Attempt,
    steps: u64,
}

impl Progress {
    fn new(form: Form, lookahead: usize) -> Self {
        Self {
            agenda: Agenda::new(form, lookahead),
            running: None,
            steps: 0,
        }
    }

    fn is_over(&self) -> bool {
        self.running.is_none() && self.agenda.peek().is_none()
    }

    fn bytes(&self) -> usize {
        self.running.as_ref().map_or(0, |it| it.attempt.bytes())
    }
}

impl Trials {
    pub fn new(
        graph: Arc<StepGraph>,
        lookahead: Anticipation,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let lookahead = lookahead.as_number();
        let mut trials = Self {
            lookahead,
            subgraphs: Vec::new(),
            has_all_subgraphs: false,
            plain: Progress::new(Form::Plain, lookahead),
            merged: Progress::new(Form::Merged, lookahead),
            has_many_windows: false,
            refuted: Vec::new(),
            limit_met: None,
        };
        trials.add_subgraph(RankedGraph::new(graph, meter)?);
        Ok(trials)
    }

    /// Leaves out the windows that are longer than this.
    pub fn keep_to_length(&mut self, longest: usize) {
        for progress in [&mut self.plain, &mut self.merged] {
            progress.agenda.keep_to_length(longest);
            progress
                .running
                .take_if(|it| it.attempt.window_length() > longest);
        }
    }

    /// The greatest length at which no split has an adder. It is 0 before any is refuted.
    pub fn refuted_length(&self) -> usize {
        let is_refuted = |&length: &usize| {
            let mut splits = (0..=length.min(self.lookahead)).map(|ahead| Split { length, ahead });
            splits.all(|split| self.is_refuted(split))
        };
        (1..=MAX_SHIFT).take_while(is_refuted).last().unwrap_or(0)
    }

    fn is_refuted(&self, split: Split) -> bool {
        self.refuted.iter().any(|larger| larger.includes(split))
    }

    pub fn bytes(&self) -> usize {
        let subgraphs = self.subgraphs[WHOLE + 1..].iter();
        let of_subgraphs: usize = subgraphs.map(|it| it.steps.bytes()).sum();
        of_subgraphs + self.plain.bytes() + self.merged.bytes()
    }

    /// The next adder, or `None` if no length is left. If the turn ends, it can be called again.
    pub fn next_adder(
        &mut self,
        conversion: &Conversion,
        meter: &mut Meter,
    ) -> Result<Option<StoredConverter>, Stop> {
        let bytes_at_start = self.bytes();
        loop {
            meter.check()?;
            if self.is_time_for_subgraphs() {
                self.add_central_subgraphs(meter)?;
            }
            let Some(form) = self.next_form() else {
                return self.limit_met.map_or(Ok(None), Err);
            };
            let found = meter.scope(|meter| {
                meter.hold(self.bytes().saturating_sub(bytes_at_start));
                self.run_slice(form, meter)
            })?;
            if let Some((machine, split)) = found {
                return Ok(Some(StoredConverter {
                    input: conversion.input.clone(),
                    anticipation: split.ahead,
                    algorithm: StoredAlgorithm::DelayedMachine(machine),
                }));
            }
        }
    }

    fn next_form(&mut self) -> Option<Form> {
        if !self.has_many_windows && self.plain.running.is_none() {
            let graph = |trial: Trial| &self.subgraphs[trial.subgraph].steps;
            let is_many = |next: Trial| next.split.window_count(graph(next)) > MANY_WINDOWS;
            self.has_many_windows = self
                .plain
                .agenda
                .peek()
                .map_or(self.limit_met.is_some(), is_many);
            self.plain.steps = 0;
        }
        let may_merge = self.has_many_windows && !self.merged.is_over();
        match (self.plain.is_over(), may_merge) {
            (true, false) => None,
            (true, true) => Some(Form::Merged),
            (false, true) if self.merged.steps <= self.plain.steps => Some(Form::Merged),
            (false, _) => Some(Form::Plain),
        }
    }

    fn progress(&mut self, form: Form) -> &mut Progress {
        match form {
            Form::Plain => &mut self.plain,
            Form::Merged => &mut self.merged,
        }
    }

    /// Goes on with the running trial of this form, or starts the next.
    fn run_slice(
        &mut self,
        form: Form,
        meter: &mut Meter,
    ) -> Result<Option<(Machine, Split)>, Stop> {
        let Some(mut running) = self
            .progress(form)
            .running
            .take()
            .or_else(|| self.start(form))
        else {
            return Ok(None);
        };
        let progress = self.progress(form);
        let steps_before = meter.steps_taken();
        let slice = SHORTEST_SLICE + running.steps.max(progress.steps) / 4;
        let ending = meter.turn(slice, |meter| running.attempt.go_on(meter));
        progress.steps += meter.steps_taken() - steps_before;
        running.steps += meter.steps_taken() - steps_before;

        let Running { trial, steps, .. } = running;
        match ending {
            Ok(Ending::Adder(machine)) => return Ok(Some((machine, trial.split))),
            Ok(Ending::Refuted) => {
                if trial.subgraph == WHOLE {
                    self.refuted.push(trial.split);
                }
                self.go_on_after(form, trial, steps);
            }
            Ok(Ending::Undecided) => {
                self.progress(form).agenda.put_back(trial, steps);
                self.go_on_after(form, trial, steps);
            }
            // Another series may still fit, but no longer window of this one.
            Err(stop @ (Stop::Memory | Stop::Size { .. })) => self.limit_met = Some(stop),
            Err(Stop::Turn | Stop::Time | Stop::Steps | Stop::Cancelled) => {
                self.progress(form).running = Some(running)
            }
        }
        Ok(None)
    }

    /// `None` if the next trial needs no work, because the whole graph has refuted its split.
    fn start(&mut self, form: Form) -> Option<Running> {
        let trial = self.progress(form).agenda.pop()?;
        if self.is_refuted(trial.split) {
            self.go_on_after(form, trial, 0);
            return None;
        }
        let graph = self.subgraphs[trial.subgraph].clone();
        Some(Running {
            trial,
            attempt: Attempt::new(graph, form, trial.split, trial.failures_allowed),
            steps: 0,
        })
    }

    fn go_on_after(&mut self, form: Form, trial: Trial, steps: u64) {
        let graph = self.subgraphs[trial.subgraph].steps.clone();
        self.progress(form).agenda.go_on_after(trial, &graph, steps);
    }

    fn is_time_for_subgraphs(&self) -> bool {
        let table = self.subgraphs[WHOLE].steps.table();
        let cost = STEPS_TO_FIND_SUBGRAPHS * (table.digit_count() * table.carry_count()) as u64;
        let is_dearer = |next: Trial| next.expected_steps > cost;
        !self.has_all_subgraphs
            && self
                .plain
                .agenda
                .peek()
                .map_or(self.limit_met.is_some(), is_dearer)
    }

    fn add_central_subgraphs(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let subgraphs = match meter.scope(|meter| self.subgraphs[WHOLE].central_subgraphs(meter)) {
            Err(Stop::Memory) => Vec::new(),
            other => other?,
        };
        self.has_all_subgraphs = true;
        for subgraph in subgraphs {
            self.add_subgraph(subgraph);
        }
        Ok(())
    }

    fn add_subgraph(&mut self, graph: RankedGraph) {
        let place = self.subgraphs.len();
        self.plain.agenda.add_subgraph(place, &graph.steps);
        // Merging gains little on a subgraph, which has few hard digits already.
        if place == WHOLE {
            self.merged.agenda.add_subgraph(place, &graph.steps);
        }
        self.subgraphs.push(Arc::new(graph));
    }
}
