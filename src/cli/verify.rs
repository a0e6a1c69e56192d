//! `paradd verify`, and reading a certificate for the commands that use one.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{Done, Ending, Failure};
use super::flags::{LimitFlags, SystemFlags};
use super::output::{printable, tell};
use crate::budget::Budget;
use crate::certificate::{Certificate, VerifyError, WeightTable};
use crate::export::Subject;
use crate::input::{Description, InputError, Listing, WeightRows, read_text};
use crate::system::System;

/// A row of a table in the verifier's tree, with its share of the hash tables.
const BYTES_PER_ROW: usize = 64;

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

/// Why a file proves nothing.
enum Fault {
    Wrong(String),
    Unreadable(InputError),
    Unfinished(String),
}

impl Fault {
    fn of(error: VerifyError, path: &Path) -> Self {
        match error {
            VerifyError::Wrong(why) => Self::Wrong(why),
            VerifyError::Malformed(_) => {
                Self::Unreadable(InputError::new(error).at(path.display()))
            }
            VerifyError::Unfinished(_) => Self::Unfinished(error.to_string()),
        }
    }
}

pub fn run(arguments: Arguments) -> Ending {
    let budget = arguments.limits.budget(Some(f64::INFINITY));
    let system = chosen_system(
        arguments.system_file.as_deref(),
        arguments.system.description(),
    )?;
    let mut status = 0;
    for path in &arguments.files {
        let (file_status, line) = match check(path, system.as_ref(), &budget) {
            Ok(verdict) => (0, Some(format!("ok: {verdict}"))),
            Err(Fault::Wrong(why)) => (1, Some(format!("WRONG: {why}"))),
            Err(Fault::Unfinished(why)) => (3, Some(why)),
            Err(Fault::Unreadable(error)) => {
                tell(format_args!("error: {error}"));
                (2, None)
            }
        };
        status = file_status.max(status);
        let line = line.map(|line| format!("{}: {line}", path.display()));
        // A closed pipe must not turn a wrong certificate into success.
        match line.map(|line| writeln!(io::stdout(), "{}", printable(&line))) {
            Some(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
                return Err(error.into());
            }
            _ => {}
        }
    }
    match status {
        0 => Ok(Done::Yes),
        1 => Ok(Done::No),
        2 => Err(Failure::BadInput("not every file could be read".into())),
        _ => Err(Failure::Other(
            "not every file was checked to the end; raise --time-limit or --memory-limit".into(),
        )),
    }
}

/// The one system that the file and the flags describe, if there is a file or a flag.
fn chosen_system(
    file: Option<&Path>,
    mut flags: Description,
) -> Result<Option<System>, InputError> {
    let Some(file) = file else {
        let given = flags.base.is_some() || flags.alphabet.is_some() || flags.ring.is_some();
        return given.then(|| flags.job().map(|job| job.system)).transpose();
    };
    let (name, mut chosen) = (flags.name.take(), None::<(String, System)>);
    let failed = |why: &str| InputError::new(why).at(file.display());
    for listed in Listing::read(file, &flags)?.systems() {
        if name.is_some() && listed.description.name != name {
            continue;
        }
        let job = listed.read()?.0;
        let Description {
            ring,
            base,
            alphabet,
            input,
            block,
            anticipation,
            ..
        } = job.description();
        // A file may list one system under several methods.
        let identity = format!("{:?}", (ring, base, alphabet, input, block, anticipation));
        if chosen.get_or_insert((identity.clone(), job.system)).0 != identity {
            return Err(failed(
                "the file lists several systems; pick one with --name",
            ));
        }
    }
    let missing = if name.is_some() {
        "no system in the file has that name"
    } else {
        "the file holds no system"
    };
    chosen
        .map(|(_, system)| Some(system))
        .ok_or_else(|| failed(missing))
}

fn check(path: &Path, system: Option<&System>, budget: &Budget) -> Result<String, Fault> {
    let has_extension = |wanted| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    };
    let verdict = match system {
        Some(system) if has_extension("json") => read_certificate(path)?.settles(system, budget),
        Some(system) => return check_table(path, system, budget),
        None if has_extension("csv") => {
            let why = "a table needs its system: give --system FILE, or --base and --alphabet";
            return Err(Fault::Unreadable(InputError::new(why).at(path.display())));
        }
        None => read_certificate(path)?.verify(budget),
    };
    verdict
        .map(|verdict| verdict.to_string())
        .map_err(|error| Fault::of(error, path))
}

fn check_table(path: &Path, system: &System, budget: &Budget) -> Result<String, Fault> {
    let (meter, fault) = (&mut budget.start(), |error| Fault::of(error, path));
    let conversion = system
        .conversion(meter)
        .map_err(|stop| fault(stop.into()))?;
    let mut table = WeightTable::new(&conversion);
    for row in WeightRows::open(path, system.ring()).map_err(Fault::Unreadable)? {
        let row = row.map_err(|error| Fault::Unreadable(error.at(path.display())))?;
        meter
            .reserve(BYTES_PER_ROW)
            .map_err(|stop| fault(stop.into()))?;
        table
            .insert(row.line, &row.window, &row.carry)
            .map_err(fault)?;
    }
    Ok(format!(
        "{}, {} rows",
        table.verify(meter).map_err(fault)?,
        table.row_count()
    ))
}

fn read_certificate(path: &Path) -> Result<Certificate, Fault> {
    Certificate::from_json(&read_text(path).map_err(Fault::Unreadable)?)
        .map_err(|error| Fault::of(error, path))
}

/// A certificate that has passed the verifier. `None` if it is wrong, which has then been said.
pub fn read_verified(path: &Path) -> Result<Option<Subject>, Failure> {
    let verified = |certificate| {
        Subject::verified(certificate, &Budget::default()).map_err(|why| Fault::of(why, path))
    };
    match read_certificate(path).and_then(verified) {
        Ok(subject) => Ok(Some(subject)),
        Err(Fault::Unreadable(error)) => Err(error.into()),
        Err(Fault::Unfinished(why)) => Err(Failure::Other(format!("{}: {why}", path.display()))),
        Err(Fault::Wrong(why)) => {
            tell(format_args!(
                "error: {}: the certificate is wrong: {why}",
                path.display()
            ));
            Ok(None)
        }
    }
}
