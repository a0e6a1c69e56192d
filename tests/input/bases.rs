//! Bases of every kind: which are taken, how they are named, and what `check` says of them.

use std::collections::BTreeMap;

use paradd::{ANY_ANTICIPATION, Description};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::support::Scratch;

const GOLDEN_RATIO: &str = "(1+sqrt(5))/2";

fn checked(systems: &[Value]) -> Vec<Value> {
    let scratch = Scratch::with_list(systems);
    scratch.paradd("check list.jsonl --json").lines()
}

fn check(base: &str, alphabet: &str) -> Value {
    checked(&[json!({"base": base, "alphabet": alphabet})]).remove(0)
}

fn name(base: &str, alphabet: &str, anticipation: Option<usize>) -> String {
    let mut system = Description::new(base, alphabet);
    system.anticipation = anticipation;
    system.job().unwrap().name
}

#[test]
fn names_show_the_base_and_the_anticipation() {
    assert_eq!(name("2", "-1..1", None), "base2_-1..1");
    assert_eq!(
        name("2", "-1..1", Some(ANY_ANTICIPATION)),
        "base2_-1..1_any"
    );
    assert_eq!(name("-3/2", "0..4", None), "base-3over2_0..4_any");
    assert_eq!(name("3/2", "0..4", Some(0)), "base3over2_0..4");
    assert_eq!(name("x^2+x-1", "0..2", Some(3)), "x2+x-1_0..2_t3");
    assert_eq!(name("2x^2-3x-1", "0..5", None), "2x2-3x-1_0..5_any");
}

#[test]
fn the_papers_method_and_rules_need_an_expanding_integer() {
    let scratch = Scratch::new();
    for base in [GOLDEN_RATIO, "3/2"] {
        for (key, value) in [("phase1", "1d"), ("phase2", "2b"), ("rule", "x^2-9")] {
            for command in ["solve", "check"] {
                let words = format!("{command} --base {base} --alphabet -2..2 --{key} {value}");
                let run = scratch.paradd(&words);
                assert!(run.err.contains(&format!("{key}: ")), "{}", run.err);
                run.refused("needs an expanding algebraic integer");
            }
        }
    }
}

#[test]
fn the_lower_bound_is_given_only_where_it_applies() {
    for (base, alphabet, bound, is_minimal) in [
        ("i-1", "0, ±1, ±i", json!(5), true),
        (GOLDEN_RATIO, "-1..1", json!(3), true),
        (GOLDEN_RATIO, "-3..0", json!(3), false),
        (GOLDEN_RATIO, "0, 1, beta", json!(null), false),
        ("x^2+3x+1", "-2..2", json!(5), true),
        ("x^3-x^2-x-1", "0..3", json!(4), true),
        ("-5/2", "0..6", json!(7), true),
        ("3/2", "0, 1, 3", json!(null), false),
        ("(1+3i)/2", "-1..1", json!(null), false),
    ] {
        let line = check(base, alphabet);
        assert_eq!(line["lower_bound"], bound, "{line}");
        assert_eq!(line["minimal"], is_minimal, "{line}");
    }
    let in_blocks = json!({"base": "x^3-x^2-x-1", "alphabet": "0..2", "block": 2});
    let converts = json!({"base": "3/2", "alphabet": "0..2", "input": "0..2"});
    let any = json!({"base": "i-1", "alphabet": "-1..1", "block": 2, "anticipation": "any"});
    for line in checked(&[in_blocks, converts, any]) {
        assert_eq!(line["minimal"], false, "{line}");
    }
}

#[test]
fn a_base_that_is_not_integral_has_the_classes_of_its_own_ring() {
    // The minimal polynomial is 2x² − 2x + 5, and the ring Z[3i] has 10 classes modulo 2β.
    let line = check("(1+3i)/2", "0..3");
    let classes = json!({"classes": 5, "met": 4, "missing": ["4"], "unmatched_input": "4"});
    assert_eq!(line["mod_base"], classes);
    assert_eq!(line["mod_base_minus_one"], classes);
    assert_eq!(line["conjugates"][1]["value"], "0.5-1.5i");

    assert_eq!(check("3/2", "0..4")["mod_base_minus_one"]["classes"], 1);
    // 1/2 − 2 is the multiple −3/2 of the base, and 1/5 is not in Z[3/2].
    let classes = json!({"classes": 3, "met": 2, "missing": ["1"], "unmatched_input": "1"});
    assert_eq!(check("3/2", "0, 1/2")["mod_base"], classes);
    assert_eq!(check("3/2", "0, 1/5")["mod_base"], json!(null));
    assert_eq!(check(GOLDEN_RATIO, "0..1")["mod_base"]["classes"], 1);

    let scratch = Scratch::new();
    let in_blocks = scratch.run("check --base 3/2 --alphabet 0..2 --block 2");
    assert!(in_blocks.contains("9 digits of 2 positions"), "{in_blocks}");
    assert!(in_blocks.contains("9 classes, none missing"), "{in_blocks}");
    assert!(in_blocks.contains("5 classes, none missing"), "{in_blocks}");
    let in_blocks = scratch.run("check --base (1+3i)/2 --alphabet 0..2 --block 2");
    assert!(in_blocks.contains("not worked out"), "{in_blocks}");
    let near_circle = scratch.run("check --base 1+10^-20 --alphabet 0..1");
    assert!(near_circle.contains("of modulus near 1"), "{near_circle}");
    let missing = scratch.run("check --base x^2-5x+3 --alphabet 0..1");
    assert!(missing.contains("does not by itself rule out"), "{missing}");
}

