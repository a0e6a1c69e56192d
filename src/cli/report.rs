//! `paradd report`.

use std::path::PathBuf;

use clap::Args;
use rustc_hash::FxHashSet;

use super::destination::write_to;
use super::failure::{Done, Ending};
use super::source::warn_of_damage;
use crate::export::report::{BestSystem, Report, map_of_bases};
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
    let mut results = Selection::open(&arguments.store, &Filter::default())?;
    warn_of_damage(results.damage);
    let best = results.best()?;
    if let Some(path) = &arguments.out {
        let best = best
            .iter()
            .map(|result| result.entry.key)
            .collect::<FxHashSet<_>>();
        write_to(Some(path), |out| {
            let mut report = Report::begin(&arguments.title, out)?;
            for result in &results.matches {
                report.row(
                    &results.reader.record(result)?,
                    best.contains(&result.entry.key),
                    out,
                )?;
            }
            Ok(report.end(out)?)
        })?;
    }
    if let Some(path) = &arguments.map {
        let mut bases = Vec::new();
        for result in &best {
            bases.extend(BestSystem::new(&results.reader.record(result)?));
        }
        write_to(Some(path), |out| {
            Ok(out.write_all(map_of_bases(&bases).as_bytes())?)
        })?;
    }
    Ok(Done::Yes)
}
