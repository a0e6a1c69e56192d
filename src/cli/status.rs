//! `paradd status`.

use std::io::{self, Write};

use clap::Args;

use super::failure::{Done, Ending};
use super::output::{
    Fields, describe_done, describe_progress, describe_results, describe_scopes, describe_skipped,
    json_line,
};
use super::source::{SourceFlags, warn_of_damage};
use crate::store::{StoreStatus, SweepProgress, SweepState};

const EXAMPLES: &str = "Examples:
  paradd status --store results
  paradd status --access access.json --json";

/// Only the latest sweeps are described in words. JSON has them all.
const MAX_DESCRIBED_SWEEPS: usize = 5;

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
    let status = arguments.source.source()?.status()?;
    warn_of_damage(status.warning.as_deref());
    let out = &mut io::stdout().lock();
    if arguments.json {
        json_line(out, &status)?;
    } else {
        write_words(&status, out)?;
    }
    Ok(Done::Yes)
}

fn write_words(status: &StoreStatus, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", describe_results(&status.outcomes))?;
    if let Some(scopes) = describe_scopes(&status.outcomes, status.barriers) {
        writeln!(out, "{scopes}")?;
    }
    let mut fields = Fields::default();
    fields.push_some("in use by", status.writer.as_ref());
    for sweep in status.sweeps.iter().rev().take(MAX_DESCRIBED_SWEEPS) {
        push_sweep(sweep, &mut fields);
    }
    fields.write(out)
}

fn push_sweep(sweep: &SweepProgress, fields: &mut Fields) {
    let done = describe_done(sweep);
    let (state, progress) = match sweep.state {
        SweepState::Running => {
            let address = sweep.address.as_deref().unwrap_or("-");
            let progress = format!("{}, at {address}", describe_progress(sweep));
            ("running", progress)
        }
        SweepState::Stopped => ("stopped", format!("{done}; run it again to resume")),
        SweepState::Finished => ("finished", done),
    };
    let mut lines = vec![format!("{}: {progress}", sweep.file)];
    lines.extend(describe_skipped(&sweep.skipped));
    fields.push(state, lines.join("\n"));
}
