//! The conversions that techniques work on: the one that was asked, and easier ones made from it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::system::{BaseKind, Conversion, Exploration, SharedCarryGraph, System};

pub struct Problem {
    pub conversion: Conversion,
    pub kind: ProblemKind,
    pub origin: Origin,
    graph: SharedCarryGraph,
    is_closed: AtomicBool,
}

/// What decides whether a technique applies to a problem.
#[derive(Clone, Copy)]
pub struct ProblemKind {
    pub base: BaseKind,
    pub is_in_blocks: bool,
    pub has_anticipation: bool,
}

/// How a problem comes from the question that was asked.
pub enum Origin {
    Asked,
    /// The input digits are A + D for a small D, which is enough to add in passes.
    SmallerInput,
    /// The question without its anticipation. An adder for it is one with any anticipation.
    NoAnticipation,
    /// The base is the parent's to the power `copies`.
    Interleaved {
        parent: Arc<Problem>,
        copies: usize,
    },
    /// The ring is Z[x]/R for a rule R, and the base is x.
    Rule {
        parent: Arc<Problem>,
    },
}

impl Problem {
    /// `conversion` is the system's own.
    pub fn asked(system: &System, conversion: Conversion) -> Arc<Self> {
        let kind = ProblemKind {
            base: system.base().kind(),
            is_in_blocks: system.block() > 1,
            has_anticipation: conversion.anticipation > 0,
        };
        Self::new(conversion, kind, Origin::Asked)
    }

    /// A problem made from this one. Its base must be of the same kind.
    pub fn derive(&self, conversion: Conversion, origin: Origin) -> Arc<Self> {
        let kind = ProblemKind {
            has_anticipation: conversion.anticipation > 0,
            ..self.kind
        };
        Self::new(conversion, kind, origin)
    }

    fn new(conversion: Conversion, kind: ProblemKind, origin: Origin) -> Arc<Self> {
        Arc::new(Self {
            conversion,
            kind,
            origin,
            graph: SharedCarryGraph::default(),
            is_closed: AtomicBool::new(false),
        })
    }

    /// Borrows the graph of carries that all techniques on this problem share.
    pub fn explore(&self) -> Exploration<'_> {
        self.graph.explore(&self.conversion)
    }

    pub fn is_asked(&self) -> bool {
        matches!(self.origin, Origin::Asked)
    }

    pub fn is_for_passes(&self) -> bool {
        matches!(self.origin, Origin::SmallerInput)
    }

    /// Ends the work on this problem. It has its answer, though the question may still be open.
    pub fn close(&self) {
        self.is_closed.store(true, Ordering::Relaxed);
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed)
    }

    /// Words to put after a technique or a claim, such as ` with rule x^4+4`. There are none for
    /// the question itself.
    pub fn qualifier(&self) -> String {
        match self.origin {
            Origin::Asked => String::new(),
            Origin::SmallerInput => " in passes".into(),
            Origin::NoAnticipation => " without anticipation".into(),
            Origin::Rule { .. } => {
                let rule = self.conversion.ring.polynomial().to_string();
                format!(" with rule {}", rule.replace(' ', ""))
            }
            Origin::Interleaved { copies, .. } => match self.conversion.base.as_integer() {
                Some(power) => format!(" with rule x^{copies}{:+}", -i128::from(power)),
                None => format!(" with rule x^{copies}-base^{copies}"),
            },
        }
    }
}
