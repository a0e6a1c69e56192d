//! The Rust verifier against the stand-alone Python checker, on right and damaged certificates.

use std::collections::BTreeMap;
use std::process::Command;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::samples::{interval_system, random_system, within_steps};
use crate::budget::Budget;
use crate::certificate::{Certificate, Verdict, VerifyError};
use crate::search::Options;

const PER_FORMAT: usize = 10;
const DAMAGED_COPIES: usize = 29;
/// The Python checker is slow on longer certificates.
const MAX_JSON_LENGTH: usize = 3000;

fn small_certificates() -> Vec<Value> {
    let for_rounding = [(3, 3), (4, 5), (5, 5), (2, 3), (3, 4)];
    let for_rounding = for_rounding.map(|(p, q)| interval_system(&[q, p, 1], -q, p));
    let mut by_format = BTreeMap::<_, Vec<Value>>::new();
    for system in for_rounding.into_iter().chain((0..300).map(random_system)) {
        let answer = within_steps(&system, &Options::default(), 1 << 19);
        let Some(certificate) = answer.certificate else {
            continue;
        };
        let text = certificate.to_json();
        let kept = by_format.entry(certificate.format()).or_default();
        if text.len() < MAX_JSON_LENGTH && kept.len() < PER_FORMAT && system.ring().degree() < 3 {
            kept.push(serde_json::from_str(&text).unwrap());
        }
    }
    assert!(by_format.len() == 4 && by_format.values().all(|kept| kept.len() >= 4));
    by_format.into_values().flatten().collect()
}

/// Changes a number, or drops or repeats an item, somewhere inside the value.
fn damage(value: &mut Value, random: &mut ChaCha8Rng) {
    match value {
        Value::Number(number) => {
            let change = [-2, -1, 1, 2][random.random_range(0..4)];
            *value = (number.as_i64().unwrap() + change).into();
        }
        Value::Array(items) if !items.is_empty() => {
            let index = random.random_range(0..items.len());
            match random.random_range(0..10) {
                0 => drop(items.remove(index)),
                1 => items.push(items[index].clone()),
                _ => damage(&mut items[index], random),
            }
        }
        Value::Object(keys) => {
            let index = random.random_range(0..keys.len());
            damage(keys.values_mut().nth(index).unwrap(), random);
        }
        _ => *value = Value::Null,
    }
}

fn verify_in_rust(document: &Value) -> Result<Verdict, VerifyError> {
    // A damaged base may not be expanding, and then only a limit ends the check.
    let budget = Budget {
        memory_bytes: 1 << 18,
        ..Budget::default()
    };
    Certificate::from_json(&document.to_string())?.verify(&budget)
}

/// One line for each document.
fn verify_in_python(documents: &[Value]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let mut python = Command::new("python3");
    python.arg(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/scripts/check_certificate.py"
    ));
    for (number, document) in documents.iter().enumerate() {
        let name = format!("{number}.json");
        std::fs::write(folder.path().join(&name), document.to_string()).unwrap();
        python.arg(name);
    }
    let output = python.current_dir(&folder).output().unwrap();
    let lines: Vec<_> = str::from_utf8(&output.stdout).unwrap().lines().collect();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(lines.len(), documents.len(), "{errors}");
    lines.into_iter().map(String::from).collect()
}

#[test]
#[ignore = "needs python3"]
fn both_verifiers_agree_on_damaged_certificates() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut documents = Vec::new();
    for certificate in small_certificates() {
        assert!(verify_in_rust(&certificate).is_ok());
        documents.push(certificate.clone());
        for _ in 0..DAMAGED_COPIES {
            let mut damaged = certificate.clone();
            damage(&mut damaged, random);
            documents.push(damaged);
        }
    }
    documents.retain(|it| !matches!(verify_in_rust(it), Err(VerifyError::Unfinished(_))));

    let mut accepted = 0;
    for (document, line) in documents.iter().zip(verify_in_python(&documents)) {
        let verdict = verify_in_rust(document);
        let agrees = match &verdict {
            Ok(verdict) => line.ends_with(&format!("ok: {verdict}")),
            Err(_) => line.contains("WRONG"),
        };
        assert!(agrees, "{line}, but {verdict:?} for {document}");
        accepted += usize::from(verdict.is_ok());
    }
    let refused = documents.len() - accepted;
    assert!(accepted > 100 && refused > 300, "{accepted} and {refused}");
}
