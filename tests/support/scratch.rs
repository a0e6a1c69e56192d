//! A scratch folder, and the ways to run a program in it.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;
use tempfile::TempDir;

use super::{Finished, PARADD, Process, answers, assert_says, eventually};

/// Methods that take `words` split them at white space into the arguments of `paradd`.
pub struct Scratch {
    folder: TempDir,
    processes_started: AtomicUsize,
}

impl Scratch {
    pub fn new() -> Self {
        Self {
            folder: TempDir::new().unwrap(),
            processes_started: AtomicUsize::new(0),
        }
    }

    /// A folder that holds these systems as `list.jsonl`.
    pub fn with_list(systems: &[Value]) -> Self {
        let scratch = Self::new();
        scratch.write_list("list.jsonl", systems);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn write_list(&self, name: &str, systems: &[Value]) {
        let lines: String = systems.iter().map(|system| format!("{system}\n")).collect();
        self.write(name, lines);
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A `paradd` command, for a test that sets its streams or its environment.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(PARADD);
        self.confine(command.args(words.split_whitespace()));
        command
    }

    /// Runs any program to its end.
    pub fn program(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Finished {
        let mut command = Command::new(program);
        self.confine(command.args(arguments));
        let output = match command.output() {
            Ok(output) => output,
            Err(error) => panic!("cannot run {command:?}: {error}"),
        };
        Finished {
            status: output.status.code().unwrap_or(-1),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Runs `paradd` to its end.
    pub fn paradd(&self, words: &str) -> Finished {
        self.program(PARADD, &words.split_whitespace().collect::<Vec<_>>())
    }

    /// The standard output of a run of `paradd` that must succeed, and must not hang.
    #[track_caller]
    pub fn run(&self, words: &str) -> String {
        self.start(words).succeeds()
    }

    /// Starts `paradd` beside the test.
    pub fn start(&self, words: &str) -> Process {
        self.spawn(&mut self.command(words))
    }

    /// Starts a shell script beside the test. `$PARADD` names the program.
    pub fn shell(&self, script: &str) -> Process {
        let mut command = Command::new("sh");
        self.spawn(command.args(["-ec", script]).env("PARADD", PARADD))
    }

    pub fn spawn(&self, command: &mut Command) -> Process {
        let number = self.processes_started.fetch_add(1, Ordering::Relaxed);
        self.confine(command);
        Process::spawn(command, &self.path(&number.to_string()))
    }

    /// Keeps a command in this folder, and away from any coordinator or locale that the environment
    /// names.
    fn confine(&self, command: &mut Command) {
        command.current_dir(self.folder.path());
        command.stdin(Stdio::null());
        command.env_remove("PARADD_ACCESS");
        if !command.get_envs().any(|(name, _)| name == "LC_ALL") {
            command.env("LC_ALL", "C.UTF-8");
        }
    }

    /// Runs `paradd sweep` to its end, and asserts how many jobs it gave to workers.
    #[track_caller]
    pub fn sweep_runs(&self, jobs: usize, words: &str) {
        let summary = self.run(&format!("sweep {words}"));
        assert_says(&summary, &format!("Ran {jobs} job"));
    }

    /// What an undisturbed `solve` answers for a list.
    pub fn solved(&self, file: &str) -> Vec<Value> {
        answers(&self.run(&format!("solve {file} --json")))
    }

    pub fn query(&self, store_and_filters: &str) -> Vec<Value> {
        answers(&self.run(&format!("query --format jsonl --store {store_and_filters}")))
    }

    pub fn status(&self, source: &str) -> Value {
        serde_json::from_str(&self.run(&format!("status --json {source}"))).unwrap()
    }

    pub fn wait_for_results(&self, store: &str, count: u64) {
        let exists = || self.path(store).join("FORMAT").exists();
        let results = || self.status(&format!("--store {store}"))["results"].as_u64();
        eventually("results", || {
            (exists() && results() >= Some(count)).then_some(())
        });
    }
}
