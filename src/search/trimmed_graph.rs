//! The first step on a two-sided problem: building the one graph that serves every anticipation.

use std::sync::Arc;

use super::problem::{Problem, ProblemKind};
use super::step_graph::StepGraph;
use super::technique::{Report, Technique};
use crate::budget::{Meter, Stop};

/// Makes the techniques that work on the graph.
pub type OnGraph = fn(Arc<StepGraph>) -> Vec<Box<dyn Technique>>;

/// The carries on paths of legal steps from 0 back to 0.
pub fn trimmed_graph(problem: &Problem, meter: &mut Meter) -> Result<StepGraph, Stop> {
    let closure = problem.explore().closure(meter)?;
    StepGraph::new(closure.trimmed(meter)?, meter)
}

pub struct GraphBuilding(pub OnGraph);

impl Technique for GraphBuilding {
    fn name(&self) -> &'static str {
        "building the graph of carries"
    }

    fn applies_to(&self, kind: ProblemKind) -> bool {
        !kind.is_one_sided()
    }

    fn advance(&mut self, problem: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        let graph = Arc::new(trimmed_graph(problem, meter)?);
        Ok(Report::HandsOver {
            bytes: graph.bytes(),
            successors: self.0(graph),
        })
    }
}
