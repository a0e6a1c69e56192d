//! `paradd verify`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::failure::{Done, Ending, Failure};
use crate::budget::Budget;
use crate::certificate::Certificate;

/// Check certificates, and say what each proves
#[derive(Args)]
pub struct Arguments {
    #[arg(required = true, value_name = "CERTIFICATE")]
    files: Vec<PathBuf>,
}

pub fn run(arguments: Arguments) -> Ending {
    let mut done = Done::Yes;
    for path in &arguments.files {
        let text =
            std::fs::read_to_string(path).map_err(|error| Failure::BadInput(format!("{}: {error}", path.display())))?;
        match Certificate::from_json(&text).and_then(|certificate| certificate.verify(&Budget::default())) {
            Ok(verdict) => writeln!(std::io::stdout(), "{}: ok: {verdict}", path.display())?,
            Err(error) => {
                done = Done::No;
                writeln!(std::io::stdout(), "{}: WRONG: {error}", path.display())?;
            }
        }
    }
    Ok(done)
}
