//! `paradd store`.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::failure::{Done, Ending, Failure};
use super::filter::FilterFlags;
use super::output::{printable, tell};
use super::progress::counted;
use super::source::warn_of_damage;
use crate::store::{Filter, Folder, Holder, Selection, Store, export, merge};

const EXAMPLES: &str = "Examples:
  paradd store export --store results --out results.jsonl
  paradd store merge --store all results results.jsonl
  paradd store rebuild --store results";

/// Export, merge or rebuild stores
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Write a store's results and certificates as one text file, also while a sweep runs
    #[command(
        after_help = "Example:\n  paradd store export --store results --outcome solved --out solved.jsonl"
    )]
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
    match arguments.action {
        Action::Export { store, out, filter } => {
            run_export(&store, out.as_deref(), &filter.filter()?)
        }
        Action::Merge { store, sources } => run_merge(&store, &sources),
        Action::Rebuild { store } => run_rebuild(&store),
    }
}

fn run_export(store: &Path, out: Option<&Path>, filter: &Filter) -> Ending {
    let mut results = Selection::open(store, filter)?;
    warn_of_damage(results.damage);
    let Some(path) = out else {
        export(&mut results, &mut BufWriter::new(io::stdout().lock()))??;
        return Ok(Done::Yes);
    };
    if Folder::open(store)?.owns(path) {
        return Err(Failure::BadInput(format!(
            "--out: {} is a part of the store",
            path.display()
        )));
    }
    let failed =
        |error: io::Error| Failure::Other(format!("cannot write {}: {error}", path.display()));
    export(
        &mut results,
        &mut BufWriter::new(File::create(path).map_err(failed)?),
    )?
    .map_err(failed)?;
    tell(format!(
        "exported {}",
        counted(results.matches.len() as u64, "result")
    ));
    Ok(Done::Yes)
}

fn run_merge(store: &Path, sources: &[PathBuf]) -> Ending {
    if let Some(missing) = sources.iter().find(|source| !source.exists()) {
        return Err(Failure::BadInput(format!(
            "{}: there is no such store or file",
            missing.display()
        )));
    }
    let mut store = Store::open(
        Folder::lock(store, &Holder::this_process("a merge".into()))?,
        false,
    )?;
    let (mut done, mut lines) = (Done::Yes, String::new());
    for source in sources {
        let name = source.display();
        let merged = merge(&mut store, source, |why| {
            tell(printable(&format!("warning: {name}: refused {why}")))
        })?;
        warn_of_damage(merged.damage);
        lines += &format!(
            "{name}: {} added, {} already known, {} refused\n",
            merged.added, merged.known, merged.refused
        );
        if merged.refused > 0 {
            done = Done::No;
        }
    }
    store.close()?;
    io::stdout().write_all(lines.as_bytes())?;
    Ok(done)
}

fn run_rebuild(path: &Path) -> Ending {
    Folder::open(path)?;
    let store = Store::open(
        Folder::lock(path, &Holder::this_process("a rebuild".into()))?,
        true,
    )?;
    let damage = store.damage;
    store.close()?;
    let results = counted(
        Selection::open(path, &Filter::default())?.matches.len() as u64,
        "result",
    );
    writeln!(
        io::stdout(),
        "rebuilt the index; the journal holds {results}"
    )?;
    if damage > 0 {
        writeln!(
            io::stdout(),
            "{} damaged; run the sweep again to replace what was lost",
            counted(damage, "place")
        )?;
    }
    Ok(Done::Yes)
}
