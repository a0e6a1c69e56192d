//! The work on one split of one subgraph, which can go on over several turns.

use std::sync::Arc;

use super::backtracking::{Backtracking, Ending};
use super::domain_diagram::DomainDiagram;
use super::domains::{DomainId, Domains};
use super::layout::{PlainWindows, Split};
use super::merged::MergedWindows;
use super::network::Network;
use super::subgraphs::RankedGraph;
use crate::budget::{Meter, Stop};

/// How many windows a diagram is taken to be worth, for the size of its tables.
const WINDOWS_PER_DIAGRAM: usize = 1 << 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// One domain for each word. This decides the split.
    Plain,
    /// Words that arc consistency cannot tell apart are merged, in windows of one more digit.
    Merged,
}

pub struct Attempt {
    graph: Arc<RankedGraph>,
    form: Form,
    split: Split,
    failures_allowed: u64,
    stage: Stage,
}

enum Stage {
    New,
    Plain(Box<Backtracking<PlainWindows>>),
    Diagram(Box<DomainDiagram>),
    Merged(Box<Backtracking<MergedWindows>>),
}

impl Attempt {
    pub fn new(graph: Arc<RankedGraph>, form: Form, split: Split, failures_allowed: u64) -> Self {
        Self {
            graph,
            form,
            split,
            failures_allowed,
            stage: Stage::New,
        }
    }

    /// That of the adder which it may find.
    pub fn window_length(&self) -> usize {
        self.split.length + usize::from(self.form == Form::Merged)
    }

    pub fn bytes(&self) -> usize {
        match &self.stage {
            Stage::New => 0,
            Stage::Plain(search) => search.bytes(),
            Stage::Diagram(diagram) => diagram.bytes(),
            Stage::Merged(search) => search.bytes(),
        }
    }

    /// If the meter stops it, it can be called again.
    pub fn go_on(&mut self, meter: &mut Meter) -> Result<Ending, Stop> {
        match &mut self.stage {
            Stage::New => self.stage = self.first_stage(meter)?,
            Stage::Plain(search) => return search.run(meter),
            Stage::Diagram(diagram) => {
                if !diagram.make_consistent(meter)? {
                    return Ok(Ending::Refuted);
                }
                diagram.build_automaton(meter)?;
                let layout = MergedWindows::new(diagram, meter)?;
                let cells = Network::blank_cells(&layout, meter)?;
                self.search_merged(layout, cells);
            }
            Stage::Merged(search) => {
                return search.run(meter).map(|ending| match ending {
                    Ending::Refuted => Ending::Undecided,
                    other => other,
                });
            }
        }
        self.go_on(meter)
    }

    fn first_stage(&self, meter: &mut Meter) -> Result<Stage, Stop> {
        let graph = self.graph.clone();
        if self.form == Form::Merged {
            let domains = Domains::new(graph, WINDOWS_PER_DIAGRAM);
            return Ok(Stage::Diagram(Box::new(DomainDiagram::new(
                domains, self.split,
            ))));
        }
        let window_count = self.split.window_count(&graph.steps);
        let mut domains = Domains::new(graph, window_count);
        let layout = PlainWindows::new(self.split, &mut domains, meter)?;
        let cells = Network::blank_cells(&layout, meter)?;
        let network = Network::new(layout, cells, domains);
        let search = Backtracking::new(network, self.failures_allowed);
        Ok(Stage::Plain(Box::new(search)))
    }

    /// The diagram is dropped, and only its domains are kept.
    fn search_merged(&mut self, layout: MergedWindows, cells: Vec<DomainId>) {
        if let Stage::Diagram(diagram) = std::mem::replace(&mut self.stage, Stage::New) {
            let network = Network::new(layout, cells, diagram.diagrams.domains);
            let search = Backtracking::new(network, self.failures_allowed);
            self.stage = Stage::Merged(Box::new(search));
        }
    }
}
