//! The conversions that techniques work on: the one that was asked, and easier ones made from it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::system::{
    Anticipation, BaseKind, CarryBounds, Conversion, Exploration, SharedCarryGraph, System,
};

pub struct Problem {
    pub conversion: Conversion,
    pub kind: ProblemKind,
    pub origin: Origin,
    graph: Arc<SharedCarryGraph>,
    is_closed: AtomicBool,
}

/// What decides whether a technique applies to a problem.
#[derive(Clone, Copy)]
pub struct ProblemKind {
    pub base: BaseKind,
    pub is_in_blocks: bool,
    /// Whether the input digits enter multiplied by a power of the base.
    pub is_shifted: bool,
    /// How far to its left a window may reach. `None` in a one-sided problem, where it starts at
    /// the current digit.
    pub lookahead: Option<Anticipation>,
}

impl ProblemKind {
    /// The techniques for such a problem rely on Q* being finite. It is for an expanding algebraic
    /// integer, because dividing by the base shrinks every conjugate. Other bases have bounds.
    pub fn is_one_sided(self) -> bool {
        self.lookahead.is_none()
    }
}

/// How a problem comes from the question that was asked.
pub enum Origin {
    Asked,
    /// The input digits are A + D for a small D, which is enough to add in passes.
    SmallerInput,
    /// The question, to be answered by one converter for each increment.
    Steps,
    /// The question without its anticipation. An adder for it is one with any anticipation.
    NoAnticipation,
    /// Both `SmallerInput` and `NoAnticipation`.
    SmallerInputWithoutAnticipation,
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
        let is_two_sided = system.one_sided_shift().is_none();
        let kind = ProblemKind {
            base: system.base().kind(),
            is_in_blocks: system.block() > 1,
            is_shifted: false,
            lookahead: is_two_sided.then(|| system.anticipation()),
        };
        let graph = graph_for(&conversion, kind.base);
        Self::new(conversion, kind, Origin::Asked, graph)
    }

    /// A problem made from this one. Its base must be of the same kind.
    pub fn derive(&self, conversion: Conversion, origin: Origin) -> Arc<Self> {
        let graph = graph_for(&conversion, self.kind.base);
        Self::new(conversion, self.kind, origin, graph)
    }

    /// The same conversion as a one-sided problem. The two share their graph.
    pub fn one_sided(&self, origin: Origin) -> Arc<Self> {
        let conversion = self.conversion.clone();
        Self::new(
            conversion,
            self.one_sided_kind(),
            origin,
            self.graph.clone(),
        )
    }

    /// A shifted problem as a two-sided one, whose windows reach as far ahead as it was shifted.
    pub fn unshifted(&self) -> Arc<Self> {
        let kind = ProblemKind {
            lookahead: Some(Anticipation::UpTo(self.conversion.anticipation)),
            ..self.kind
        };
        let conversion = Conversion {
            anticipation: 0,
            ..self.conversion.clone()
        };
        let graph = graph_for(&conversion, kind.base);
        Self::new(conversion, kind, Origin::Asked, graph)
    }

    /// A one-sided problem made from this one, on the carries that the bounds allow.
    pub fn one_sided_within(&self, conversion: Conversion, bounds: CarryBounds) -> Arc<Self> {
        let graph = Arc::new(SharedCarryGraph::within(bounds));
        Self::new(conversion, self.one_sided_kind(), Origin::Asked, graph)
    }

    fn one_sided_kind(&self) -> ProblemKind {
        ProblemKind {
            lookahead: None,
            ..self.kind
        }
    }

    fn new(
        conversion: Conversion,
        kind: ProblemKind,
        origin: Origin,
        graph: Arc<SharedCarryGraph>,
    ) -> Arc<Self> {
        Arc::new(Self {
            kind: ProblemKind {
                is_shifted: conversion.anticipation > 0,
                ..kind
            },
            conversion,
            origin,
            graph,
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
        matches!(
            self.origin,
            Origin::SmallerInput | Origin::Steps | Origin::SmallerInputWithoutAnticipation
        )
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
            Origin::SmallerInput | Origin::Steps => " in passes".into(),
            Origin::SmallerInputWithoutAnticipation => " in passes without anticipation".into(),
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

fn graph_for(conversion: &Conversion, base: BaseKind) -> Arc<SharedCarryGraph> {
    Arc::new(match base {
        BaseKind::ExpandingInteger => SharedCarryGraph::default(),
        BaseKind::NonExpandingInteger | BaseKind::NonInteger => {
            SharedCarryGraph::within(CarryBounds::of(conversion))
        }
    })
}
