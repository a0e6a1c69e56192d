//! What a technique has found, before it is verified.

use std::fmt;

use super::options::Pair;
use crate::algebra::Element;
use crate::certificate::{Converters, Proof, StoredAlgorithm, StoredConverter};
use crate::system::Conversion;

pub struct Finding {
    pub proof: Proof,
    pub method: Method,
    /// The input digits that the proof speaks of, if they are not the problem's.
    pub input: Option<Vec<Element>>,
    /// The power of the base by which they enter, if it is less than the problem's.
    pub shift: Option<usize>,
    /// For a proof of impossibility, a sentence that explains it.
    pub reason: Option<String>,
    pub paper_figures: Option<PaperFigures>,
}

impl Finding {
    pub fn new(proof: Proof, method: Method) -> Self {
        Self {
            proof,
            method,
            input: None,
            shift: None,
            reason: None,
            paper_figures: None,
        }
    }

    pub fn of_converters(converters: Vec<StoredConverter>, method: Method) -> Self {
        let converters = Converters(converters);
        Self {
            input: Some(converters.input()),
            ..Self::new(Proof::Converters(converters), method)
        }
    }

    /// The converters of an adder that was found for this conversion. A proof of impossibility has
    /// none.
    pub fn into_converters(self, conversion: &Conversion) -> Vec<StoredConverter> {
        let algorithm = match self.proof {
            Proof::Converters(converters) => return converters.0,
            Proof::Machine(machine) => StoredAlgorithm::ShiftedMachine(machine),
            Proof::Rounding(formula) => StoredAlgorithm::Formula(formula),
            Proof::Obstruction(_) | Proof::Elimination(_) | Proof::Barrier(_) => return Vec::new(),
        };
        vec![StoredConverter {
            input: conversion.input.clone(),
            anticipation: conversion.anticipation,
            algorithm,
        }]
    }
}

/// The figures that the paper reports for a run of its method.
pub struct PaperFigures {
    /// #Q after Phase 1.
    pub carries: usize,
    /// The rows of its table for each window length, in decimal.
    pub rows: Vec<String>,
}

/// How a proof was found. It prints as the start of a result's `method`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Paper(Pair),
    Exact,
    Resampling,
    Rounding,
    Obstruction,
    Elimination,
    Barrier,
    /// One converter for each increment, each found by any technique.
    Steps,
}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Paper(pair) => pair.fmt(out),
            Self::Exact => out.write_str("exact"),
            Self::Resampling => out.write_str("resampling"),
            Self::Rounding => out.write_str("rounding"),
            Self::Obstruction => out.write_str("obstruction"),
            Self::Elimination => out.write_str("elimination"),
            Self::Barrier => out.write_str("barrier"),
            Self::Steps => out.write_str("steps"),
        }
    }
}
