//! The verifiers of the formats with fractions against the stand-alone Python checker.

use std::process::Command;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::random_barrier::RandomBarrier;
use super::samples::{sample, verify};
use crate::budget::Budget;
use crate::certificate::content::Certificate;
use crate::certificate::error::VerifyError;
use crate::certificate::verify::Verdict;

const ADDERS: [&str; 11] = [
    "adder-1+i",
    "adder-complex-fraction",
    "adder-golden-classes",
    "adder-golden-formula",
    "adder-golden-machine",
    "adder-half-digits",
    "adder-machine-and-formula",
    "adder-needs-anticipation",
    "adder-shifted-and-classes",
    "adder-three-halves",
    "adder-three-halves-blocks",
];
const COPIES_OF_AN_ADDER: usize = 100;
const BARRIERS: usize = 60;
const COPIES_OF_A_BARRIER: usize = 15;

/// Makes one change somewhere inside the value.
fn damage(value: &mut Value, random: &mut ChaCha8Rng) {
    match value {
        Value::Number(number) => {
            let near = number.as_i64().unwrap() + [-2, -1, 1, 2].choose(random).unwrap();
            *value = match random.random_range(0..8) {
                0 => format!("{near}/2").into(),
                _ => near.into(),
            };
        }
        Value::String(_) => {
            let texts = ["5/2", "-3/2", "1/3", "4/2", "3", "1/0", "1/-2", "1.5", ""];
            *value = json!(texts.choose(random));
        }
        Value::Array(items) if !items.is_empty() => {
            let index = random.random_range(0..items.len());
            match random.random_range(0..12) {
                0 => drop(items.remove(index)),
                1 => items.push(items[index].clone()),
                2 => items.swap(0, index),
                _ => damage(&mut items[index], random),
            }
        }
        Value::Object(keys) => {
            // Most of an adder lies in its converters.
            let key = match keys.contains_key("converters") && random.random_bool(0.5) {
                true => "converters".into(),
                false => Vec::from_iter(keys.keys())
                    .choose(random)
                    .unwrap()
                    .to_string(),
            };
            match random.random_range(0..20) {
                0 => drop(keys.remove(&key)),
                1 => keys[&key] = Value::Null,
                _ => damage(&mut keys[&key], random),
            }
        }
        Value::Array(_) | Value::Null | Value::Bool(_) => *value = json!([0]),
    }
}

/// A damaged barrier may have an endless graph, which a small budget ends early.
fn verify_in_rust(document: &Value) -> Result<Verdict, VerifyError> {
    let budget = Budget {
        memory_bytes: 1 << 21,
        ..Budget::default()
    };
    Certificate::from_json(&document.to_string())?.verify(&budget)
}

/// For each document, its line without the name of its file.
fn verify_in_python(documents: &[Value]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let mut python = Command::new("python3");
    python.arg(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/scripts/check_certificate.py"
    ));
    for (number, document) in documents.iter().enumerate() {
        std::fs::write(folder.path().join(number.to_string()), document.to_string()).unwrap();
        python.arg(number.to_string());
    }
    let output = python.current_dir(&folder).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let lines = str::from_utf8(&output.stdout).unwrap().lines();
    let verdicts = Vec::from_iter(lines.map(|line| line.split_once(": ").unwrap().1.into()));
    assert_eq!(verdicts.len(), documents.len());
    verdicts
}

fn assert_agree_on_copies(right: Vec<Value>, copies: usize, random: &mut ChaCha8Rng) {
    let mut documents = right.clone();
    for certificate in right {
        for _ in 0..copies {
            let mut damaged = certificate.clone();
            for _ in 0..random.random_range(1..=2) {
                damage(&mut damaged, random);
            }
            documents.push(damaged);
        }
    }
    documents.retain(|it| !matches!(verify_in_rust(it), Err(VerifyError::Unfinished(_))));

    let mut accepted = 0;
    for (document, line) in documents.iter().zip(verify_in_python(&documents)) {
        let verdict = verify_in_rust(document);
        let agrees = match &verdict {
            Ok(verdict) => line == format!("ok: {verdict}"),
            Err(_) => line.starts_with("WRONG"),
        };
        assert!(agrees, "{line}, but {verdict:?} for {document}");
        accepted += usize::from(verdict.is_ok());
    }
    let refused = documents.len() - accepted;
    assert!(accepted > 80 && refused > 300, "{accepted} and {refused}");
}

#[test]
#[ignore = "needs python3"]
fn both_verifiers_agree_on_damaged_adders() {
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    assert_agree_on_copies(ADDERS.map(sample).into(), COPIES_OF_AN_ADDER, random);
}

#[test]
#[ignore = "needs python3"]
fn both_verifiers_agree_on_damaged_barriers() {
    let random = &mut ChaCha8Rng::seed_from_u64(3);
    let claims = std::iter::repeat_with(|| RandomBarrier::new(random).certificate(random));
    let right = claims
        .filter(|it| verify(it).is_ok())
        .take(BARRIERS)
        .collect();
    assert_agree_on_copies(right, COPIES_OF_A_BARRIER, random);
}

#[test]
#[ignore = "needs python3"]
fn the_python_checker_passes_its_own_tests() {
    let mut python = Command::new("python3");
    python.args(["-B", "-m", "unittest", "discover", "tests/python"]);
    let output = python
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
