//! What a plan consists of.

use super::keys::Lazy;
use super::record::Record;
use crate::input::Job;

/// One line of a list, or one combination of a specification's axes.
#[derive(Clone, Debug)]
pub enum PlannedJob {
    Valid(Box<Job>),
    /// Keys that gave no system, with the result that says why.
    NoSystem(Box<Record>),
}

/// One base's jobs for one size of alphabet.
pub type SizeLevel = Lazy<PlannedJob>;

/// In rising order of size.
pub type SizeLevels = Lazy<SizeLevel>;

/// Work that does not depend on any other item. Progress counts items.
pub enum PlanItem {
    /// A job that is always run.
    Single(PlannedJob),
    /// One base under the goal "smallest alphabet". A size is run whole, and the next only if none
    /// of its alphabets adds.
    SmallestAlphabet(SizeLevels),
    /// About how the next item was read. It is no work.
    Warning(String),
    /// A base that is not eligible, or a system equivalent to an earlier one. It is only counted,
    /// by this cause.
    Skipped(&'static str),
}

pub type PlanItems = Lazy<PlanItem>;
