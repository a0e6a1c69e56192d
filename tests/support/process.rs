//! A program under test, while it runs and after it has ended.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use serde_json::Value;

use super::{assert_says, column, eventually, json_lines};

/// What a program left behind.
pub struct Finished {
    /// The exit status, or -1 if a signal ended it.
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Finished {
    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}\n{}", self.out, self.err);
        self.out
    }

    /// Asserts the status, and that one of the two streams holds `text`.
    #[track_caller]
    pub fn fails(self, status: i32, text: &str) -> Self {
        let streams = format!("{}\n{}", self.out, self.err);
        assert_eq!(self.status, status, "{streams}");
        assert_says(&streams, text);
        self
    }

    /// Asserts that the input was refused for this cause.
    #[track_caller]
    pub fn refused(&self, cause: &str) {
        assert_eq!(self.status, 2, "{}", self.err);
        assert_says(&self.err, cause);
    }

    /// The JSON lines of a run that must have succeeded.
    #[track_caller]
    pub fn lines(&self) -> Vec<Value> {
        assert_eq!(self.status, 0, "{}", self.err);
        json_lines(&self.out)
    }

    /// One key of each JSON line, as text.
    #[track_caller]
    pub fn column(&self, key: &str) -> Vec<String> {
        column(&self.lines(), key)
    }
}

/// A program that runs beside the test. Dropping it kills it, as `kill -9` does.
pub struct Process {
    child: Child,
    out: PathBuf,
    err: PathBuf,
}

impl Process {
    /// Starts the command, with its two streams in files whose names begin with `stem`.
    pub(super) fn spawn(command: &mut Command, stem: &Path) -> Self {
        let out = stem.with_extension("out");
        let err = stem.with_extension("err");
        command.stdout(File::create(&out).unwrap());
        command.stderr(File::create(&err).unwrap());
        let child = command.spawn().unwrap();
        Self { child, out, err }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }

    pub fn signal(&mut self, signal: i32) {
        assert!(self.is_running(), "it has ended: {}", self.errors());
        // SAFETY: the process is our child and has not been reaped, so the id is still its own.
        assert_eq!(unsafe { libc::kill(self.id() as i32, signal) }, 0);
    }

    /// Kills a process that must still be running, and waits until it is gone.
    pub fn kill(mut self) {
        self.signal(libc::SIGKILL);
        assert_eq!(self.wait().status, -1, "it ended before the kill");
    }

    /// Its standard error so far.
    pub fn errors(&self) -> String {
        fs::read_to_string(&self.err).unwrap()
    }

    pub fn wait_to_say(&mut self, text: &str) {
        eventually(text, || {
            let is_running = self.is_running();
            let errors = self.errors();
            let has_said = errors.contains(text);
            assert!(is_running || has_said, "it never said {text:?}: {errors}");
            has_said.then_some(())
        });
    }

    /// Where a sweep listens.
    pub fn address(&mut self) -> String {
        self.wait_to_say("workers join with");
        let errors = self.errors();
        let (_, rest) = errors.split_once("listening on ").unwrap();
        let (address, _) = rest.split_once(';').unwrap();
        address.into()
    }

    pub fn wait(&mut self) -> Finished {
        let status = eventually("a process to end", || self.child.try_wait().unwrap());
        Finished {
            status: status.code().unwrap_or(-1),
            out: fs::read_to_string(&self.out).unwrap(),
            err: self.errors(),
        }
    }

    /// Waits for a successful end, and gives the standard output.
    #[track_caller]
    pub fn succeeds(&mut self) -> String {
        self.wait().ok()
    }

    /// Waits for an end with this status, and with this message on standard error.
    #[track_caller]
    pub fn fails(&mut self, status: i32, message: &str) {
        let finished = self.wait();
        assert_eq!(finished.status, status, "{}", finished.err);
        assert_says(&finished.err, message);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // It may have ended already, and a panic here would hide the failure of a test.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
