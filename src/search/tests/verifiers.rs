//! The Rust verifier against the stand-alone Python checker, on right and damaged certificates.

use std::collections::BTreeMap;
use std::process::Command;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::samples::{interval_system, random_system, within_steps};
use crate::budget::Budget;
use crate::certificate::{Certificate, VerifyError};
use crate::search::Options;

const PER_FORMAT: usize = 10;

fn small_certificates() -> Vec<Value> {
    let rounded =
        [(3, 3), (4, 5), (5, 5), (2, 3), (3, 4)].map(|(p, q)| interval_system(&[q, p, 1], -q, p));
    let mut by_format = BTreeMap::<_, Vec<Value>>::new();
    for system in rounded.into_iter().chain((0..300).map(random_system)) {
        let Some(certificate) = within_steps(&system, &Options::default(), 1 << 19).certificate
        else {
            continue;
        };
        let (text, kept) = (
            certificate.to_json(),
            by_format.entry(certificate.format()).or_default(),
        );
        if text.len() < 3000 && kept.len() < PER_FORMAT && system.ring().degree() < 3 {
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
            *value = (number.as_i64().unwrap() + [-2, -1, 1, 2][random.random_range(0..4)]).into()
        }
        Value::Array(items) if !items.is_empty() => {
            match (
                random.random_range(0..items.len()),
                random.random_range(0..10),
            ) {
                (index, 0) => drop(items.remove(index)),
                (index, 1) => items.push(items[index].clone()),
                (index, _) => damage(&mut items[index], random),
            }
        }
        Value::Object(keys) => {
            let index = random.random_range(0..keys.len());
            damage(keys.values_mut().nth(index).unwrap(), random);
        }
        _ => *value = Value::Null,
    }
}

#[test]
#[ignore = "needs python3"]
fn both_verifiers_agree_on_damaged_certificates() {
    let (folder, random) = (
        tempfile::tempdir().unwrap(),
        &mut ChaCha8Rng::seed_from_u64(1),
    );
    let (mut names, mut verdicts) = (Vec::new(), Vec::new());
    for certificate in small_certificates() {
        for copy in 0..30 {
            let mut document = certificate.clone();
            if copy > 0 {
                damage(&mut document, random);
            }
            // A damaged base may not be expanding, and then only the limit on carries ends the check.
            let budget = Budget {
                memory_bytes: 1 << 18,
                ..Budget::default()
            };
            let verdict = Certificate::from_json(&document.to_string())
                .and_then(|certificate| certificate.verify(&budget));
            if !matches!(verdict, Err(VerifyError::Unfinished(_))) {
                assert!(copy > 0 || verdict.is_ok());
                names.push(format!("{}.json", names.len()));
                std::fs::write(
                    folder.path().join(&names[verdicts.len()]),
                    document.to_string(),
                )
                .unwrap();
                verdicts.push((verdict, document));
            }
        }
    }
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/check_certificate.py");
    let output = Command::new("python3")
        .arg(script)
        .args(&names)
        .current_dir(&folder)
        .output()
        .unwrap();
    let lines: Vec<_> = std::str::from_utf8(&output.stdout)
        .unwrap()
        .lines()
        .collect();
    assert_eq!(
        lines.len(),
        verdicts.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    for (line, (verdict, document)) in lines.iter().zip(&verdicts) {
        let agrees = match verdict {
            Ok(verdict) => line.ends_with(&format!("ok: {verdict}")),
            Err(_) => line.contains("WRONG"),
        };
        assert!(agrees, "{line}, but {verdict:?} for {document}");
    }
    let accepted = verdicts
        .iter()
        .filter(|(verdict, _)| verdict.is_ok())
        .count();
    assert!(
        accepted > 100 && verdicts.len() - accepted > 300,
        "{accepted} of {}",
        verdicts.len()
    );
}
