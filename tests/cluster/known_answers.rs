//! Certificates for questions that are not one-sided, and a sweep that a scripted worker answers
//! with them. What the store then does is tested apart from any search.

use serde_json::{Value, json};

use super::scripted_worker::{ScriptedWorker, packed, proto};
use crate::support::{Process, Scratch};

pub const GOLDEN_RATIO: &str = "x^2-x-1";

pub fn asking(name: &str, base: &str, alphabet: &str, anticipation: impl Into<Value>) -> Value {
    json!({"name": name, "base": base, "alphabet": alphabet, "anticipation": anticipation.into()})
}

/// Base 2 on {0, 1}, under `any`.
pub fn binary() -> Value {
    asking("binary", "2", "0..1", "any")
}

pub fn binary_barrier() -> Value {
    json!({
        "format": "paradd-barrier/1", "ring": [-1, 1], "base": [2], "alphabet": [[0], [1]],
        "input": [[0], [1], [2]], "word": [1], "bridges": [[], [2]]
    })
}

/// For the golden ratio on {0, 1}.
pub fn golden_barrier() -> Value {
    json!({
        "format": "paradd-barrier/1", "ring": [-1, -1, 1], "base": [0, 1],
        "alphabet": [[0, 0], [1, 0]], "input": [[0, 0], [1, 0], [2, 0]],
        "rule": [1, 0, 0, 0, 0, -1, 0, 32, 0, -1, 0, 0, 0, 0, -1],
        "word": [1], "bridges": [[2], [2, 2]]
    })
}

pub fn impossible(certificate: &Value) -> proto::Answer {
    proto::Answer {
        outcome: proto::Outcome::Impossible.into(),
        method: Some("barrier".into()),
        reason: Some("A bridge cannot be crossed.".into()),
        certificate: packed(&certificate.to_string()),
        ..Default::default()
    }
}

/// For the golden ratio on −1..1, with anticipation 7.
pub fn golden_adder() -> proto::Answer {
    let weights = [-1, 1, -2, 3, -5, 9, -14, -9, -5, -3, -2, -1, -1];
    let certificate = json!({
        "format": "paradd-adder/2", "ring": [-1, -1, 1], "base": [0, 1],
        "alphabet": [[-1, 0], [0, 0], [1, 0]],
        "converters": [{
            "input": [[-2, 0], [-1, 0], [0, 0], [1, 0], [2, 0]], "anticipation": 7,
            "formula": {"rule": [-1, -1, 1], "weights": weights, "offset": 7, "shift": 5}
        }]
    });
    solved(&certificate, 14, None, 1)
}

/// For 3/2 on −2..2: one converter for the step 1 and one for −1.
pub fn three_halves_adder() -> proto::Answer {
    let converter = |lowest: i32, carry: i32, row: [u8; 6]| {
        let input: Vec<_> = (lowest..lowest + 6).map(|digit| [digit]).collect();
        let carries = [[0], [carry]];
        let next = [row, row];
        json!({"input": input, "anticipation": 0, "memory": 1, "carry": carries, "next": next})
    };
    let certificate = json!({
        "format": "paradd-adder/2", "ring": [-1, 1], "base": ["3/2"],
        "alphabet": [[-2], [-1], [0], [1], [2]],
        "converters": [converter(-2, 2, [0, 0, 0, 1, 1, 1]), converter(-3, -2, [1, 1, 1, 0, 0, 0])]
    });
    solved(&certificate, 1, Some(4), 4)
}

pub fn solved(certificate: &Value, memory: u64, states: Option<u64>, passes: u64) -> proto::Answer {
    proto::Answer {
        outcome: proto::Outcome::Solved.into(),
        memory: Some(memory),
        states,
        passes: Some(passes),
        certificate: packed(&certificate.to_string()),
        ..Default::default()
    }
}

pub fn undecided() -> proto::Answer {
    proto::Answer {
        outcome: proto::Outcome::Undecided.into(),
        reason: Some("no search was made".into()),
        ..Default::default()
    }
}

/// Starts a sweep of these systems into the store `s`, with no worker of its own.
pub fn start_sweep(scratch: &Scratch, systems: &[Value], flags: &str) -> Process {
    scratch.write_list("list.jsonl", systems);
    scratch.start(&format!("sweep list.jsonl --store s --workers 0 {flags}"))
}

/// Gives these answers to the jobs in the order in which they are leased. The sweep must need no
/// other. Gives its summary.
pub fn sweep_with_answers(
    scratch: &Scratch,
    systems: &[Value],
    answers: &[proto::Answer],
) -> String {
    let mut sweep = start_sweep(scratch, systems, "");
    let mut worker = ScriptedWorker::join_for_any_question(&sweep.address());
    for answer in answers {
        let ticket = worker.next_job().ticket;
        worker.answer(ticket, answer.clone());
    }
    sweep.succeeds()
}
