//! How to start a worker process.

use std::ffi::OsString;

/// A program with leading arguments that together act as the `paradd` command. A sweep adds
/// `worker` and that command's flags.
#[derive(Clone, Debug)]
pub struct WorkerCommand {
    pub(super) program: OsString,
    pub(super) leading_arguments: Vec<OsString>,
}

impl WorkerCommand {
    /// A path, or a name to look up in `PATH`.
    pub fn new(program: impl Into<OsString>) -> Self {
        Self {
            program: program.into(),
            leading_arguments: Vec::new(),
        }
    }

    /// The same command with one more leading argument.
    #[must_use]
    pub fn arg(mut self, argument: impl Into<OsString>) -> Self {
        self.leading_arguments.push(argument.into());
        self
    }
}
