//! The jobs of a sweep, made lazily and in a stable order.

use std::path::Path;
use std::sync::Arc;

use super::combinations;
use super::item::{PlanItem, PlanItems, PlannedJob};
use super::record::Record;
use super::specification::Specification;
use crate::input::{Contents, Description, InputError, Listed, Listing};

pub struct Plan(PlanFile);

enum PlanFile {
    List(Box<Listing>),
    Specification(Arc<Specification>),
}

impl Plan {
    /// `flags` override the file, for every system in it.
    pub fn read(path: &Path, flags: &Description) -> Result<Self, InputError> {
        let table = match Contents::read(path, flags)? {
            Contents::Systems(listing) => return Ok(Self(PlanFile::List(listing))),
            Contents::Specification(table) => table,
        };
        match Specification::read(table, flags) {
            Ok(specification) => Ok(Self(PlanFile::Specification(Arc::new(specification)))),
            Err(error) => Err(error.at(path.display())),
        }
    }

    /// The time limit in seconds that a specification sets.
    pub fn time_limit(&self) -> Option<f64> {
        match &self.0 {
            PlanFile::List(_) => None,
            PlanFile::Specification(specification) => specification.time_limit,
        }
    }

    /// The same items in the same order on every call.
    pub fn items(&self) -> PlanItems {
        match &self.0 {
            PlanFile::List(listing) => Box::new(listing.systems().map(item_of_line)),
            PlanFile::Specification(specification) => combinations::items(specification.clone()),
        }
    }
}

fn item_of_line(listed: Listed) -> PlanItem {
    PlanItem::Single(match listed.read() {
        Ok((job, _)) => PlannedJob::Valid(Box::new(job)),
        Err(error) => PlannedJob::Rejected(Box::new(Record::for_fault(&listed, &error))),
    })
}
