//! Verifying a file: a certificate, or the tables of weight functions.

use std::fmt;
use std::path::Path;

use crate::budget::Budget;
use crate::certificate::{Certificate, Verdict, VerifyError, WeightTable, verify_tables};
use crate::input::{Description, InputError, Job, Listing, TableLine, WeightRows, read_text};
use crate::search::Options;
use crate::system::System;

/// A row of a table in the verifier's tree, with its share of the hash tables.
const BYTES_PER_ROW: usize = 64;

/// Each table of a file has its own copy of the system's digits, and its own index of them.
const BYTES_PER_DIGIT: usize = 80;

/// What a file proves.
pub struct FileVerdict {
    verdict: Verdict,
    /// For a table.
    row_count: Option<usize>,
}

impl fmt::Display for FileVerdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.row_count {
            Some(rows) => write!(out, "{}, {rows} rows", self.verdict),
            None => write!(out, "{}", self.verdict),
        }
    }
}

/// Why a file proves nothing.
pub enum FileFault {
    /// The error names the file.
    Unreadable(InputError),
    Wrong(VerifyError),
    Unfinished(VerifyError),
}

impl FileFault {
    pub fn of(error: impl Into<VerifyError>, path: &Path) -> Self {
        match error.into() {
            error @ VerifyError::Malformed(_) => Self::unreadable(error, path),
            error @ VerifyError::Wrong(_) => Self::Wrong(error),
            error @ VerifyError::Unfinished(_) => Self::Unfinished(error),
        }
    }

    fn unreadable(cause: impl fmt::Display, path: &Path) -> Self {
        Self::Unreadable(InputError::new(cause).at(path.display()))
    }
}

/// With a system, a certificate must settle that one, and any file but JSON is taken for a table.
pub fn verify_file(
    path: &Path,
    system: Option<&System>,
    budget: &Budget,
) -> Result<FileVerdict, FileFault> {
    let extension = path.extension();
    let has_extension = |wanted| extension.is_some_and(|found| found.eq_ignore_ascii_case(wanted));
    let certificate = || read_certificate(path).map_err(FileFault::Unreadable);
    let verdict = match system {
        Some(system) if has_extension("json") => certificate()?.settles(system, budget),
        Some(system) => return verify_table(path, system, budget),
        None if has_extension("csv") => {
            let advice = "a table needs its system: give --system FILE, or --base and --alphabet";
            return Err(FileFault::unreadable(advice, path));
        }
        None => certificate()?.verify(budget),
    };
    Ok(FileVerdict {
        verdict: verdict.map_err(|error| FileFault::of(error, path))?,
        row_count: None,
    })
}

/// The certificate is not yet verified.
pub fn read_certificate(path: &Path) -> Result<Certificate, InputError> {
    let certificate = Certificate::from_json(&read_text(path)?);
    certificate.map_err(|error| InputError::new(error).at(path.display()))
}

fn verify_table(path: &Path, system: &System, budget: &Budget) -> Result<FileVerdict, FileFault> {
    let stopped = |stop| FileFault::of(stop, path);
    let unproven = |error| FileFault::of(error, path);
    let meter = &mut budget.start();
    let conversion = system.conversion(meter).map_err(stopped)?;
    let mut tables = Vec::new();
    for line in WeightRows::open(path, system.ring()).map_err(FileFault::Unreadable)? {
        match line.map_err(|error| FileFault::Unreadable(error.at(path.display())))? {
            TableLine::Header(form) => {
                let digit_count = conversion.alphabet.len() + conversion.input.len();
                meter
                    .reserve(BYTES_PER_DIGIT * digit_count)
                    .map_err(stopped)?;
                tables.push(WeightTable::new(&conversion, form));
            }
            TableLine::Row(row) => {
                meter.reserve(BYTES_PER_ROW).map_err(stopped)?;
                let table = tables.last_mut().expect("a header comes first");
                let inserted = table.insert(row.line, &row.window, &row.carry);
                inserted.map_err(unproven)?;
            }
        }
    }
    Ok(FileVerdict {
        verdict: verify_tables(&tables, system, meter).map_err(unproven)?,
        row_count: Some(tables.iter().map(WeightTable::row_count).sum()),
    })
}

/// The one system that a file and flags describe, if there is a file or a flag for one. With a
/// file, the flag `name` picks among its systems.
pub fn chosen_system(
    file: Option<&Path>,
    flags: Description,
) -> Result<Option<System>, InputError> {
    if let Some(file) = file {
        return system_in_file(file, flags).map(Some);
    }
    if flags.base.is_none() && flags.alphabet.is_none() && flags.ring.is_none() {
        return Ok(None);
    }
    Ok(Some(flags.job()?.system))
}

fn system_in_file(file: &Path, mut flags: Description) -> Result<System, InputError> {
    let failed = |cause: &str| Err(InputError::new(cause).at(file.display()));
    let name = flags.name.take();
    let mut chosen: Option<System> = None;
    for listed in Listing::read(file, &flags)?.systems() {
        if name.is_some() && listed.description.name != name {
            continue;
        }
        let (job, _) = listed.read(&Budget::default())?;
        match &chosen {
            None => chosen = Some(job.system),
            // A file may list one system under several methods.
            Some(first) if question_of(first) == question_of(&job.system) => {}
            Some(_) => return failed("the file lists several systems; pick one with --name"),
        }
    }
    match chosen {
        Some(system) => Ok(system),
        None if name.is_some() => failed("no system in the file has that name"),
        None => failed("the file holds no system"),
    }
}

/// The system in the plain spelling, less its root, on which no proof depends.
fn question_of(system: &System) -> String {
    let nameless = Some(String::new());
    let mut keys = Job::new(nameless, system.clone(), Options::default(), None).description();
    keys.root = None;
    serde_json::to_string(&keys).expect("a description can be written as JSON")
}