#[test]
fn alphabets_are_generated_for_every_kind() {
    for (base, word, alphabet) in [
        (GOLDEN_RATIO, "smallest", "-1..1"),
        ("x^3-x^2-x-1", "integer", "-1..2"),
        ("3/2", "smallest", "-2..2"),
        ("-5/2", "oneMore", "-3..4"),
        ("(1+3i)/2", "integer", "-2..2"),
        ("(3+sqrt(17))/4", "smallest", "0..1"),
    ] {
        assert_eq!(check(base, word)["alphabet"], alphabet, "{base}");
    }
    // There are more classes modulo β than the bound of 3 counts.
    let line = check("x^2-10x+8", "smallest");
    assert_eq!(line["alphabet_size"], 8);
    assert_eq!(line["mod_base"]["met"], 8);
}

fn random_fraction(random: &mut ChaCha8Rng, radical: &str) -> String {
    let [a, b] = [(); 2].map(|()| random.random_range(-4..5));
    format!("({a} + ({b})*{radical})/{}", random.random_range(1..4))
}

fn random_system(random: &mut ChaCha8Rng) -> Description {
    let radicals = ["1", "i", "sqrt(5)", "sqrt(-3)", "2^(1/3)"];
    let radical = radicals.choose(random).unwrap();
    let [a, b, c] = [1..4, -4..5, -4..5].map(|range| random.random_range(range));
    let (base, radical) = match random.random_range(0..3) {
        0 => (format!("{a}x^2 + ({b})x + ({c})"), "beta"),
        _ => (random_fraction(random, radical), *radical),
    };
    let alphabet = match random.random() {
        true => format!("0, 1, {}", random_fraction(random, radical)),
        false => "-1..1".into(),
    };
    let mut system = Description::new(base, alphabet);
    system.root = random.random_bool(0.3).then(|| "-1-i".into());
    system.block = Some(random.random_range(1..3));
    system.input = random.random_bool(0.3).then(|| "A + {0, 1}".into());
    let anticipations = [None, Some(0), Some(1), Some(ANY_ANTICIPATION)];
    system.anticipation = *anticipations.choose(random).unwrap();
    system
}

/// The plain spelling, with digits in an order that does not depend on how they were typed.
fn identity(plain: &Description) -> Value {
    let sorted = |digits: &Option<String>| {
        let mut digits: Vec<&str> = digits.as_ref().unwrap().split(", ").collect();
        digits.sort_unstable();
        digits.join(", ")
    };
    let mut keys = json!(plain);
    keys["alphabet"] = sorted(&plain.alphabet).into();
    keys["input"] = sorted(&plain.input).into();
    keys
}

#[test]
fn random_systems_read_back_and_have_names_of_their_own() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut systems_by_name = BTreeMap::new();
    let mut with_fractions = 0;
    for _ in 0..1500 {
        let system = random_system(random);
        let Ok(job) = system.job() else { continue };
        let plain = job.description();
        let mut again = Description::from_json(&json!(plain).to_string()).unwrap();
        again.name = None;
        let again = again.job().unwrap().description();
        assert_eq!(json!(again), json!(plain), "{system:?}");

        let is_safe = |c: char| c.is_ascii_alphanumeric() || "+-._".contains(c);
        assert!(job.name.chars().all(is_safe), "{}", job.name);
        let first = systems_by_name.entry(job.name).or_insert(identity(&plain));
        assert_eq!(*first, identity(&plain));
        with_fractions += usize::from(plain.alphabet.unwrap().contains('/'));
    }
    assert!(systems_by_name.len() > 500, "{}", systems_by_name.len());
    assert!(with_fractions > 100, "{with_fractions}");
}
