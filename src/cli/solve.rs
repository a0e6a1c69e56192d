//! `paradd solve`.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use clap::Args;

use super::failure::{Done, Ending, Failure};
use super::flags::{LimitFlags, SystemFlags};
use super::lanes;
use super::output::{CertificateFolder, Layout, Progress, Results, Staged, printable, tell};
use crate::budget::Budget;
use crate::certificate::Certificate;
use crate::input::{Listed, Reading};
use crate::search::Outcome;
use crate::sweep::{Record, run_job};

const MAX_THREADS: i64 = 1024;

const EXAMPLES: &str = "\
Examples:
  paradd solve --base 10 --alphabet -6..6
  paradd solve --base i-1 --alphabet '{0, ±1, ±i}' --name penney --out certificates
  paradd solve --ring 'x^2+x+1' --base omega-1 --alphabet '0, ±1, ±ω, ±ω²' --phase1 1d --explain
  paradd solve configs/paper.jsonl --json --time-limit 5

Exit status: 0 done; 1 a single system was not solved; 2 bad input; 3 anything else failed.";

/// Find an adder for one system or a list, or prove that none exists
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// One system or a list, as TOML, JSON Lines, CSV, xlsx or .sage; - for standard input
    file: Option<PathBuf>,
    /// Print one JSON object a line, in the order of the input
    #[arg(long)]
    json: bool,
    /// Log each round of Phase 1 and each window length to standard error
    #[arg(long)]
    explain: bool,
    /// Write each certificate to DIR/NAME.json
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
    #[command(flatten)]
    system: SystemFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

/// What a lane hands to the thread that prints.
struct Finished {
    record: Record,
    reading: Reading,
    log: Vec<String>,
    certificate: Option<Result<Staged, Failure>>,
}

pub fn run(arguments: Arguments) -> Ending {
    let listing = arguments.system.listing(arguments.file.as_deref())?;
    let budget = arguments.limits.budget(None);
    let mut folder = arguments
        .out
        .as_deref()
        .map(CertificateFolder::create)
        .transpose()?;
    let single = listing.is_one_system && listing.systems().nth(1).is_none();
    let layout = match (arguments.json, single) {
        (true, _) => Layout::Json,
        (false, true) => Layout::Summary,
        (false, false) => Layout::Table,
    };
    let mut results = Results::new(layout, listing.systems().map(|listed| listed.description));
    let mut progress = Progress::new(|| listing.systems().count());
    let mut done = Done::Yes;

    let mut print = |batch: Vec<Finished>| -> Result<(), Failure> {
        let accepted = batch.into_iter().try_for_each(
            |Finished {
                 mut record,
                 reading,
                 log,
                 certificate,
             }| {
                match record.outcome {
                    Outcome::Rejected if single => {
                        return Err(Failure::BadInput(record.reason.unwrap_or_default()));
                    }
                    outcome if single && outcome != Outcome::Solved => done = Done::No,
                    _ => {}
                }
                if let (Some(staged), Some(folder)) = (certificate, &mut folder) {
                    record.certificate = Some(folder.keep(&record.name, staged?)?);
                }
                for line in reading
                    .generated
                    .iter()
                    .filter(|_| layout != Layout::Summary)
                    .chain(&log)
                {
                    let label = if single {
                        String::new()
                    } else {
                        format!("{}: ", printable(&record.name))
                    };
                    progress.aside(|| tell(format_args!("{label}{line}")));
                }
                progress.advance(record.outcome);
                Ok(results.push(&record, &reading)?)
            },
        );
        progress.aside(|| results.flush(&mut io::stdout().lock()))?;
        accepted
    };
    let work = |listed| {
        solve(
            &listed,
            arguments.explain,
            arguments.out.as_deref(),
            &budget,
        )
    };
    let deliver =
        |batch| print(batch).inspect_err(|_| budget.cancel.store(true, Ordering::Relaxed));
    lanes::run(
        listing.systems(),
        arguments.threads.map(usize::from),
        work,
        deliver,
    )?;
    let tally = progress.finish();
    if layout == Layout::Table {
        tell(tally);
    }
    Ok(done)
}

fn solve(listed: &Listed, explain: bool, folder: Option<&Path>, budget: &Budget) -> Finished {
    let (mut job, reading) = match listed.read() {
        Ok(read) => read,
        Err(error) => {
            let record = Record::for_fault(listed, &error);
            return Finished {
                record,
                reading: Reading::default(),
                log: Vec::new(),
                certificate: None,
            };
        }
    };
    job.options.explain = explain;
    let (record, answer) = run_job(&job, budget);
    // Written at once, so that results which wait for their turn hold no certificates in memory.
    let stage = |(certificate, folder): (Certificate, _)| {
        Staged::new(folder, certificate.to_json().as_bytes())
    };
    Finished {
        record,
        reading,
        log: answer.log,
        certificate: answer.certificate.zip(folder).map(stage),
    }
}
