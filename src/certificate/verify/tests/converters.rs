//! `paradd-adder/2`. Its formulas are tested with those of `paradd-rounding/1`.

use std::collections::BTreeSet;

use rand::seq::IteratorRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::samples::{assert_wrong, elements, read, sample, verify, with};
use crate::certificate::content::Certificate;
use crate::certificate::verify::Verdict;

const INPUT: [i64; 4] = [0, -1, 1, 2];

/// A machine for base 3/2. So that all numbers are integers, its carries are counted in units of
/// 1/4, and the digits written in units of 1/8.
struct PlainMachine {
    anticipation: usize,
    has_classes: bool,
    carries: Vec<i64>,
    /// For each state and digit.
    next: Vec<Vec<usize>>,
}

impl PlainMachine {
    /// The state is the classes of the last two digits, but for a few moves.
    fn random(random: &mut ChaCha8Rng, classes: &[usize], class_count: usize) -> Self {
        let count = class_count * class_count;
        let mut by_class: Vec<Vec<usize>> = Vec::new();
        for state in 0..count {
            let first = state % class_count * class_count;
            by_class.push((first..first + class_count).collect());
        }
        if random.random_bool(0.4) {
            let state = random.random_range(0..count);
            by_class[state][random.random_range(0..class_count)] = random.random_range(0..count);
        }
        let mut carries: Vec<i64> = (0..count).map(|_| random.random_range(-3..=3)).collect();
        carries[0] *= i64::from(random.random_bool(0.1));
        let by_digit = |row: &Vec<usize>| classes.iter().map(|&class| row[class]).collect();
        Self {
            anticipation: random.random_range(0..=3),
            has_classes: random.random_bool(0.7),
            carries,
            next: by_class.iter().map(by_digit).collect(),
        }
    }

    fn written(&self) -> BTreeSet<i64> {
        let t = self.anticipation;
        let (delay, factor) = match self.has_classes {
            true => (t, 8),
            false => (0, 3_i64.pow(t as u32) << (3 - t)),
        };
        let mut written = BTreeSet::new();
        for (start, row) in self.next.iter().enumerate() {
            for (digit, &target) in INPUT.into_iter().zip(row) {
                let mut moves = vec![(start, target)];
                for _ in 0..delay {
                    let from = |&(_, s): &(_, usize)| self.next[s].iter().map(move |&to| (s, to));
                    moves = moves.iter().flat_map(from).collect();
                }
                for (before, after) in moves {
                    written.insert(
                        factor * digit + 2 * self.carries[before] - 3 * self.carries[after],
                    );
                }
            }
        }
        written
    }

    /// Whether every word of this length leads all these states to one carry.
    fn forgets(&self, states: &[usize], length: usize) -> bool {
        if length == 0 {
            return states
                .iter()
                .all(|&s| self.carries[s] == self.carries[states[0]]);
        }
        let after = |digit: usize| Vec::from_iter(states.iter().map(|&s| self.next[s][digit]));
        (0..INPUT.len()).all(|digit| self.forgets(&after(digit), length - 1))
    }

    /// The true memory, if the machine is right and that is at most `claimed`.
    fn memory(&self, alphabet: &BTreeSet<i64>, claimed: usize) -> Option<usize> {
        let keeps_zeros = self.carries[0] == 0 && self.next[0][0] == 0;
        let states: Vec<_> = (0..self.next.len()).collect();
        let memory = (0..=claimed).find(|&length| self.forgets(&states, length));
        memory.filter(|_| keeps_zeros && self.written().is_subset(alphabet))
    }
}

fn fractions<'a>(numerators: impl IntoIterator<Item = &'a i64>, denominator: i64) -> Value {
    let fraction = |n| json!([format!("{n}/{denominator}")]);
    numerators.into_iter().map(fraction).collect()
}

