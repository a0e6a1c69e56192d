//! Workers as a Slurm job array.

use std::fs;
use std::path::{Path, PathBuf};

use super::command::WorkerCommand;
use super::sbatch_options::SbatchOptions;
use super::slurm_commands::{SlurmJob, call, slurm_command};
use crate::cluster::access::{ACCESS_VARIABLE, Access, Credentials};
use crate::cluster::error::{ClusterError, SlurmError};
use crate::store::{StoreFolder, write_private};

#[derive(Clone, Debug)]
pub struct SlurmOptions {
    /// At least 1.
    pub workers: usize,
    /// Further arguments for `sbatch`. They go after ours, and so override them.
    pub sbatch_arguments: Vec<String>,
}

/// A submitted array. Its name and id are noted in the store, so that the next run can cancel what
/// a killed one left behind.
#[derive(Clone)]
pub struct SlurmArray {
    pub job: SlurmJob,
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
        let store = absolute(folder.path());
        let own_name = job_name(&store);
        let note = folder.file("slurm-job");
        cancel_left_behind(&note, &own_name);

        let log = store.join("slurm.log");
        let users = SbatchOptions::new(&options.sbatch_arguments);
        let mut sbatch = slurm_command("sbatch");
        sbatch.args([
            "--parsable",
            "--ntasks=1",
            "--cpus-per-task=1",
            "--open-mode=append",
        ]);
        sbatch.arg(format!("--job-name={own_name}"));
        // Slurm expands `%` in the name of the log.
        sbatch.arg(format!(
            "--output={}",
            log.to_string_lossy().replace('%', "%%")
        ));
        sbatch.arg(format!("--array=0-{}", options.workers - 1));
        sbatch.args(&users.arguments);
        sbatch.env_remove(ACCESS_VARIABLE);
        // A log elsewhere is how a user says that the nodes may not see the store.
        let access_in_environment = access.filter(|_| users.has_output());
        sbatch.envs(access_in_environment.map(|it| (ACCESS_VARIABLE, it.to_json())));

        let access_path = access.map(|_| absolute(&Credentials::access_path(folder)));
        let script = script(paradd, address, access_path.as_deref());
        let reply = call(&mut sbatch, &script).map_err(ClusterError::Submit)?;
        let Some(job) = SlurmJob::parse(&reply) else {
            // Only this store's arrays have that name. There may well be none.
            let _ = call(
                slurm_command("scancel").arg(format!("--name={own_name}")),
                "",
            );
            return Err(ClusterError::NoSlurmJobId(reply));
        };
        let name = users.job_name().unwrap_or(&own_name);
        // The note serves only after a kill, whereas failing here would leave the array running.
        let _ = write_private(&note, format!("{name}\n{job}").as_bytes());
        Ok(Self { job, log, note })
    }

    pub fn cancel(&self) -> Result<(), SlurmError> {
        self.job.cancel(None)?;
        // A note that stays only makes the next run cancel this job again.
        let _ = fs::remove_file(&self.note);
        Ok(())
    }
}

/// Without a working directory, the path as it was given is the best there is.
fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

fn job_name(store: &Path) -> String {
    let hash = blake3::hash(store.as_os_str().as_encoded_bytes());
    format!("paradd-{:.8}", hash.to_hex())
}

/// Slurm uses job ids again, so an old one is cancelled only together with its name. The first
/// release noted no name.
fn cancel_left_behind(note: &Path, own_name: &str) {
    if let Ok(text) = fs::read_to_string(note)
        && let Some(job) = SlurmJob::parse(&text)
    {
        let name = text.trim_end().rsplit_once('\n').map(|(name, _)| name);
        // Most often that job has ended long ago, which `scancel` may call an error.
        let _ = job.cancel(name.or(Some(own_name)));
    }
}

/// Operators can read the script, so it only names the access file. `exec` lets Slurm's signals
/// reach the worker, and `--processes` starts it again if a job kills it.
fn script(paradd: &WorkerCommand, address: &str, access_path: Option<&Path>) -> String {
    let mut script = String::from("#!/bin/sh\n");
    if let Some(path) = access_path {
        let path = shell_quoted(&path.to_string_lossy());
        script += &format!("if [ -r {path} ] || [ -z \"${ACCESS_VARIABLE}\" ]; then\n");
        script += &format!("    set -- --access {path}\nfi\n");
    }
    script += "exec";
    for word in std::iter::once(&paradd.program).chain(&paradd.leading_arguments) {
        script += &format!(" {}", shell_quoted(&word.to_string_lossy()));
    }
    script += &format!(" worker --connect {}", shell_quoted(address));
    script + " --processes \"${SLURM_CPUS_PER_TASK:-1}\" \"$@\"\n"
}

fn shell_quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
