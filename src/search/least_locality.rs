//! Looks for a more local adder, once one that adds at once is known to a two-sided question.
//!
//! Exact search tries the shorter windows, on the whole graph and on its subgraphs. Each adder that
//! it finds shortens the windows that are left to try.

use std::sync::Arc;

use super::answer::Answer;
use super::conclusion::{Request, Unconcluded};
use super::finding::{Finding, Method};
use super::least_memory::{limit_reached, needs_carries};
use super::problem::Problem;
use super::trimmed_graph::trimmed_graph;
use super::two_sided::Trials;
use crate::budget::Meter;

/// What is spent on this unless the least memory is asked for: about ten milliseconds.
pub const STEPS_UNASKED: u64 = 1 << 22;

/// The best adder found within these steps, with `refuted_memory` set.
pub fn improve(
    adder: Answer,
    problem: &Problem,
    request: &Request,
    steps: u64,
    meter: &mut Meter,
) -> Answer {
    let mut search = LeastLocality {
        problem,
        request,
        refuted: adder.refuted_memory,
        best: adder,
    };
    let ending = meter.turn(steps, |meter| search.try_shorter_windows(meter));
    let best = Answer {
        refuted_memory: search.refuted,
        ..search.best
    };
    match limit_reached(ending) {
        Ok(None) => best,
        Ok(stop) => best.after(stop),
        Err(wrong) => wrong.into(),
    }
}

struct LeastLocality<'a> {
    problem: &'a Problem,
    request: &'a Request<'a>,
    best: Answer,
    refuted: Option<usize>,
}

impl LeastLocality<'_> {
    fn try_shorter_windows(&mut self, meter: &mut Meter) -> Result<(), Unconcluded> {
        let problem = self.problem;
        let lookahead = problem.kind.lookahead.expect("the problem is two-sided");
        if needs_carries(&problem.conversion) {
            self.refuted = self.refuted.max(Some(0));
        }
        if self.longest_window() <= self.refuted.unwrap_or(0) {
            return Ok(());
        }
        let graph = Arc::new(trimmed_graph(problem, meter)?);
        let mut trials = Trials::new(graph, lookahead, meter)?;
        loop {
            trials.keep_to_length(self.longest_window());
            let next = trials.next_adder(&problem.conversion, meter);
            if trials.refuted_length() > 0 {
                self.refuted = self.refuted.max(Some(trials.refuted_length()));
            }
            let Some(adder) = next? else {
                return Ok(());
            };
            let finding = Finding::of_converters(vec![adder], Method::Exact);
            self.best = meter.uncounted(|meter| self.request.conclude(problem, finding, meter))?;
        }
    }

    fn longest_window(&self) -> usize {
        let memory = self.best.memory.expect("an adder has a memory");
        memory.saturating_sub(1)
    }
}
