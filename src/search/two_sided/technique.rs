//! Exact search on both sides as a technique.

use std::sync::Arc;

use super::trials::Trials;
use crate::budget::{Meter, Stop};
use crate::search::finding::{Finding, Method};
use crate::search::problem::{Problem, ProblemKind};
use crate::search::step_graph::StepGraph;
use crate::search::technique::{Report, Technique};

pub struct TwoSidedSearch {
    graph: Arc<StepGraph>,
    /// `None` until a turn was long enough to rank the carries.
    trials: Option<Trials>,
}

impl TwoSidedSearch {
    pub fn new(graph: Arc<StepGraph>) -> Self {
        Self {
            graph,
            trials: None,
        }
    }
}

impl Technique for TwoSidedSearch {
    fn name(&self) -> &'static str {
        "exact search on both sides"
    }

    fn applies_to(&self, kind: ProblemKind) -> bool {
        !kind.is_one_sided()
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let lookahead = problem.kind.lookahead.expect("the problem is two-sided");
        let trials = match &mut self.trials {
            Some(trials) => trials,
            unset => unset.insert(Trials::new(self.graph.clone(), lookahead, meter)?),
        };
        Ok(match trials.next_adder(&problem.conversion, meter)? {
            Some(adder) => Report::Found(Finding::of_converters(vec![adder], Method::Exact)),
            None => Report::Exhausted,
        })
    }

    fn held_bytes(&self) -> usize {
        self.trials.as_ref().map_or(0, Trials::bytes)
    }

    fn ruled_out(&self) -> Option<String> {
        let memory = self.refuted_memory()?;
        Some(format!(
            "exact search refuted memory up to {memory} on both sides, which carries no certificate"
        ))
    }

    fn refuted_memory(&self) -> Option<usize> {
        let length = self.trials.as_ref()?.refuted_length();
        (length > 0).then_some(length)
    }
}
