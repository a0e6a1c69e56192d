//! `paradd report`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::destination::{check_destination, write_to};
use super::failure::{Done, Ending, Failure};
use super::source::warn_of_damage;
use crate::atomic_file::resolved;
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
    let [page, map] = [&arguments.out, &arguments.map].map(|path| path.as_deref());
    check_destination("--out", page, None)?;
    check_destination("--map", map, None)?;
    if let (Some(page), Some(map)) = (page, map)
        && page != Path::new("-")
        && resolved(page) == resolved(map)
    {
        return Err(Failure::BadInput(
            "--out and --map name the same file".into(),
        ));
    }
    let results = Selection::open(&arguments.store, &Filter::default())?;
    warn_of_damage(results.damage.warning.as_deref());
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
