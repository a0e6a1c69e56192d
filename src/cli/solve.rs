//! `paradd solve`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;

use super::failure::{Done, Ending};
use super::flags::{LimitFlags, SystemFlags};
use crate::input::{Description, read_descriptions};
use crate::sweep::{Record, run_job};

/// Find an adder for one system or a list, or prove that none exists
#[derive(Args)]
pub struct Arguments {
    file: Option<PathBuf>,
    #[arg(long)]
    json: bool,
    #[arg(long)]
    explain: bool,
    #[arg(long)]
    out: Option<PathBuf>,
    #[arg(long)]
    threads: Option<usize>,
    #[command(flatten)]
    system: SystemFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

pub fn run(arguments: Arguments) -> Ending {
    let (flags, budget) = (arguments.system.description(), arguments.limits.budget(None));
    let systems = arguments.file.map_or(Ok(vec![Description::default()]), |path| read_descriptions(&path))?;
    let _ = rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.unwrap_or(0)).build_global();
    let solve = |description: Description| -> std::io::Result<Record> {
        let description = description.overridden_by(&flags);
        let mut job = match description.job() {
            Ok(job) => job,
            Err(error) => return Ok(Record::rejected(&description, error.to_string())),
        };
        job.options.explain = arguments.explain;
        let (mut record, answer) = run_job(&job, &budget);
        answer.log.iter().for_each(|line| eprintln!("{line}"));
        if let (Some(certificate), Some(folder)) = (answer.certificate, &arguments.out) {
            let path = folder.join(format!("{}.json", job.name));
            std::fs::create_dir_all(folder)?;
            std::fs::write(&path, certificate.to_json())?;
            record.certificate = Some(path.display().to_string());
        }
        Ok(record)
    };
    for record in systems.into_par_iter().with_max_len(1).map(solve).collect::<Vec<_>>() {
        writeln!(std::io::stdout(), "{}", serde_json::to_string(&record?).map_err(std::io::Error::from)?)?;
    }
    Ok(Done::Yes)
}
