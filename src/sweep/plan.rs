//! The jobs of a sweep, made lazily and in a stable order.

use std::path::Path;
use std::sync::Arc;

use super::Record;
use super::specification::Specification;
use crate::input::{Contents, Description, InputError, Job, Listing};

/// One line of a list, or one combination of a specification's axes.
#[derive(Clone, Debug)]
pub enum Entry {
    Job(Box<Job>),
    /// A line of a list that is not a system we can take. It gets a `rejected` result.
    Rejected(Box<Record>),
}

/// The entries for one alphabet size.
pub type Rung = Box<dyn Iterator<Item = Entry> + Send>;

/// Work that does not depend on any other ladder.
pub enum Ladder {
    /// An entry that is always run.
    Single(Entry),
    /// One base under the goal "smallest alphabet". A rung is run whole, and the next only if nothing on it is solved.
    Rising(Box<dyn Iterator<Item = Rung> + Send>),
    /// A base that is not eligible, or a system equivalent to an earlier one. It is only counted, by this cause.
    Skipped(&'static str),
}

/// A list of systems or a sweep specification.
pub struct Plan(Source);

enum Source {
    List(Box<Listing>),
    Specification(Arc<Specification>),
}

impl Plan {
    /// `flags` override the file, for every system in it.
    pub fn read(path: &Path, flags: &Description) -> Result<Self, InputError> {
        Ok(Self(match Contents::read(path, flags)? {
            Contents::Systems(listing) => Source::List(listing),
            Contents::Specification(table) => {
                let specification =
                    Specification::read(table, flags).map_err(|error| error.at(path.display()))?;
                Source::Specification(Arc::new(specification))
            }
        }))
    }

    /// The time limit in seconds that a specification sets. The `--time-limit` flag goes before it.
    pub fn time_limit(&self) -> Option<f64> {
        match &self.0 {
            Source::List(_) => None,
            Source::Specification(specification) => specification.time_limit,
        }
    }

    /// The same ladders in the same order on every call.
    pub fn ladders(&self) -> Box<dyn Iterator<Item = Ladder> + Send> {
        match &self.0 {
            Source::Specification(specification) => super::ladders::ladders(specification),
            Source::List(listing) => Box::new(listing.systems().map(|listed| {
                Ladder::Single(match listed.read() {
                    Ok((job, _)) => Entry::Job(Box::new(job)),
                    Err(error) => Entry::Rejected(Box::new(Record::for_fault(&listed, &error))),
                })
            })),
        }
    }
}
