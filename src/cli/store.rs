//! `paradd store`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::destination::{check_destination, write_to};
use super::failure::{Done, Ending};
use super::filter::FilterFlags;
use super::output::{counted, printable, tell};
use super::process::survive_file_size_limit;
use super::source::warn_of_damage;
use super::store_check::check_store;
use crate::library::{MergeEvent, QueryOptions, StoreExport, merge_stores, rebuild_store};
use crate::store::ArchiveError;

const EXAMPLES: &str = "Examples:
  paradd store export --store results --out results.jsonl
  paradd store merge --store all results results.jsonl
  paradd store check --store results
  paradd store rebuild --store results";

const EXPORT_EXAMPLE: &str = "Example:
  paradd store export --store results --outcome solved --out solved.jsonl";

const CHECK_EXAMPLE: &str = "Example:
  paradd store check --store results

Exit status: 0 all is right; 1 something is damaged, lost or wrong; 3 not checked to the end.";

/// Export, merge, check or rebuild stores
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    command: StoreCommand,
}

#[derive(Subcommand)]
enum StoreCommand {
    /// Write a store's results and certificates as one text file, also while a sweep runs
    #[command(after_help = EXPORT_EXAMPLE)]
    Export {
        /// The store to read
        #[arg(long, value_name = "DIR")]
        store: PathBuf,
        /// The file to write [default: standard output]
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
        #[command(flatten)]
        filter: FilterFlags,
    },
    /// Add the results of other stores or exports, verifying each certificate
    #[command(after_help = "Example:\n  paradd store merge --store all results solved.jsonl")]
    Merge {
        /// The store to add to; it is made if need be
        #[arg(long, value_name = "DIR")]
        store: PathBuf,
        /// Stores, or files that `paradd store export` wrote
        #[arg(required = true, value_name = "SOURCE")]
        sources: Vec<PathBuf>,
    },
    /// Verify every checksum, certificate, cycle and rejection, also while a sweep runs
    #[command(after_help = CHECK_EXAMPLE)]
    Check {
        /// The store to check
        #[arg(long, value_name = "DIR")]
        store: PathBuf,
        /// Withdraw the results that are wrong, so that their sweeps run them again
        #[arg(long)]
        withdraw: bool,
    },
    /// Mend damaged files, and make sled's databases anew from the journal
    #[command(after_help = "Example:\n  paradd store rebuild --store results")]
    Rebuild {
        /// The store to rebuild
        #[arg(long, value_name = "DIR")]
        store: PathBuf,
        /// Warn no more of lost results, if their sweeps will not be run again
        #[arg(long)]
        forget_losses: bool,
    },
}

pub fn run(arguments: Arguments) -> Ending {
    match arguments.command {
        StoreCommand::Export { store, out, filter } => {
            export(&store, out.as_deref(), &filter.options())
        }
        StoreCommand::Merge { store, sources } => merge(&store, &sources),
        StoreCommand::Check { store, withdraw } => check_store(&store, withdraw),
        StoreCommand::Rebuild {
            store,
            forget_losses,
        } => rebuild(&store, forget_losses),
    }
}

fn export(store: &Path, out: Option<&Path>, options: &QueryOptions) -> Ending {
    survive_file_size_limit();
    check_destination("--out", out, None)?;
    let mut export = StoreExport::select(store, options)?;
    warn_of_damage(export.damage().warning.as_deref());
    write_to(out, |mut out| {
        export.write(&mut out).map_err(|error| match error {
            ArchiveError::Store(error) => error.into(),
            ArchiveError::Output(error) => error.into(),
        })
    })?;
    if out.is_some() {
        let results = counted(export.result_count(), "result");
        tell(format_args!("exported {results}"));
    }
    Ok(Done::Yes)
}

fn merge(store: &Path, sources: &[PathBuf]) -> Ending {
    survive_file_size_limit();
    let mut done = Done::Yes;
    // Printed at the end, so that a closed pipe cannot cut the merge short.
    let mut summary = String::new();
    merge_stores(store, sources, |source, event| {
        let source = source.display();
        match event {
            MergeEvent::Opened(warning) => tell(printable(&warning)),
            MergeEvent::Warning(warning) => {
                tell(printable(&format!("warning: {source}: {warning}")));
            }
            MergeEvent::Merged(counts) => {
                warn_of_damage(counts.damage.warning.as_deref());
                summary += &format!(
                    "{source}: {} added, {} already known, {} refused\n",
                    counts.added, counts.known, counts.refused
                );
                if counts.refused > 0 {
                    done = Done::No;
                }
            }
        }
    })?;
    io::stdout().write_all(summary.as_bytes())?;
    Ok(done)
}

fn rebuild(store: &Path, forgets_losses: bool) -> Ending {
    survive_file_size_limit();
    let rebuilt = rebuild_store(store, forgets_losses)?;
    let out = &mut io::stdout().lock();
    let results = counted(rebuilt.results, "result");
    writeln!(out, "rebuilt the index; the journal holds {results}")?;
    if let Some(warning) = rebuilt.damage.on_opening() {
        writeln!(out, "{}", printable(&warning))?;
    }
    Ok(Done::Yes)
}
