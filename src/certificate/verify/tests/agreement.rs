//! The verifiers of the formats with fractions against the stand-alone Python checker.

use std::process::Command;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::random_barrier::RandomBarrier;
use super::samples::{sample, verify};
use crate::certificate::second_verifier::assert_agree_on_copies;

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
