//! What a technique has found, before it is verified.

use std::fmt;

use super::options::Pair;
use crate::certificate::Proof;

pub struct Finding {
    pub proof: Proof,
    pub method: Method,
    /// For a proof of impossibility, a sentence that explains it.
    pub reason: Option<String>,
    pub paper_figures: Option<PaperFigures>,
}

impl Finding {
    pub fn new(proof: Proof, method: Method) -> Self {
        Self {
            proof,
            method,
            reason: None,
            paper_figures: None,
        }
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
        }
    }
}
