//! `paradd-adder/1`.

use std::collections::BTreeSet;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use super::samples::{
    BINARY_CARRIES, BINARY_INPUT, BINARY_NEXT, assert_wrong, binary_machine, elements, read,
    shared_keys, verify, with,
};
use crate::budget::Budget;
use crate::certificate::content::Certificate;
use crate::certificate::verify::Verdict;

/// A machine for base 2 on the input digits −2..2.
struct PlainMachine {
    alphabet: Vec<i64>,
    carries: [i64; 5],
    next: [[usize; 5]; 5],
}

impl PlainMachine {
    /// The true memory, if the machine is right and that is at most `claimed`.
    fn memory(&self, claimed: usize) -> Option<usize> {
        let keeps_zeros = self.carries[0] == 0 && self.next[0][2] == 0;
        let is_legal = |state: usize, digit: usize| {
            let carry_out = self.carries[self.next[state][digit]];
            let written = BINARY_INPUT[digit] + self.carries[state] - 2 * carry_out;
            self.alphabet.contains(&written)
        };
        let are_all_legal = (0..5).all(|state| (0..5).all(|digit| is_legal(state, digit)));
        if !keeps_zeros || !are_all_legal {
            return None;
        }
        (0..=claimed).find(|&length| self.forgets([0, 1, 2, 3, 4], length))
    }

    /// Whether every word of this length leads all these states to one carry.
    fn forgets(&self, states: [usize; 5], length: usize) -> bool {
        if length == 0 {
            return BTreeSet::from(states.map(|state| self.carries[state])).len() == 1;
        }
        (0..5).all(|digit| self.forgets(states.map(|state| self.next[state][digit]), length - 1))
    }
}

#[test]
fn altered_machines_pass_exactly_if_they_meet_the_definition() {
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    let mut memories = BTreeSet::new();
    for _ in 0..3000 {
        // On the wider alphabets most steps stay legal, so the memory decides.
        let reach = random.random_range(1..=5);
        let mut machine = PlainMachine {
            alphabet: (-reach..=reach).collect(),
            carries: BINARY_CARRIES,
            next: BINARY_NEXT,
        };
        for _ in 0..random.random_range(1..=3) {
            let state = random.random_range(0..5);
            if random.random_bool(0.2) {
                machine.carries[state] = random.random_range(-1..=1);
            } else {
                machine.next[state][random.random_range(0..5)] = random.random_range(0..5);
            }
        }
        let claimed = random.random_range(1..=4);
        let changes = json!({
            "alphabet": elements(machine.alphabet.clone()),
            "carry": elements(machine.carries),
            "next": machine.next,
            "memory": claimed,
        });
        let certificate = with(binary_machine(), changes);
        let found = match verify(&certificate) {
            Ok(Verdict::Adder { memory, .. }) => Some(memory),
            _ => None,
        };
        assert_eq!(found, machine.memory(claimed), "{certificate}");
        memories.insert(found);
    }
    assert!(memories.is_superset(&[None, Some(2), Some(3)].into()));
}

#[test]
fn the_verdict_has_the_true_memory() {
    let verdict = verify(&with(binary_machine(), json!({"memory": 9}))).unwrap();
    assert_eq!(
        verdict.to_string(),
        "adder: adds at once, memory 2, 5 states"
    );
}

#[test]
fn a_ripple_carry_is_not_parallel_whatever_memory_it_claims() {
    let ripple = with(
        shared_keys("paradd-adder/1", 2, &[0, 1], &[0, 1, 2]),
        json!({"memory": 1_000_000_000, "carry": [[0], [1]], "next": [[0, 0, 1], [0, 1, 1]]}),
    );
    assert_wrong(verify(&ripple), "arbitrarily far");
}

#[test]
fn anticipation_multiplies_the_input() {
    let shifted = with(binary_machine(), json!({"anticipation": 1}));
    assert_wrong(verify(&shifted), "not in the alphabet");
}

#[test]
fn tables_of_the_wrong_shape_are_refused() {
    let altered = |changes| verify(&with(binary_machine(), changes));
    assert_wrong(altered(json!({"carry": [], "next": []})), "no state");
    let long_carry = json!({"carry": [[0], [-1], [0], [0], [1, 0]]});
    assert_wrong(altered(long_carry), "`carry` needs 1 coordinates");
    let mut next = BINARY_NEXT;
    next[4][4] = 5;
    assert_wrong(altered(json!({"next": next})), "names state 5");

    // JSON cannot say these two, but a search could.
    let mut short = read(&binary_machine());
    short.proof.machine_mut().unwrap().next.pop();
    assert_wrong(short.verify(&Budget::default()), "one entry for each");
    let mut narrow = read(&binary_machine());
    narrow
        .conversion
        .input
        .push(narrow.conversion.ring.integer(9));
    assert_wrong(narrow.verify(&Budget::default()), "one entry for each");
}

#[test]
fn rows_of_the_wrong_length_are_malformed_even_if_their_total_is_right() {
    let mut machine = binary_machine();
    machine["next"][1] = json!([1, 1, 0, 3]);
    machine["next"][2] = json!([4, 1, 1, 0, 3, 4]);
    let error = Certificate::from_json(&machine.to_string()).unwrap_err();
    assert!(error.to_string().contains("row 1 of `next`"), "{error}");
}
