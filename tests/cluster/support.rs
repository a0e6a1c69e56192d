//! A scratch folder to run `paradd` in, and processes that end with their test.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

pub const PARADD: &str = env!("CARGO_BIN_EXE_paradd");

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn system(name: &str, base: &str, alphabet: &str) -> Value {
    json!({"name": name, "base": base, "alphabet": alphabet, "phase1": "1d"})
}

/// Quick systems with all the outcomes of the paper's method.
pub fn quick_systems(count: usize) -> Vec<Value> {
    let bases = (2..).flat_map(|size: i32| [size, -size]);
    let alphabets = |base: i32| (-1..=2).flat_map(move |extra| (0..=base.abs() + extra).map(move |low| (low, extra)));
    let all = bases.flat_map(|base| alphabets(base).map(move |(low, extra)| (base, -low, base.abs() + extra - low)));
    let one =
        |(base, low, high)| system(&format!("b{base}_{low}_{high}"), &format!("{base}"), &format!("{low}..{high}"));
    all.take(count).map(one).collect()
}

/// It runs until its time limit.
pub fn endless_system() -> Value {
    json!({"name": "endless", "ring": "x^11 - 2", "base": "omega", "alphabet": "0..2", "phase1": "1d"})
}

/// Results without the keys that differ from run to run.
pub fn answers(jsonl: &str) -> Vec<Value> {
    let read = |line: &str| {
        let mut result: Value = serde_json::from_str(line).unwrap();
        result["seconds"] = Value::Null;
        result
    };
    jsonl.lines().map(read).collect()
}

pub fn column<'a>(results: &'a [Value], key: &str) -> Vec<&'a str> {
    results.iter().map(|result| result[key].as_str().unwrap()).collect()
}

pub struct Scratch {
    folder: tempfile::TempDir,
    processes: AtomicUsize,
}

impl Scratch {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), processes: AtomicUsize::new(0) }
    }

    /// With `list.jsonl`.
    pub fn with_list(systems: &[Value]) -> Self {
        let scratch = Self::new();
        scratch.write_list("list.jsonl", systems);
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write_list(&self, name: &str, systems: &[Value]) {
        self.write(name, systems.iter().map(|system| format!("{system}\n")).collect::<String>());
    }

    pub fn spawn(&self, command: &mut Command) -> Process {
        let number = self.processes.fetch_add(1, Ordering::Relaxed);
        let (out, err) = (self.path(&format!("{number}.out")), self.path(&format!("{number}.err")));
        command.current_dir(self.folder.path()).stdin(Stdio::null()).env_remove("PARADD_ACCESS");
        let child = command.stdout(File::create(&out).unwrap()).stderr(File::create(&err).unwrap()).spawn().unwrap();
        Process { child, out, err }
    }

    /// Starts `paradd` with these words as its arguments.
    pub fn start(&self, words: &str) -> Process {
        self.spawn(Command::new(PARADD).args(words.split_whitespace()))
    }

    pub fn shell(&self, script: &str) -> Process {
        self.spawn(Command::new("sh").args(["-ec", script]).env("PARADD", PARADD))
    }

    /// The output of a run that must succeed.
    pub fn run(&self, words: &str) -> String {
        self.start(words).succeeds()
    }

    pub fn query(&self, store_and_filters: &str) -> Vec<Value> {
        answers(&self.run(&format!("query --format jsonl --store {store_and_filters}")))
    }

    pub fn status(&self, source: &str) -> Value {
        serde_json::from_str(&self.run(&format!("status --json {source}"))).unwrap()
    }

    pub fn wait_for_results(&self, store: &str, count: u64) {
        let enough = || self.status(&format!("--store {store}"))["results"].as_u64() >= Some(count);
        eventually("results", || (self.path(store).join("FORMAT").exists() && enough()).then_some(()));
    }

    /// What an undisturbed `solve` answers.
    pub fn solved(&self, file: &str) -> Vec<Value> {
        answers(&self.run(&format!("solve {file} --json")))
    }
}

pub struct Process {
    child: Child,
    out: PathBuf,
    err: PathBuf,
}

impl Process {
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

    pub fn errors(&self) -> String {
        fs::read_to_string(&self.err).unwrap()
    }

    pub fn wait_to_say(&mut self, text: &str) {
        eventually(text, || {
            let (running, errors) = (self.is_running(), self.errors());
            assert!(running || errors.contains(text), "it ended without saying `{text}`: {errors}");
            errors.contains(text).then_some(())
        });
    }

    /// Where a sweep listens.
    pub fn address(&mut self) -> String {
        self.wait_to_say("workers join with");
        self.errors().split("listening on ").nth(1).unwrap().split(';').next().unwrap().into()
    }

    fn ends_with(&mut self, expected: i32) {
        let status = eventually("a process to end", || self.child.try_wait().unwrap());
        assert_eq!(status.code(), Some(expected), "{}", self.errors());
    }

    /// Gives its standard output.
    pub fn succeeds(&mut self) -> String {
        self.ends_with(0);
        fs::read_to_string(&self.out).unwrap()
    }

    pub fn fails(&mut self, status: i32, message: &str) {
        self.ends_with(status);
        assert!(self.errors().contains(message), "expected `{message}` in: {}", self.errors());
    }
}

/// As `kill -9` does.
impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
