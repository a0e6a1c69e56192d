//! `paradd verify`, and how other commands end on a certificate that fails.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{Done, Ending, Failure};
use super::flags::{LimitFlags, SystemFlags};
use super::output::{printable, tell};
use crate::certificate::VerifyError;
use crate::library::{FileFault, FileVerdict, chosen_system, verify_file};
use crate::sweep::Limits;

const EXAMPLES: &str = "\
Examples:
  paradd verify certificates/*.json
  paradd verify weights.csv --system eisenstein.toml
  paradd verify weights.csv --base 2 --alphabet -1..1

Every file is checked, and the exit status is the highest among them:
0 right; 1 wrong; 2 unreadable; 3 not checked to the end within the limits.";

/// Check certificates or tables of a weight function, and say what each proves
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("time_limit", |limit| limit.help("Seconds for each file [default: no limit]")))]
#[command(mut_arg("step_limit", |limit| limit.help("Steps of work for each file [default: no limit]")))]
pub struct Arguments {
    /// Certificates, or weight functions as CSV; - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The system that the files must be about; tables need one. --name picks it from a list
    #[arg(long = "system", value_name = "FILE")]
    system_file: Option<PathBuf>,
    #[command(flatten)]
    system: SystemFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

/// In the order of their exit statuses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FileStatus {
    Right,
    Wrong,
    Unreadable,
    Unfinished,
}

pub fn run(arguments: Arguments) -> Ending {
    let no_time_limit = Limits::new(Some(f64::INFINITY), None);
    let limits = arguments.limits.limits().over(no_time_limit);
    let budget = limits.budget(arguments.limits.memory_bytes());
    let flags = arguments.system.description();
    let system = chosen_system(arguments.system_file.as_deref(), flags)?;
    let mut highest = FileStatus::Right;
    for path in &arguments.files {
        let verdict = verify_file(path, system.as_ref(), &budget);
        highest = highest.max(print_verdict(path, verdict)?);
    }
    match highest {
        FileStatus::Right => Ok(Done::Yes),
        FileStatus::Wrong => Ok(Done::No),
        FileStatus::Unreadable => Err(Failure::BadInput("not every file could be read".into())),
        FileStatus::Unfinished => Err(Failure::Other(
            "not every file was checked to the end; raise --time-limit or --memory-limit".into(),
        )),
    }
}

fn print_verdict(path: &Path, verdict: Result<FileVerdict, FileFault>) -> io::Result<FileStatus> {
    let (status, words) = match verdict {
        Ok(verdict) => (FileStatus::Right, format!("ok: {verdict}")),
        Err(FileFault::Wrong(error)) => (FileStatus::Wrong, format!("WRONG: {error}")),
        Err(FileFault::Unfinished(error)) => (FileStatus::Unfinished, error.to_string()),
        Err(FileFault::Unreadable(error)) => {
            tell(format_args!("error: {error}"));
            return Ok(FileStatus::Unreadable);
        }
    };
    let line = format!("{}: {words}", path.display());
    match writeln!(io::stdout(), "{}", printable(&line)) {
        // A closed pipe must not turn a wrong certificate into success.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error),
        _ => Ok(status),
    }
}

/// How a command ends if its certificate does not pass the verifier.
pub fn end_unverified(error: VerifyError, path: &Path) -> Ending {
    let fault = FileFault::of(error, path);
    let path = path.display();
    match fault {
        FileFault::Unreadable(error) => Err(error.into()),
        FileFault::Unfinished(error) => Err(Failure::Other(format!("{path}: {error}"))),
        FileFault::Wrong(error) => {
            tell(format!("error: {path}: the certificate is wrong: {error}"));
            Ok(Done::No)
        }
    }
}
