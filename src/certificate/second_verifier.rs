//! Lets tests set the verifiers against the stand-alone Python checker.

use std::process::Command;

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::content::Certificate;
use super::error::VerifyError;
use super::verify::Verdict;
use crate::budget::Budget;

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

/// A damaged proof may have an endless graph, which a small budget ends early.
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

/// Both verifiers must accept the certificates, and agree on this many damaged copies of each.
pub fn assert_agree_on_copies(right: Vec<Value>, copies: usize, random: &mut ChaCha8Rng) {
    let mut documents = right.clone();
    for certificate in right {
        assert!(verify_in_rust(&certificate).is_ok(), "{certificate}");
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
