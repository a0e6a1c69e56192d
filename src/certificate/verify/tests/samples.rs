//! Certificates as JSON that a test can alter.

use serde_json::{Value, json};

use crate::budget::Budget;
use crate::certificate::content::Certificate;
use crate::certificate::error::VerifyError;
use crate::certificate::verify::Verdict;

/// Each integer as an element with one coordinate.
pub fn elements(integers: impl IntoIterator<Item = i64>) -> Value {
    integers.into_iter().map(|n| json!([n])).collect()
}

/// A certificate that lacks only the keys of its format.
pub fn shared_keys(format: &str, base: i64, alphabet: &[i64], input: &[i64]) -> Value {
    json!({
        "format": format,
        "ring": [-1, 1],
        "base": [base],
        "alphabet": elements(alphabet.iter().copied()),
        "input": elements(input.iter().copied()),
        "anticipation": 0,
    })
}

pub const BINARY_ALPHABET: [i64; 3] = [-1, 0, 1];
pub const BINARY_INPUT: [i64; 5] = [-2, -1, 0, 1, 2];
pub const BINARY_CARRIES: [i64; 5] = [0, -1, 0, 0, 1];
pub const BINARY_NEXT: [[usize; 5]; 5] = [
    [1, 2, 0, 3, 4],
    [1, 1, 0, 3, 4],
    [1, 1, 0, 3, 4],
    [1, 2, 0, 4, 4],
    [1, 2, 0, 4, 4],
];

/// A right machine for base 2 on the digits −1..1, with memory 2.
pub fn binary_machine() -> Value {
    let mut machine = shared_keys("paradd-adder/1", 2, &BINARY_ALPHABET, &BINARY_INPUT);
    machine["memory"] = json!(2);
    machine["carry"] = elements(BINARY_CARRIES);
    machine["next"] = json!(BINARY_NEXT);
    machine
}

/// The worked barrier of docs/theory.md.
pub fn binary_barrier() -> Value {
    let keys = shared_keys("paradd-barrier/1", 2, &[0, 1], &[0, 1, 2]);
    with(keys, json!({"word": [1], "bridges": [[], [2]]}))
}

/// One of the certificates that the tests of exports use.
pub fn sample(name: &str) -> Value {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/export/certificates");
    let text = std::fs::read_to_string(format!("{folder}/{name}.json")).unwrap();
    serde_json::from_str(&text).unwrap()
}

/// The certificate with some keys replaced.
pub fn with(mut certificate: Value, changes: Value) -> Value {
    for (key, value) in changes.as_object().unwrap() {
        certificate[key] = value.clone();
    }
    certificate
}

pub fn read(certificate: &Value) -> Certificate {
    Certificate::from_json(&certificate.to_string()).unwrap()
}

pub fn verify(certificate: &Value) -> Result<Verdict, VerifyError> {
    read(certificate).verify(&Budget::default())
}

#[track_caller]
pub fn assert_wrong(result: Result<Verdict, VerifyError>, cause: &str) {
    match result {
        Err(VerifyError::Wrong(found)) => assert!(found.contains(cause), "{found}"),
        other => panic!("expected `{cause}`, and got {other:?}"),
    }
}
