//! Calling `sbatch`, `squeue` and `scancel`, so that no setting of the user's changes their
//! meaning.

use std::fmt;
use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

use crate::cluster::error::SlurmError;

/// Variables with these prefixes narrow down the jobs that a command is about.
const FILTER_PREFIXES: [&str; 2] = ["SQUEUE_", "SCANCEL_"];

/// A job as `sbatch --parsable` prints it: `ID` or `ID;CLUSTER`.
#[derive(Clone)]
pub struct SlurmJob {
    pub id: u64,
    cluster: Option<String>,
}

impl SlurmJob {
    /// It is on the last line, perhaps after a site's own messages.
    pub fn parse(text: &str) -> Option<Self> {
        let mut fields = text.trim().lines().last()?.split(';');
        Some(Self {
            id: fields.next()?.parse().ok()?,
            cluster: fields.next().filter(|it| !it.is_empty()).map(String::from),
        })
    }

    fn command(&self, program: &str) -> Command {
        let mut command = slurm_command(program);
        command.args(self.cluster.iter().map(|name| format!("--clusters={name}")));
        command
    }

    /// Whether Slurm is sure that no task is waiting or running.
    pub fn has_ended(&self) -> bool {
        let mut squeue = self.command("squeue");
        squeue.args(["--noheader", "--format=%i", &format!("--jobs={}", self.id)]);
        match call(&mut squeue, "") {
            // With `--clusters`, even `--noheader` leaves this heading.
            Ok(tasks) => tasks.lines().all(|line| line.starts_with("CLUSTER:")),
            // The status is 1 whatever went wrong, so only the text tells that a job is forgotten.
            Err(error) => {
                matches!(error, SlurmError::Failed(text) if text.contains("Invalid job id"))
            }
        }
    }

    /// With a name, only if the job has that name.
    pub fn cancel(&self, name: Option<&str>) -> Result<(), SlurmError> {
        let mut scancel = self.command("scancel");
        scancel.args(name.map(|name| format!("--name={name}")));
        call(scancel.arg(self.id.to_string()), "").map(drop)
    }
}

impl fmt::Display for SlurmJob {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cluster {
            Some(cluster) => write!(out, "{};{cluster}", self.id),
            None => write!(out, "{}", self.id),
        }
    }
}

pub fn slurm_command(program: &str) -> Command {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os() {
        let is_filter = |prefix: &&str| name.as_encoded_bytes().starts_with(prefix.as_bytes());
        if FILTER_PREFIXES.iter().any(is_filter) {
            command.env_remove(name);
        }
    }
    command
}

/// Runs one of Slurm's commands, and gives what it printed.
pub fn call(command: &mut Command, input: &str) -> Result<String, SlurmError> {
    let output = run_with_input(command, input).map_err(|cause| SlurmError::CannotRun {
        program: command.get_program().to_string_lossy().into(),
        cause,
    })?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_string();
    if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(SlurmError::Failed(text(&output.stderr)))
    }
}

fn run_with_input(command: &mut Command, input: &str) -> io::Result<Output> {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let stdin = child.stdin.as_mut().expect("it was asked for");
    // If it does not read its input, its own message says why.
    let _ = stdin.write_all(input.as_bytes());
    child.wait_with_output()
}
