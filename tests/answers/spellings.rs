//! Bases and digits as people write them.

use paradd::Description;
use serde_json::{Value, json};

use crate::support::{Scratch, assert_says};

fn in_locale(locale: &str, words: &str) -> String {
    let scratch = Scratch::new();
    let output = scratch
        .command(words)
        .env("LC_ALL", locale)
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn results_gain_readable_keys_that_read_back() {
    let cases = [
        ("1+2i", "-2..3", "1+2i", "-2..3"),
        ("-1+i", "0, 1, -1, i, -i", "i-1", "0, ±1, ±i"),
        ("x^2-x-1", "0, x, -1/x", "(1+√5)/2", "0, (1+√5)/2, (1-√5)/2"),
        ("-sqrt(-8)", "0, ±(1-sqrt(-8))", "-2i√2", "0, ±(1-2i√2)"),
        (
            "(-3-sqrt(-3))/2",
            "0, ±zeta3",
            "(-3-i√3)/2",
            "0, ±(1-i√3)/2",
        ),
        ("-3/2", "0, ±1/2", "-3/2", "0, ±1/2"),
        ("2^(1/3)", "0, 1-2^(2/3)", "∛2", "0, -∛4+1"),
        ("x^3-x-1", "0, x^2-2", "ω", "0, ω²-2"),
    ];
    let system =
        |(base, alphabet, ..): &(&str, &str, _, _)| json!({"base": base, "alphabet": alphabet});
    let scratch = Scratch::with_list(&Vec::from_iter(cases.iter().map(system)));
    let solved = scratch
        .paradd("solve list.jsonl --json --step-limit 1000")
        .lines();
    scratch.run("sweep list.jsonl --store s --workers 1 --step-limit 1000");
    let stored = scratch.paradd("query --store s --format jsonl").lines();
    for ((result, stored), (.., base, alphabet)) in solved.iter().zip(stored).zip(cases) {
        for result in [result, &stored] {
            assert_eq!(
                [&result["readable_base"], &result["readable_alphabet"]],
                [base, alphabet]
            );
        }
        let text = |key: &str| result[key].as_str().map(String::from);
        let mut again = Description::new(base, alphabet);
        (again.ring, again.root) = (text("ring"), text("root"));
        let again = again.job().unwrap().description();
        let sorted = |list: Option<String>| {
            std::collections::BTreeSet::from_iter(list.unwrap().split(", ").map(String::from))
        };
        assert_eq!(again.base, text("base"));
        assert_eq!(sorted(again.alphabet), sorted(text("alphabet")));
    }
    assert_says(
        &scratch.run("query --store s --format csv"),
        ",i-1,\"0, ±1, ±i\"",
    );
}

#[test]
fn a_rejected_line_has_null_for_the_readable_keys() {
    let scratch = Scratch::with_list(&[json!({"base": "1", "alphabet": "0..1"})]);
    let result = &scratch.paradd("solve list.jsonl --json").lines()[0];
    assert_eq!(result.get("readable_base"), Some(&Value::Null));
}

#[test]
fn a_summary_has_the_users_spelling_and_no_needless_omega() {
    let summary = in_locale("C.UTF-8", "solve --base 2*I+1 --alphabet {0,±1..4}");
    assert_says(&summary, "2*I+1 = 1+2i, a root of x²-2x+5");
    assert_says(&summary, "{0,±1..4}\n");
    assert_says(&summary, "= -4..4\n");
    assert!(
        !summary.contains("omega") && !summary.contains('ω'),
        "{summary}"
    );
}

#[test]
fn a_terminal_without_unicode_gets_ascii() {
    let summary = in_locale("C", "solve --base x^2-x-1 --alphabet 0..1");
    assert_says(&summary, "(1+sqrt(5))/2, a root of x^2-x-1");
    assert!(summary.is_ascii(), "{summary}");
    assert_says(
        &in_locale("en_GB.utf8", "check --base x^2-x-1 --alphabet 0..1"),
        "(1+√5)/2",
    );
}

#[test]
fn an_undecided_lists_what_was_ruled_out_and_what_to_try() {
    let run = Scratch::new()
        .paradd("solve --base 1+i --alphabet 0..2 --anticipation any --step-limit 1e7");
    let run = run.fails(1, "the step limit was reached\n");
    assert_says(&run.out, "ruled out");
    assert_says(&run.out, "a higher --step-limit\n");
    assert!(
        run.out
            .lines()
            .all(|line| line.split(' ').filter(|word| !word.is_empty()).count() < 20)
    );
}
