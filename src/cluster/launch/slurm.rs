//! Workers as a Slurm job array.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use super::command::WorkerCommand;
use crate::cluster::access::{ACCESS_VARIABLE, Access};
use crate::cluster::error::{ClusterError, SlurmError};
use crate::store::{StoreFolder, write_private};

#[derive(Clone, Debug)]
pub struct SlurmOptions {
    /// At least 1.
    pub workers: usize,
    /// Further arguments for `sbatch`. They go after ours, and so override them.
    pub sbatch_arguments: Vec<String>,
}

/// A submitted array. Its id is noted in the store, so that the next run can cancel what a killed
/// one left behind.
#[derive(Clone)]
pub struct SlurmArray {
    pub id: String,
    pub log: PathBuf,
    note: PathBuf,
}

impl SlurmArray {
    /// Submits workers that call `address`.
    pub fn submit(
        options: &SlurmOptions,
        paradd: &WorkerCommand,
        folder: &StoreFolder,
        address: &str,
        access: Option<&Access>,
    ) -> Result<Self, ClusterError> {
        // Without a working directory, the path as it was given is the best there is.
        let store = std::path::absolute(folder.path()).unwrap_or_else(|_| folder.path().into());
        let name = job_name(&store);
        let note = folder.file("slurm-job");
        cancel_left_behind(&note, &name);

        let log = store.join("slurm.log");
        // Slurm expands `%` in the name of the log.
        let output = format!("--output={}", log.to_string_lossy().replace('%', "%%"));
        let name = format!("--job-name={name}");
        let array = format!("--array=0-{}", options.workers - 1);
        let mut arguments = vec!["--parsable", "--ntasks=1", "--cpus-per-task=1"];
        arguments.extend(["--open-mode=append", &name, &output, &array]);
        arguments.extend(options.sbatch_arguments.iter().map(String::as_str));
        let script = script(paradd, address, access);
        let reply = call("sbatch", &arguments, &script).map_err(ClusterError::Submit)?;
        let Some(id) = job_id(&reply).map(String::from) else {
            return Err(ClusterError::NoSlurmJobId(reply));
        };
        // The note serves only after a kill, whereas failing here would leave the array running.
        let _ = write_private(&note, id.as_bytes());
        Ok(Self { id, log, note })
    }

    /// Whether Slurm is sure that no task is waiting or running.
    pub fn has_ended(&self) -> bool {
        let jobs = format!("--jobs={}", self.id);
        match call("squeue", &["--noheader", "--format=%i", &jobs], "") {
            Ok(tasks) => tasks.is_empty(),
            Err(error) => is_about_forgotten_job(&error),
        }
    }

    pub fn cancel(&self) -> Result<(), SlurmError> {
        call("scancel", &[&self.id], "")?;
        // A note that stays only makes the next run cancel this job again.
        let _ = fs::remove_file(&self.note);
        Ok(())
    }
}

/// `squeue` exits with status 1 whatever went wrong, so only its text tells that a job has ended
/// and been forgotten.
fn is_about_forgotten_job(error: &SlurmError) -> bool {
    matches!(error, SlurmError::Failed(text) if text.contains("Invalid job id"))
}

fn job_name(store: &Path) -> String {
    let hash = blake3::hash(store.as_os_str().as_encoded_bytes());
    format!("paradd-{:.8}", hash.to_hex())
}

/// Slurm uses job ids again, so an old one is cancelled only together with this store's job name.
fn cancel_left_behind(note: &Path, job_name: &str) {
    if let Ok(text) = fs::read_to_string(note)
        && let Some(id) = job_id(&text)
    {
        // Most often that job has ended long ago, which `scancel` may call an error.
        let _ = call("scancel", &[&format!("--name={job_name}"), id], "");
    }
}

/// `sbatch --parsable` prints `ID` or `ID;CLUSTER`, perhaps after a site's own messages.
fn job_id(text: &str) -> Option<&str> {
    let last_line = text.trim().lines().last()?;
    let id = last_line.split(';').next()?;
    id.parse::<u64>().is_ok().then_some(id)
}

/// The script carries the access file, which only its owner can read there. `exec` lets Slurm's
/// signals reach the worker, and `--processes` starts it again if a job kills it.
fn script(paradd: &WorkerCommand, address: &str, access: Option<&Access>) -> String {
    let mut script = String::from("#!/bin/sh\n");
    if let Some(access) = access {
        let json = shell_quoted(&access.to_json());
        script += &format!("export {ACCESS_VARIABLE}={json}\n");
    }
    script += "exec";
    for word in std::iter::once(&paradd.program).chain(&paradd.leading_arguments) {
        script += &format!(" {}", shell_quoted(&word.to_string_lossy()));
    }
    script += &format!(" worker --connect {}", shell_quoted(address));
    script + " --processes \"${SLURM_CPUS_PER_TASK:-1}\"\n"
}

fn shell_quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// Runs one of Slurm's commands, and gives what it printed.
fn call(program: &'static str, arguments: &[&str], input: &str) -> Result<String, SlurmError> {
    let output = run_with_input(program, arguments, input);
    let output = output.map_err(|cause| SlurmError::CannotRun { program, cause })?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_string();
    if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(SlurmError::Failed(text(&output.stderr)))
    }
}

fn run_with_input(program: &str, arguments: &[&str], input: &str) -> io::Result<Output> {
    let mut child = Command::new(program)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let stdin = child.stdin.as_mut().expect("it was asked for");
    // If it does not read its input, its own message says why.
    let _ = stdin.write_all(input.as_bytes());
    child.wait_with_output()
}
