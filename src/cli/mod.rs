//! Arguments, progress and printing.

mod failure;
mod flags;
mod lanes;
mod output;
mod solve;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Finds parallel (carry-free) addition algorithms, or proves that none exists.
#[derive(Parser)]
#[command(version, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Arguments),
    Verify(verify::Arguments),
}

/// Runs the `paradd` command with the process's arguments.
pub fn main() -> ExitCode {
    let ending = match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
    };
    failure::exit_code(ending)
}
