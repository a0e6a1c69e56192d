//! The keys that all formats share, and whether a certificate answers a system's question.

use std::sync::Arc;

use serde_json::json;

use super::samples::{assert_wrong, binary_machine, elements, read, shared_keys, verify, with};
use crate::algebra::Ring;
use crate::budget::Budget;
use crate::system::{Anticipation, Base, System};

#[test]
fn elements_must_lie_in_the_ring_and_both_sets_of_digits_must_hold_0() {
    for (changes, cause) in [
        (json!({"base": [2, 0]}), "`base` needs 1"),
        (json!({"alphabet": [[0], [1, 0]]}), "`alphabet` needs 1"),
        (
            json!({"input": [[0], [1], [2], [3], []]}),
            "`input` needs 1",
        ),
        (json!({"alphabet": [[1]]}), "0 is not a digit of `alphabet`"),
        (
            json!({"input": elements(1..=5)}),
            "0 is not a digit of `input`",
        ),
    ] {
        assert_wrong(verify(&with(binary_machine(), changes)), cause);
    }
}

#[test]
fn the_unblocked_system_must_give_the_blocks() {
    let in_blocks = |block: usize, base, alphabet| {
        let keys = json!({
            "unblocked": {"block": block, "base": base, "alphabet": alphabet},
            "memory": 0, "carry": [[0]], "next": [[0]],
        });
        verify(&with(
            shared_keys("paradd-adder/1", 4, &[3, 2, 1, 0], &[0]),
            keys,
        ))
    };
    assert!(in_blocks(2, json!([2]), elements(0..=1)).is_ok());
    assert_wrong(in_blocks(1, json!([2]), elements(0..=3)), "do not give");
    assert_wrong(in_blocks(2, json!([2]), elements(0..=2)), "do not give");
    assert_wrong(in_blocks(2, json!([2]), elements(0..=0)), "do not give");
    assert_wrong(in_blocks(0, json!([2]), elements(0..=1)), "from 1 to 64");
    assert_wrong(in_blocks(65, json!([2]), elements(0..=1)), "from 1 to 64");
    assert_wrong(in_blocks(2, json!([2, 0]), elements(0..=1)), "needs 1");
    assert_wrong(in_blocks(2, json!([2]), json!([[0], []])), "needs 1");
}

/// In base 10 the digits −6..6 convert any of −12..12 with the carries −1, 0 and 1.
#[test]
fn the_verdict_counts_the_passes_that_the_input_digits_allow() {
    let verdict = |input: Vec<i64>| {
        let state_after = |&w: &i64| usize::from(w > 5) + 2 * usize::from(w < -5);
        let row: Vec<usize> = input.iter().map(state_after).collect();
        let alphabet: Vec<i64> = (-6..=6).collect();
        let keys = json!({"memory": 1, "carry": [[0], [1], [-1]], "next": [row, row, row]});
        let machine = with(shared_keys("paradd-adder/1", 10, &alphabet, &input), keys);
        verify(&machine).unwrap().to_string()
    };
    assert!(verdict((-12..=12).collect()).contains("adds at once"));
    assert!(verdict((-12..=11).collect()).contains("adds in 2 passes"));
    assert!(verdict((-8..=8).collect()).contains("adds in 3 passes"));
    assert!(verdict((-7..=7).collect()).contains("adds in 6 passes"));
    assert!(verdict((-6..=12).collect()).contains("only converts"));
    assert!(verdict((-6..=6).collect()).contains("only converts"));
}

#[test]
fn a_certificate_settles_a_system_only_if_it_is_about_it_and_is_right() {
    let settles = |certificate, base| {
        let ring = Arc::new(Ring::integers());
        let alphabet = (-1..=1).map(|n| ring.integer(n)).collect();
        let base = Base::new(ring.clone(), ring.integer(base)).unwrap();
        let system = System::new(base, alphabet, None, 1, Anticipation::NONE).unwrap();
        read(&certificate).settles(&system, &Budget::default())
    };
    assert!(settles(binary_machine(), 2).is_ok());
    assert_wrong(
        settles(binary_machine(), -2),
        "another ring, base or alphabet",
    );
    let forgetful = with(binary_machine(), json!({"memory": 1}));
    assert_wrong(settles(forgetful, 2), "more than the last 1 digits");
}