#[test]
fn random_machines_pass_exactly_if_they_meet_the_definition() {
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    let mut passed = 0;
    for _ in 0..2000 {
        let class_count = random.random_range(2..=3);
        let classes = [
            0,
            class_count - 1,
            random.random_range(0..2),
            random.random_range(0..2),
        ];
        let machine = PlainMachine::random(random, &classes, class_count);
        let mut alphabet = machine.written();
        if random.random_bool(0.4) {
            let missing = *alphabet.iter().choose(random).unwrap();
            alphabet.remove(&missing);
        }
        alphabet.insert(0);
        let claimed = random.random_range(1..=4);
        let mut converter = json!({
            "input": elements(INPUT), "anticipation": machine.anticipation, "memory": claimed,
            "carry": fractions(&machine.carries, 4), "next": machine.next,
        });
        if machine.has_classes {
            // The first digit of each class stands for it, so some columns are read by no digit.
            let first = |class| classes.iter().position(|other| other == class);
            let columns: Vec<_> = classes.iter().filter_map(first).collect();
            let width = columns.iter().max().unwrap() + 1;
            converter["next"] = machine.next.iter().map(|row| &row[..width]).collect();
            converter["classes"] = json!(columns);
        }
        let certificate = json!({
            "format": "paradd-adder/2", "ring": [0, 1], "base": ["3/2"],
            "alphabet": fractions(&alphabet, 8), "converters": [converter],
        });
        let found = match verify(&certificate) {
            Ok(Verdict::Adder { memory, .. }) => Some(memory),
            _ => None,
        };
        assert_eq!(found, machine.memory(&alphabet, claimed), "{certificate}");
        passed += usize::from(found.is_some());
    }
    assert!((300..1500).contains(&passed), "{passed}");
}

#[test]
fn the_verdict_counts_the_passes_of_every_converter() {
    let mut adder = sample("adder-shifted-and-classes");
    let verdict = "adder: adds in 4 passes, memory 3, 54 states, anticipation 2, locality 11";
    assert_eq!(verify(&adder).unwrap().to_string(), verdict);
    adder["converters"].as_array_mut().unwrap().pop();
    assert!(
        verify(&adder)
            .unwrap()
            .to_string()
            .contains("only converts")
    );
}

#[test]
fn every_converter_must_be_right_and_is_named() {
    for (place, cause) in ["converter 1: ", "converter 2: "].into_iter().enumerate() {
        let mut adder = sample("adder-shifted-and-classes");
        adder["converters"][place]["anticipation"] = json!(0);
        assert_wrong(verify(&adder), cause);
    }
}

#[test]
fn what_is_written_reads_back_the_same() {
    for name in [
        "adder-by-classes",
        "adder-machine-and-formula",
        "barrier-three-halves",
    ] {
        let written = read(&sample(name)).to_json();
        assert_eq!(
            verify(&serde_json::from_str(&written).unwrap()),
            verify(&sample(name))
        );
        assert_eq!(Certificate::from_json(&written).unwrap().to_json(), written);
    }
}

#[test]
fn a_converter_of_the_wrong_shape_is_malformed() {
    let formula = json!({"rule": [3, -2], "weights": [1], "offset": 0, "shift": 1});
    for (changes, cause) in [
        (json!({"base": [2]}), "unknown field `base`"),
        (json!({"formula": formula}), "both a formula and a machine"),
        (json!({"classes": [0]}), "one entry for each input digit"),
        (
            json!({"classes": [0, 0, 0, 0, 0, 4_000_000_000_u32]}),
            "row 0 of `next`",
        ),
        (json!({"anticipation": 1001}), "past the limit of 1000"),
        (json!({"input": [["1/0"]]}), "not positive"),
        (json!({"input": [["0.5"]]}), "not an integer"),
    ] {
        let mut adder = sample("adder-three-halves");
        adder["converters"][1] = with(adder["converters"][1].clone(), changes);
        let error = Certificate::from_json(&adder.to_string())
            .unwrap_err()
            .to_string();
        assert!(error.starts_with("malformed: converter 2: "), "{error}");
        assert!(error.contains(cause), "{error}");
    }
}
