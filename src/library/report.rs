//! The report on stored results: the HTML page, and the map of bases.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use crate::export::report::{BestSystem, PageWriter, map_of_bases};
use crate::store::{Selection, StoreError, StoredResult};

/// A page is streamed, so either end can fail midway.
#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Output(#[from] io::Error),
}

pub struct StoreReport {
    results: Selection,
    /// The best result of each base.
    best: Vec<StoredResult>,
}

impl StoreReport {
    pub fn new(mut results: Selection) -> Result<Self, StoreError> {
        let best = results.best()?;
        Ok(Self { results, best })
    }

    pub fn write_page(&mut self, title: &str, out: &mut dyn Write) -> Result<(), ReportError> {
        let best_keys: FxHashSet<_> = self.best.iter().map(|result| result.entry.key).collect();
        let mut page = PageWriter::begin(title, out)?;
        for result in &self.results.matches {
            let record = self.results.reader.record(result)?;
            page.write_row(&record, best_keys.contains(&result.entry.key))?;
        }
        Ok(page.finish()?)
    }

    /// The map alone, as SVG.
    pub fn map(&mut self) -> Result<String, StoreError> {
        let mut bases = Vec::new();
        for result in &self.best {
            let record = self.results.reader.record(result)?;
            bases.extend(BestSystem::new(&record));
        }
        Ok(map_of_bases(&bases))
    }
}
