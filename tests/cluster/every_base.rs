//! Real workers on bases of every kind, and under `any`.

use serde_json::json;

use super::known_answers::{GOLDEN_RATIO, asking};
use super::samples::with_key;
use crate::support::{Scratch, assert_says, column};

#[test]
fn a_sweep_gives_what_solve_gives_and_its_certificates_verify() {
    let scratch = Scratch::with_list(&[
        asking("binary", "2", "0..1", "any"),
        asking("decimal", "10", "-6..6", "any"),
        asking("needs anticipation", "sqrt(-2)", "0, 1, ±β", "any"),
        json!({"name": "golden, two", "base": "(1+sqrt(5))/2", "alphabet": "0..1"}),
        asking("golden, five", GOLDEN_RATIO, "-2..2", "any"),
        asking("halves", "3/2", "-2..2", 0),
        asking("half digits", "-3/2", "0, ±1/2, ±1", "any"),
        asking("complex", "(1+3i)/2", "0, 1", "any"),
        with_key(asking("blocks", "3/2", "0..1", "any"), "block", 2),
    ]);
    scratch.sweep_runs(9, "list.jsonl --store s --workers 2");
    let results = scratch.query("s");
    assert_eq!(results, scratch.solved("list.jsonl"));
    let expected = "impossible solved solved impossible solved solved solved impossible impossible";
    assert_eq!(column(&results, "outcome").join(" "), expected);
    assert!(results[2]["anticipation_used"].as_u64() > Some(0));

    scratch.run("query --store s --out found");
    scratch.shell(r#""$PARADD" verify found/*"#).succeeds();
    scratch.run("store export --store s --out s.jsonl");
    assert_says(
        &scratch.run("store merge --store merged s.jsonl"),
        "9 added",
    );
    assert_eq!(scratch.query("merged"), results);
    scratch.sweep_runs(0, "list.jsonl --store merged --workers 0");
}

#[test]
fn a_barrier_that_a_worker_finds_answers_a_later_sweep() {
    let scratch = Scratch::with_list(&[json!({"base": "3", "alphabet": "-1..1"})]);
    let summary = scratch.paradd("solve --base 3 --alphabet -1..1 --anticipation any");
    let summary = summary.fails(1, "impossible for every anticipation (barrier)\n");
    assert!(!summary.out.contains("--anticipation"), "{}", summary.out);

    scratch.sweep_runs(1, "list.jsonl --store s --workers 1 --anticipation any");
    scratch.sweep_runs(0, "list.jsonl --store s --workers 0 --anticipation 2");
    scratch.sweep_runs(0, "list.jsonl --store s --workers 0");
    assert_eq!(
        column(&scratch.query("s"), "anticipation"),
        ["any", "2", "0"]
    );
}

#[test]
fn the_smallest_alphabets_of_rational_and_pisot_bases_are_found() {
    let scratch = Scratch::new();
    let goal = "
        goal = 'smallest alphabet'
        size = 'bound-1..bound+1'
        anticipation = 'any'
        bases = {family = 'list', kinds = 'all', values = ['2', '3/2', '-3/2', '1+sqrt(2)']}
        alphabets = {family = 'interval'}";
    scratch.write("goal.toml", goal);
    let summary = scratch.run("sweep goal.toml --store s --workers 2");
    assert_says(&summary, " for every anticipation.");

    let best = scratch.query("s --best --outcome solved --minimal");
    assert_eq!(column(&best, "alphabet_size"), ["3", "5", "5", "4"]);
    assert_eq!(scratch.query("s --outcome undecided").len(), 0);
    scratch.sweep_runs(0, "goal.toml --store s --workers 0 --time-limit 100");
}
