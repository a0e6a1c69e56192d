//! What people type and save, and the commands `solve` and `check`.

mod commands;
mod files;
mod fuzz;
mod notation;
mod specifications;

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// A scratch folder to run `paradd` in.
struct Desk(tempfile::TempDir);

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    /// The arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_paradd"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap_or(-1), out, err }
    }
}

impl Run {
    #[track_caller]
    fn lines(&self) -> Vec<Value> {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One key of each result, as text.
    #[track_caller]
    fn column(&self, key: &str) -> Vec<String> {
        self.lines().iter().map(|line| line[key].as_str().map_or_else(|| line[key].to_string(), Into::into)).collect()
    }

    #[track_caller]
    fn refused(&self, cause: &str) {
        assert!(self.status == 2 && self.err.contains(cause), "status {}, not `{cause}`: {}", self.status, self.err);
    }
}

fn config(name: &str) -> Vec<u8> {
    std::fs::read(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("configs").join(name)).unwrap()
}
