//! `paradd worker`.

use std::sync::Arc;
use std::time::Duration;

use clap::Args;

use super::failure::{Done, Ending};
use super::output::{printable, tell};
use super::source::TargetFlags;
use crate::cluster::{WorkerSettings, run_processes, work};
use crate::store::Holder;

const EXAMPLES: &str = "Examples:
  paradd worker --connect 127.0.0.1:7878
  paradd worker --access access.json --processes 32";

/// Run jobs for a sweep's coordinator until the sweep is complete
///
/// On SIGTERM or Ctrl-C it sends the answers that it has, hands the rest back and exits.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Run this many workers as child processes, and start each again if it dies [default: be one worker]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    processes: Option<u16>,
    /// Threads that one hard system may use
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: u16,
    /// Seconds to go on trying while the coordinator cannot be reached
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    patience: u64,
    /// A label for the coordinator's warnings [default: HOST:PROCESS]
    #[arg(long, allow_hyphen_values = true)]
    name: Option<String>,
    /// Print errors only
    #[arg(long)]
    quiet: bool,
    /// Leave when standard input closes
    #[arg(long, hide = true)]
    supervised: bool,
    #[command(flatten)]
    target: TargetFlags,
}

pub fn run(arguments: Arguments) -> Ending {
    let Arguments {
        threads,
        patience,
        quiet,
        supervised,
        ..
    } = arguments;
    let target = arguments
        .target
        .target("give --connect ADDRESS or --access FILE, as `paradd sweep` prints them")?;
    let name = arguments
        .name
        .unwrap_or_else(|| format!("{}:{}", Holder::host_name(), std::process::id()));
    if let Some(count) = arguments.processes {
        let mut passed_on = target.arguments();
        passed_on.extend([
            format!("--threads={threads}").into(),
            format!("--patience={patience}").into(),
        ]);
        passed_on.extend(quiet.then(|| "--quiet".into()));
        run_processes(count.into(), &name, &passed_on)?;
        return Ok(Done::Yes);
    }
    let label = name.clone();
    let notify = Arc::new(move |message: &str| {
        if !quiet {
            tell(printable(&format!("{label}: {message}")));
        }
    });
    work(WorkerSettings {
        target,
        name,
        threads: threads.into(),
        patience: Duration::from_secs(patience),
        supervised,
        notify,
    })?;
    Ok(Done::Yes)
}
