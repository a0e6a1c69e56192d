//! How a command ends, and its exit status.

use std::io;
use std::process::ExitCode;

use crate::input::InputError;

/// A command that ran to its end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Done {
    /// Status 0.
    Yes,
    /// Status 1: a single system was not solved, or a certificate is wrong.
    No,
}

pub enum Failure {
    /// Status 2.
    BadInput(String),
    /// Status 3.
    Other(String),
    /// The reader of our output has gone, as `head` does. That is no error.
    ClosedPipe,
}

impl Failure {
    pub fn cannot_write(path: &std::path::Path, error: &io::Error) -> Self {
        Self::Other(format!("cannot write {}: {error}", path.display()))
    }
}

pub type Ending = Result<Done, Failure>;

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::BadInput(error.to_string())
    }
}

/// For writes to standard output. Errors on files should name the file instead.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Other(format!("cannot write the output: {error}")),
        }
    }
}

pub fn exit_code(ending: Ending) -> ExitCode {
    let (status, message) = match ending {
        Ok(Done::Yes) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Ok(Done::No) => return ExitCode::from(1),
        Err(Failure::BadInput(message)) => (2, message),
        Err(Failure::Other(message)) => (3, message),
    };
    // `eprintln!` would panic if standard error is closed.
    let _ = io::Write::write_all(&mut io::stderr(), format!("error: {message}\n").as_bytes());
    ExitCode::from(status)
}
