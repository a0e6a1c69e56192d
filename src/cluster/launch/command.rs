//! How to start a worker process.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use tokio::process::Command;

/// Linux keeps this link to the file that a process was started from.
const RUNNING_PROGRAM: &str = "/proc/self/exe";

/// A program with leading arguments that together act as the `paradd` command. A sweep adds
/// `worker` and that command's flags.
#[derive(Clone, Debug)]
pub struct WorkerCommand {
    pub(super) program: OsString,
    pub(super) leading_arguments: Vec<OsString>,
    is_this_program: bool,
}

impl WorkerCommand {
    /// A path, or a name to look up in `PATH`.
    pub fn new(program: impl Into<OsString>) -> Self {
        Self {
            program: program.into(),
            leading_arguments: Vec::new(),
            is_this_program: false,
        }
    }

    /// The running program, whose file is at `path`.
    pub(crate) fn this_program(path: PathBuf) -> Self {
        Self {
            is_this_program: true,
            ..Self::new(path)
        }
    }

    /// For a worker on this host. The running program is started again even if its file has been
    /// replaced or removed, where the system allows that.
    pub(super) fn local_command(&self) -> Command {
        let is_still_open = self.is_this_program && Path::new(RUNNING_PROGRAM).exists();
        let mut command = match is_still_open {
            true => Command::new(RUNNING_PROGRAM),
            false => Command::new(&self.program),
        };
        command.arg0(&self.program).args(&self.leading_arguments);
        command
    }

    /// The same command with one more leading argument.
    #[must_use]
    pub fn arg(mut self, argument: impl Into<OsString>) -> Self {
        self.leading_arguments.push(argument.into());
        self
    }
}
