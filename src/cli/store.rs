//! `paradd store`.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::failure::{Done, Ending, Failure};
use super::filter::FilterFlags;
use super::output::{counted, printable, tell};
use super::process::survive_file_size_limit;
use super::source::warn_of_damage;
use crate::library::{MergeEvent, QueryOptions, StoreExport, merge_stores, rebuild_store};
use crate::store::ArchiveError;

const EXAMPLES: &str = "Examples:
  paradd store export --store results --out results.jsonl
  paradd store merge --store all results results.jsonl
  paradd store rebuild --store results";

const EXPORT_EXAMPLE: &str = "Example:
  paradd store export --store results --outcome solved --out solved.jsonl";

/// Export, merge or rebuild stores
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
    /// Check the journal and the certificates' checksums, and make the index anew
    #[command(after_help = "Example:\n  paradd store rebuild --store results")]
    Rebuild {
        /// The store to rebuild
        #[arg(long, value_name = "DIR")]
        store: PathBuf,
    },
}

pub fn run(arguments: Arguments) -> Ending {
    match arguments.command {
        StoreCommand::Export { store, out, filter } => {
            export(&store, out.as_deref(), &filter.options())
        }
        StoreCommand::Merge { store, sources } => merge(&store, &sources),
        StoreCommand::Rebuild { store } => rebuild(&store),
    }
}

fn export(store: &Path, out: Option<&Path>, options: &QueryOptions) -> Ending {
    let mut export = StoreExport::select(store, options)?;
    warn_of_damage(export.damage());
    let Some(path) = out else {
        write_export(&mut export, io::stdout().lock(), Failure::from)?;
        return Ok(Done::Yes);
    };
    let checked = export.check_destination(path);
    checked.map_err(|error| error.at("--out"))?;
    let cannot_write = |error| Failure::cannot_write(path, &error);
    let file = File::create(path).map_err(cannot_write)?;
    write_export(&mut export, file, cannot_write)?;
    let results = counted(export.result_count(), "result");
    tell(format_args!("exported {results}"));
    Ok(Done::Yes)
}

fn write_export(
    export: &mut StoreExport,
    out: impl Write,
    cannot_write: impl FnOnce(io::Error) -> Failure,
) -> Result<(), Failure> {
    match export.write(&mut BufWriter::new(out)) {
        Ok(()) => Ok(()),
        Err(ArchiveError::Store(error)) => Err(error.into()),
        Err(ArchiveError::Output(error)) => Err(cannot_write(error)),
    }
}

fn merge(store: &Path, sources: &[PathBuf]) -> Ending {
    survive_file_size_limit();
    let mut done = Done::Yes;
    // Printed at the end, so that a closed pipe cannot cut the merge short.
    let mut summary = String::new();
    merge_stores(store, sources, |source, event| {
        let source = source.display();
        match event {
            MergeEvent::Warning(warning) => {
                tell(printable(&format!("warning: {source}: {warning}")));
            }
            MergeEvent::Merged(counts) => {
                warn_of_damage(counts.damage);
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

fn rebuild(store: &Path) -> Ending {
    survive_file_size_limit();
    let rebuilt = rebuild_store(store)?;
    let out = &mut io::stdout().lock();
    let results = counted(rebuilt.results, "result");
    writeln!(out, "rebuilt the index; the journal holds {results}")?;
    if rebuilt.damage > 0 {
        let places = counted(rebuilt.damage, "place");
        let advice = "run the sweep again to replace what was lost";
        writeln!(out, "{places} damaged; {advice}")?;
    }
    Ok(Done::Yes)
}
