//! `paradd report`.

use std::path::PathBuf;

use clap::Args;

use super::destination::write_to;
use super::failure::{Done, Ending, Failure};
use super::source::warn_of_damage;
use crate::library::{ReportError, StoreReport};
use crate::store::{Filter, Selection};

const EXAMPLES: &str = "\
Examples:
  paradd report --store results --out report.html
  paradd report --store results --map bases.svg";

/// Write one self-contained HTML page for a store
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The store of a sweep, which may still be running
    #[arg(long, value_name = "DIR")]
    store: PathBuf,
    /// The page to write; - for standard output
    #[arg(long, value_name = "FILE.html", required_unless_present = "map")]
    out: Option<PathBuf>,
    /// Write the map of bases as a picture of its own
    #[arg(long, value_name = "FILE.svg")]
    map: Option<PathBuf>,
    /// The heading of the page
    #[arg(
        long,
        default_value = "Parallel addition: results",
        allow_hyphen_values = true
    )]
    title: String,
}

pub fn run(arguments: Arguments) -> Ending {
    let results = Selection::open(&arguments.store, &Filter::default())?;
    warn_of_damage(results.damage);
    let mut report = StoreReport::new(results)?;
    if let Some(path) = &arguments.out {
        write_to(Some(path), |out| {
            Ok(report.write_page(&arguments.title, out)?)
        })?;
    }
    if let Some(path) = &arguments.map {
        let map = report.map()?;
        write_to(Some(path), |out| Ok(out.write_all(map.as_bytes())?))?;
    }
    Ok(Done::Yes)
}

impl From<ReportError> for Failure {
    fn from(error: ReportError) -> Self {
        match error {
            ReportError::Store(error) => error.into(),
            ReportError::Output(error) => error.into(),
        }
    }
}
