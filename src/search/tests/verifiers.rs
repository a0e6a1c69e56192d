//! The Rust verifier against the stand-alone Python checker, on what the searches find.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::samples::{interval_system, random_system, random_two_sided_system, within_steps};
use crate::certificate::second_verifier::assert_agree_on_copies;
use crate::search::Options;

const FORMATS: usize = 6;
const PER_FORMAT: usize = 10;
const DAMAGED_COPIES: usize = 29;
/// The Python checker is slow on longer certificates.
const MAX_JSON_LENGTH: usize = 3000;

fn small_certificates() -> Vec<Value> {
    let for_rounding = [(3, 3), (4, 5), (5, 5), (2, 3), (3, 4)];
    let for_rounding = for_rounding.map(|(p, q)| interval_system(&[q, p, 1], -q, p));
    let one_sided = for_rounding.into_iter().chain((0..300).map(random_system));
    let mut by_format = BTreeMap::<_, Vec<Value>>::new();
    for system in one_sided.chain((0..100).map(random_two_sided_system)) {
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
    assert!(by_format.len() == FORMATS && by_format.values().all(|kept| kept.len() >= 4));
    by_format.into_values().flatten().collect()
}

#[test]
#[ignore = "needs python3"]
fn both_verifiers_agree_on_damaged_certificates() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    assert_agree_on_copies(small_certificates(), DAMAGED_COPIES, random);
}
