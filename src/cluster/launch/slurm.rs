//! Workers as a Slurm job array.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::this_program;
use crate::cluster::ClusterError;
use crate::cluster::access::{ACCESS_VARIABLE, Access};
use crate::store::{Folder, write_private};

pub struct SlurmRequest {
    pub workers: usize,
    /// Further arguments for `sbatch`. They go after ours, and so override them.
    pub options: Vec<String>,
}

/// A submitted array. Its id is noted in the store, so that the next run can cancel what a killed one left behind.
#[derive(Clone)]
pub struct SlurmArray {
    pub id: String,
    pub log: PathBuf,
    note: PathBuf,
}

impl SlurmArray {
    pub fn submit(
        request: &SlurmRequest,
        folder: &Folder,
        access: Option<&Access>,
        address: &str,
    ) -> Result<Self, ClusterError> {
        // Slurm uses job ids again, so an old one is cancelled only together with this store's job name.
        let store = std::path::absolute(folder.path()).unwrap_or_else(|_| folder.path().into());
        let name = format!(
            "--job-name=paradd-{:.8}",
            blake3::hash(store.as_os_str().as_encoded_bytes()).to_hex()
        );
        let note = folder.file("slurm-job");
        if let Some(id) = std::fs::read_to_string(&note)
            .ok()
            .as_deref()
            .and_then(job_id)
        {
            let _ = call("scancel", &[name.replace("--job-name", "--name"), id], "");
        }
        let log = store.join("slurm.log");
        let mut arguments = [
            "--parsable",
            "--ntasks=1",
            "--cpus-per-task=1",
            "--open-mode=append",
        ]
        .map(String::from)
        .to_vec();
        let output = format!("--output={}", log.to_string_lossy().replace('%', "%%"));
        arguments.extend([name, output, format!("--array=0-{}", request.workers - 1)]);
        arguments.extend(request.options.iter().cloned());
        let reply = call(
            "sbatch",
            &arguments,
            &script(&this_program()?.to_string_lossy(), access, address),
        );
        let reply = reply
            .map_err(|why| ClusterError::Failed(format!("cannot submit the workers: {why}")))?;
        let id = job_id(&reply)
            .ok_or_else(|| ClusterError::Failed(format!("sbatch gave no job id, but: {reply}")))?;
        let _ = write_private(&note, id.as_bytes());
        Ok(Self { id, log, note })
    }

    /// Whether Slurm is sure that no task is waiting or running.
    pub fn has_ended(&self) -> bool {
        match call(
            "squeue",
            &[
                "--noheader".into(),
                "--format=%i".into(),
                format!("--jobs={}", self.id),
            ],
            "",
        ) {
            Ok(tasks) => tasks.trim().is_empty(),
            Err(why) => why.contains("Invalid job id"),
        }
    }

    pub fn cancel(&self) -> Result<(), String> {
        call("scancel", std::slice::from_ref(&self.id), "")?;
        let _ = std::fs::remove_file(&self.note);
        Ok(())
    }
}

/// `sbatch --parsable` prints `ID` or `ID;CLUSTER`, perhaps after a site's own messages.
fn job_id(text: &str) -> Option<String> {
    text.trim()
        .lines()
        .last()?
        .split(';')
        .next()
        .filter(|id| id.parse::<u64>().is_ok())
        .map(String::from)
}

/// The script carries the access file, which only its owner can read there. `exec` lets Slurm's signals reach the
/// worker, and `--processes` starts it again if a job kills it.
fn script(program: &str, access: Option<&Access>, address: &str) -> String {
    let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
    let access = access.map_or_else(String::new, |access| {
        format!("export {ACCESS_VARIABLE}={}\n", quoted(&access.to_json()))
    });
    format!(
        "#!/bin/sh\n{access}exec {} worker --connect {} --processes \"${{SLURM_CPUS_PER_TASK:-1}}\"\n",
        quoted(program),
        quoted(address)
    )
}

fn call(program: &str, arguments: &[String], input: &str) -> Result<String, String> {
    let run = || {
        let mut command = Command::new(program);
        let mut child = command
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        // If it does not read its input, its own message says why.
        let _ = child
            .stdin
            .take()
            .map(|mut stdin| stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    };
    let output = run().map_err(|error: std::io::Error| format!("cannot run {program}: {error}"))?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_string();
    if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(text(&output.stderr))
    }
}
