//! The released flags, exit statuses and outputs that programs read.

use serde::Deserialize;

use super::comparison::{assert_keeps_csv, assert_keeps_json_lines};
use super::corrections::{moves_of_transducer, truly_minimal};
use super::{copy_of_fixtures, fixture};
use crate::support::{PARADD, Scratch};

/// One command, and what the released build answered.
#[derive(Deserialize)]
struct RecordedRun {
    arguments: Vec<String>,
    status: i32,
    /// Absent where the output is written for people, and may be reworded.
    out: Option<Output>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Output {
    Json(String),
    Csv(String),
    Exact(String),
}

/// The lines that are not comments. Comments name the version, and are written for people.
fn data(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.starts_with('#')).collect()
}

#[test]
fn recorded_commands_give_the_released_statuses_and_outputs() {
    let scratch = copy_of_fixtures();
    for line in scratch.read("commands.jsonl").lines() {
        let run: RecordedRun = serde_json::from_str(line).unwrap();
        let arguments: Vec<&str> = run.arguments.iter().map(String::as_str).collect();
        let today = scratch.program(PARADD, &arguments);
        let command = arguments.join(" ");
        assert_eq!(today.status, run.status, "{command}: {}", today.err);
        match run.out {
            Some(Output::Json(out)) if arguments.contains(&"--minimal") => {
                assert_keeps_json_lines(&truly_minimal(&out), &today.out, &command);
            }
            Some(Output::Exact(out)) if arguments.contains(&"walnut-transducer") => {
                assert_eq!(moves_of_transducer(&out), moves_of_transducer(&today.out));
            }
            Some(Output::Json(out)) => assert_keeps_json_lines(&out, &today.out, &command),
            Some(Output::Csv(out)) => assert_keeps_csv(&out, &today.out, &command),
            Some(Output::Exact(out)) => assert_eq!(data(&out), data(&today.out), "{command}"),
            None => {}
        }
    }
}

/// Each line of `flags.txt` is a command with one flag. The arguments before `--help` are parsed,
/// and nothing runs.
#[test]
fn every_released_flag_is_still_taken() {
    let scratch = Scratch::new();
    assert_eq!(scratch.paradd("solve --no-such-flag --help").status, 2);
    let flags = std::fs::read_to_string(fixture("flags.txt")).unwrap();
    for command in flags.lines() {
        let today = scratch.paradd(&format!("{command} --help"));
        assert_eq!(today.status, 0, "{command}: {}", today.err);
    }
}
