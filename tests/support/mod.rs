//! The test harness: a scratch folder to run programs in, and processes that end with their test.

mod process;
mod scratch;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub use process::{Finished, Process};
pub use scratch::Scratch;
use serde_json::Value;

pub const PARADD: &str = env!("CARGO_BIN_EXE_paradd");

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// A file of the repository.
pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Calls `look` until it finds something.
#[track_caller]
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

#[track_caller]
pub fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}

/// One JSON value for each line.
#[track_caller]
pub fn json_lines(text: &str) -> Vec<Value> {
    let read = |line| serde_json::from_str(line).unwrap();
    text.lines().map(read).collect()
}

/// Results without their times and workers, which differ from run to run.
pub fn answers(jsonl: &str) -> Vec<Value> {
    let mut results = json_lines(jsonl);
    for result in &mut results {
        for key in ["seconds", "worker", "worker_version"] {
            result[key] = Value::Null;
        }
    }
    results
}

/// One key of each result, as text.
pub fn column(results: &[Value], key: &str) -> Vec<String> {
    let text = |result: &Value| match &result[key] {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    results.iter().map(text).collect()
}
