//! `paradd status`.

use std::io::{self, Write};

use clap::Args;

use super::failure::{Done, Ending};
use super::output::{json_line, write_fields};
use super::progress::{counted, describe_outcomes, describe_progress, describe_skipped};
use super::source::{Source, SourceFlags, warn_of_damage};
use crate::cluster::remote_status;
use crate::store::{Progress, State, Status};

const EXAMPLES: &str = "Examples:
  paradd status --store results
  paradd status --access access.json --json";

/// The most sweeps that are described in words.
const LATEST: usize = 5;

/// Show what a store holds and how far its sweeps have come, also while one runs
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceFlags,
}

pub fn run(arguments: Arguments) -> Ending {
    let status = match arguments.source.source()? {
        Source::Store(store) => Status::read(&store)?,
        Source::Coordinator(target) => remote_status(&target)?,
    };
    warn_of_damage(status.damage);
    let out = &mut io::stdout().lock();
    if arguments.json {
        json_line(out, &status)?;
        return Ok(Done::Yes);
    }
    writeln!(
        out,
        "{}{}",
        counted(status.results, "result"),
        describe_outcomes(&status.outcomes)
    )?;
    let mut fields: Vec<_> = status
        .writer
        .iter()
        .map(|writer| ("in use by", writer.to_string()))
        .collect();
    fields.extend(status.sweeps.iter().rev().take(LATEST).map(describe));
    write_fields(out, &fields)?;
    Ok(Done::Yes)
}

fn describe(sweep: &Progress) -> (&'static str, String) {
    let total = sweep
        .total
        .map_or_else(String::new, |total| format!(" of {total}"));
    let (state, progress) = match sweep.state {
        State::Running => (
            "running",
            format!(
                "{}, at {}",
                describe_progress(sweep),
                sweep.address.as_deref().unwrap_or("-")
            ),
        ),
        State::Stopped => (
            "stopped",
            format!("{}{total} done; run it again to resume", sweep.done),
        ),
        State::Finished => ("finished", format!("{}{total} done", sweep.done)),
    };
    let lines = std::iter::once(format!("{}: {progress}", sweep.file))
        .chain(describe_skipped(&sweep.skipped));
    (state, lines.collect::<Vec<_>>().join("\n"))
}
