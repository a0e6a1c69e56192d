//! What a search ends in.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::options::Pair;
use crate::budget::{LimitKind, Stop};
use crate::certificate::Certificate;

const NOTHING_FOUND: &str = "No adder and no proof was found: ";

/// The answer in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// A verified adder exists.
    Solved,
    /// The named method never converges. Another method may.
    Cycle,
    /// A verified proof shows that no parallel algorithm with this anticipation exists.
    Impossible,
    /// Neither an adder nor a proof was found.
    Undecided,
    /// Not a system that we can take.
    Rejected,
}

impl Outcome {
    pub(crate) const ALL: [Self; 5] = [
        Self::Solved,
        Self::Cycle,
        Self::Impossible,
        Self::Undecided,
        Self::Rejected,
    ];
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Solved => "solved",
            Self::Cycle => "cycle",
            Self::Impossible => "impossible",
            Self::Undecided => "undecided",
            Self::Rejected => "rejected",
        })
    }
}

/// An outcome, with its figures and its certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The answer in one word.
    pub outcome: Outcome,
    /// A sentence, for every outcome but `Solved`.
    pub reason: Option<String>,
    /// What gave the outcome, such as `1d+2b`, `obstruction` or `exact`.
    pub method: Option<String>,
    /// #Q after Phase 1; for other techniques, the number of carries that the adder uses.
    pub carries: Option<usize>,
    /// How many digits (or blocks) decide a carry.
    pub memory: Option<usize>,
    /// At most so many consecutive positions decide a digit of the sum, all passes included.
    pub locality: Option<usize>,
    /// The size of the minimal machine.
    pub states: Option<usize>,
    /// The rows of the paper's table for each window length, in decimal.
    pub rows: Option<Vec<String>>,
    /// For `Cycle`: one period of the input, most significant digit first.
    pub witness: Option<Vec<String>>,
    /// How many conversions one addition takes. `None` for an adder means that it only converts.
    pub passes: Option<usize>,
    /// The largest memory that exact search ruled out. Such a refutation carries no certificate.
    pub refuted_memory: Option<usize>,
    /// Whether a limit of the budget, or cancellation, cut the search short.
    pub limit_reached: bool,
    /// The verified certificate, for `Solved` and `Impossible`.
    pub certificate: Option<Certificate>,
    /// The course of the search, if `Options::explain` was set.
    pub log: Vec<String>,
    /// The pair of the paper's methods that solved the system as it was asked, if one did.
    pub(crate) pair: Option<Pair>,
    /// Which limit `limit_reached` is about.
    pub(crate) cut_short_by: Option<LimitKind>,
}

impl Answer {
    pub(crate) fn new(outcome: Outcome, reason: Option<String>) -> Self {
        Self {
            outcome,
            reason,
            method: None,
            carries: None,
            memory: None,
            locality: None,
            states: None,
            rows: None,
            witness: None,
            passes: None,
            refuted_memory: None,
            limit_reached: false,
            certificate: None,
            log: Vec::new(),
            pair: None,
            cut_short_by: None,
        }
    }

    pub(crate) fn undecided(reason: impl Into<String>) -> Self {
        Self::new(Outcome::Undecided, Some(reason.into()))
    }

    pub(crate) fn stopped(stop: Stop) -> Self {
        Self::undecided(stop.to_string()).after(Some(stop))
    }

    /// This answer, from a search that may have been stopped. A fixed limit on sizes does not count
    /// as a limit reached, since no budget lifts it.
    pub(crate) fn after(self, stop: Option<Stop>) -> Self {
        Self {
            limit_reached: !matches!(stop, None | Some(Stop::Size { .. })),
            cut_short_by: stop.and_then(Stop::limit_kind),
            ..self
        }
    }

    pub(crate) fn rejected(reason: impl Into<String>) -> Self {
        Self::new(Outcome::Rejected, Some(reason.into()))
    }
}

/// The reason of an `undecided` from the portfolio.
pub fn reason_of_clauses(clauses: &[String]) -> String {
    format!("{NOTHING_FOUND}{}.", clauses.join("; "))
}

/// `None` for any other reason.
pub fn clauses_of_reason(reason: &str) -> Option<impl Iterator<Item = &str>> {
    Some(
        reason
            .strip_prefix(NOTHING_FOUND)?
            .strip_suffix('.')?
            .split("; "),
    )
}
