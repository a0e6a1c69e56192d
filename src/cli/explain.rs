//! `paradd explain`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::failure::{Done, Ending, Failure};
use super::output::terminal_script;
use super::verify::end_unverified;
use crate::budget::Budget;
use crate::export::{ExportError, explain};
use crate::library::read_certificate;
use crate::system::Script;

const EXAMPLES: &str = "\
Examples:
  paradd explain certificates/penney.json
  paradd explain certificates/binary.json --format latex > proof.tex";

/// Say why a certificate's claim is true, in the system's own digits
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// An adder or a proof of impossibility, which is verified first
    certificate: PathBuf,
    /// LaTeX comes without a preamble, and needs no package
    #[arg(long, value_enum, default_value_t = ExplanationFormat::Text)]
    format: ExplanationFormat,
}

#[derive(Clone, Copy, ValueEnum)]
enum ExplanationFormat {
    Text,
    Latex,
}

pub fn run(arguments: Arguments) -> Ending {
    let path = &arguments.certificate;
    let script = match arguments.format {
        ExplanationFormat::Text => terminal_script(),
        ExplanationFormat::Latex => Script::Latex,
    };
    let mut text = Vec::new();
    match explain(
        &read_certificate(path)?,
        script,
        &Budget::default(),
        &mut text,
    ) {
        Ok(()) => io::stdout().write_all(&text)?,
        Err(ExportError::Unverified(error)) => return end_unverified(error, path),
        Err(error) => return Err(Failure::Other(format!("{}: {error}", path.display()))),
    }
    Ok(Done::Yes)
}
