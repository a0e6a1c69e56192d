//! `paradd sweep`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;

use super::dry_run::dry_run;
use super::failure::{Done, Ending, Failure};
use super::flags::{LimitFlags, SystemFlags};
use super::output::{Palette, printable};
use super::progress::{ProgressDisplay, counted, describe_outcomes, describe_skipped, duration};
use super::rows::ResultTable;
use crate::cluster::{Settings, SlurmRequest, sweep};
use crate::search::Outcome;
use crate::store::{Progress, State};
use crate::sweep::Plan;

const EXAMPLES: &str = "Examples:
  paradd sweep configs/quadratic.toml --store results
  paradd sweep configs/quadratic.toml --dry-run
  paradd sweep systems.jsonl --store results --time-limit 600 --slurm 200 --sbatch=--partition=long";

/// Run a list or a specification of systems on worker processes, and keep the results in a store
///
/// Run again, it does only what is missing, and tries undecided systems again if a limit is higher.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A list of systems, or a sweep specification in TOML
    file: PathBuf,
    /// The folder for the results; it is made if need be
    #[arg(long, value_name = "DIR", required_unless_present = "dry_run")]
    store: Option<PathBuf>,
    /// Local worker processes; 0 waits for remote ones [default: one a core, or 0 with --slurm]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=4096))]
    workers: Option<u16>,
    /// Count the jobs and show a few, without running any
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    cluster: ClusterFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    system: SystemFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Cluster")]
struct ClusterFlags {
    /// Where workers connect, such as 0.0.0.0:7878. Beyond loopback they need DIR/access.json [default: a free port
    /// on loopback, or on every address with --slurm]
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<String>,
    /// The name by which workers reach this host [default: the address listened on, or the host's name]
    #[arg(long, value_name = "HOST")]
    advertise: Option<String>,
    /// Require TLS and the token on loopback too, against other users of this host
    #[arg(long)]
    secure: bool,
    /// Submit this many workers as a Slurm job array, and cancel it at the end
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    slurm: Option<u32>,
    /// An option for sbatch, such as --sbatch=--time=2:00:00; may be repeated
    #[arg(
        long,
        value_name = "OPTION",
        requires = "slurm",
        allow_hyphen_values = true
    )]
    sbatch: Vec<String>,
    /// Seconds of silence after which a worker's jobs go to others
    #[arg(long, value_name = "SECONDS", default_value = "15", value_parser = lease_seconds)]
    lease: Duration,
}

fn lease_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.5..=86400.0).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("expected a number from 0.5 to 86400")
}

pub fn run(arguments: Arguments) -> Ending {
    let Arguments {
        file,
        cluster,
        limits,
        ..
    } = arguments;
    let flags = arguments.system.description();
    let Some(store) = arguments.store.filter(|_| !arguments.dry_run) else {
        return dry_run(&Plan::read(&file, &flags)?);
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let (mut display, start) = (ProgressDisplay::new(), Instant::now());
    let settings = Settings {
        file,
        flags,
        store,
        workers: arguments
            .workers
            .map_or(if cluster.slurm.is_some() { 0 } else { cores }, usize::from),
        listen: cluster.listen,
        advertise: cluster.advertise,
        secure: cluster.secure,
        slurm: cluster.slurm.map(|workers| SlurmRequest {
            workers: workers as usize,
            options: cluster.sbatch,
        }),
        lease: cluster.lease,
        notify: display.notifier(),
    };
    let progress = sweep(
        &settings,
        |file_seconds| limits.budget(file_seconds),
        &mut |progress| display.show(progress),
    );
    display.clear();
    let progress = progress?;
    if progress.state != State::Finished {
        let total = progress
            .total
            .map_or_else(String::new, |total| format!(" of {total}"));
        let done = progress.done;
        return Err(Failure::Other(format!(
            "interrupted with {done}{total} done; run the same command again to resume"
        )));
    }
    write_summary(
        &mut io::stdout().lock(),
        &progress,
        &settings,
        start.elapsed(),
    )?;
    Ok(Done::Yes)
}

fn write_summary(
    out: &mut impl Write,
    progress: &Progress,
    settings: &Settings,
    time: Duration,
) -> io::Result<()> {
    let store = settings.store.to_string_lossy();
    let (store, listed) = (printable(&store), progress.successes.len() as u64);
    let solved = progress
        .outcomes
        .get(&Outcome::Solved)
        .copied()
        .unwrap_or(0);
    if listed > 0 {
        if listed == solved {
            writeln!(out, "Alphabets that succeeded:")?;
        } else {
            writeln!(
                out,
                "Alphabets that succeeded ({listed} of {solved}; the smallest for each of the first bases):"
            )?;
        }
        let mut table = ResultTable::successes(Palette::stdout());
        progress
            .successes
            .iter()
            .try_for_each(|record| table.push(record, out))?;
        table.finish(out)?;
        writeln!(out)?;
    }
    let results = progress.outcomes.values().sum::<u64>();
    writeln!(
        out,
        "{}{}",
        counted(results, "result"),
        describe_outcomes(&progress.outcomes)
    )?;
    let (ran, time) = (counted(progress.ran, "job"), duration(time.as_secs_f64()));
    match results.saturating_sub(progress.ran) {
        0 => writeln!(out, "Ran {ran} in {time}.")?,
        others => writeln!(out, "Ran {ran} in {time}; {others} needed no run.")?,
    }
    describe_skipped(&progress.skipped).try_for_each(|line| writeln!(out, "{line}"))?;
    let has = |outcome| {
        progress
            .outcomes
            .get(&outcome)
            .is_some_and(|&count| count > 0)
    };
    if has(Outcome::Rejected) {
        writeln!(
            out,
            "For the reasons to reject: paradd query --store {store} --outcome rejected --format jsonl"
        )?;
    }
    if has(Outcome::Undecided) {
        writeln!(
            out,
            "What a limit left undecided is run again under a higher --time-limit or --memory-limit."
        )?;
    }
    writeln!(out, "Next: paradd query --store {store} --best")
}
