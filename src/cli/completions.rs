//! `paradd completions`.

use std::io::{self, Write};

use clap::{Args, Command};
use clap_complete::Shell;

use super::failure::{Done, Ending};

const EXAMPLES: &str = "\
Examples:
  source <(paradd completions bash)
  paradd completions fish > ~/.config/fish/completions/paradd.fish";

/// Print a script that completes commands and flags in a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: Arguments, mut command: Command) -> Ending {
    // Through a buffer, since the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "paradd", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Done::Yes)
}
