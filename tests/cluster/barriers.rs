//! Stored barriers, which answer later jobs on their system.

use serde_json::{Value, json};

use super::known_answers::{
    GOLDEN_RATIO, asking, binary, binary_barrier, golden_barrier, impossible, sweep_with_answers,
    undecided,
};
use super::samples::{quick_systems, system, with_key};
use crate::support::{Scratch, assert_says, column};

fn store_with_binary_barrier() -> Scratch {
    let scratch = Scratch::new();
    sweep_with_answers(&scratch, &[binary()], &[impossible(&binary_barrier())]);
    scratch
}

/// Jobs that the barrier of base 2 on {0, 1} answers.
fn later_jobs() -> Vec<Value> {
    vec![
        json!({"name": "default", "base": "2", "alphabet": "1, 0"}),
        asking("three ahead", "2", "0..1", 3),
        with_key(asking("seeded", "2", "0..1", "any"), "seed", 5),
        with_key(asking("more input", "2", "0..1", 1), "input", "-1..3"),
    ]
}

#[track_caller]
fn assert_answers_later_jobs(scratch: &Scratch, store: &str) {
    scratch.write_list("later.jsonl", &later_jobs());
    // With no worker, it ends only if nothing needs a search.
    let sweep = format!("sweep later.jsonl --store {store} --workers 0 --time-limit 1000");
    let summary = scratch.run(&sweep);
    assert_says(&summary, "Ran 0 jobs");
    assert_says(&summary, "4 needed no run");
    assert_says(&summary, "Impossible: 4 for every anticipation.");
}

#[test]
fn a_barrier_answers_later_jobs_with_any_anticipation_and_name() {
    let scratch = store_with_binary_barrier();
    assert_answers_later_jobs(&scratch, "s");
    let results = scratch.query("s --out found");
    assert_eq!(
        column(&results, "anticipation"),
        ["any", "0", "3", "any", "1"]
    );
    assert_eq!(column(&results, "anticipation_ruled_out"), ["any"; 5]);
    assert_eq!(column(&results, "method"), ["barrier"; 5]);
    let verdicts = scratch.shell(r#""$PARADD" verify found/*"#).succeeds();
    assert_eq!(
        verdicts.matches("any anticipation").count(),
        5,
        "{verdicts}"
    );
}

#[test]
fn a_barrier_outlasts_the_index_and_travels_in_merges() {
    let scratch = store_with_binary_barrier();
    scratch.run("store export --store s --out s.jsonl");
    scratch.run("store merge --store merged s.jsonl");
    assert_answers_later_jobs(&scratch, "merged");
    scratch.shell("rm -r s/index").succeeds();
    assert_answers_later_jobs(&scratch, "s");

    // The copy that answers a numeric question does as well as the first result.
    scratch.run("store export --store s --name default --out copy.jsonl");
    scratch.run("store merge --store from-copy copy.jsonl");
    scratch.write_list("list.jsonl", &[binary()]);
    scratch.sweep_runs(0, "list.jsonl --store from-copy --workers 0");
    scratch.run("store merge --store all s");
    assert_eq!(scratch.query("all"), scratch.query("s"));
}

#[test]
fn a_barrier_answers_no_other_question() {
    let scratch = store_with_binary_barrier();
    let plain = |name| asking(name, "2", "0..1", 0);
    let others = [
        system("the paper's method", "2", "0..1"),
        with_key(plain("less input"), "input", "0..1"),
        with_key(plain("blocks"), "block", 2),
        with_key(plain("false rule"), "rule", "x-3"),
        asking("more digits", "2", "-1..1", 0),
        asking("other base", "-2", "0..1", 0),
    ];
    scratch.write_list("others.jsonl", &others);
    scratch.sweep_runs(others.len(), "others.jsonl --store s --workers 1");
    assert_eq!(scratch.query("s")[1..], scratch.solved("others.jsonl"));
}

#[test]
fn a_barrier_replaces_undecided_but_no_narrower_proof() {
    let scratch = Scratch::with_list(&[asking("proved", "2", "0..1", 0)]);
    scratch.sweep_runs(1, "list.jsonl --store s --workers 1");
    let open = asking("open", "2", "0..1", 5);
    sweep_with_answers(&scratch, std::slice::from_ref(&open), &[undecided()]);
    sweep_with_answers(&scratch, &[binary()], &[impossible(&binary_barrier())]);

    scratch.write_list("both.jsonl", &[asking("proved", "2", "0..1", 0), open]);
    scratch.sweep_runs(0, "both.jsonl --store s --workers 0");
    for (name, ruled_out) in [("proved", "0"), ("open", "any")] {
        let results = scratch.query(&format!("s --name {name}"));
        assert_eq!(column(&results, "anticipation_ruled_out"), [ruled_out]);
    }
    assert_eq!(column(&scratch.query("s --best"), "method"), ["barrier"]);
}

#[test]
fn later_jobs_of_one_sweep_wait_for_the_first_that_may_find_a_barrier() {
    let anticipations = [json!(0), json!(2), json!("any")];
    let systems = anticipations.map(|t| asking(&format!("t={t}"), GOLDEN_RATIO, "0..1", t));
    let found = [impossible(&golden_barrier())];
    let summary = sweep_with_answers(&Scratch::new(), &systems, &found);
    assert_says(&summary, "3 impossible\nRan 1 job ");

    let none_found = [undecided(), undecided(), undecided()];
    let summary = sweep_with_answers(&Scratch::new(), &systems, &none_found);
    assert_says(&summary, "3 undecided\nRan 3 jobs ");
}

#[test]
fn a_store_keeps_its_first_format_until_it_holds_what_that_cannot() {
    let rejected_under_any = asking("one", "1", "0..1", "any");
    let golden = asking("golden", GOLDEN_RATIO, "0..1", 0);
    for (system, answers) in [
        (binary(), vec![undecided()]),
        (golden, vec![undecided()]),
        (rejected_under_any, vec![]),
    ] {
        let scratch = Scratch::with_list(&quick_systems(5));
        scratch.run("sweep list.jsonl --store s --workers 1");
        assert_eq!(scratch.read("s/FORMAT"), "paradd-store/1\n");
        if answers.is_empty() {
            scratch.write_list("list.jsonl", &[system]);
            scratch.run("sweep list.jsonl --store s --workers 0");
        } else {
            sweep_with_answers(&scratch, &[system], &answers);
        }
        assert_eq!(scratch.read("s/FORMAT"), "paradd-store/1.1\n");
        assert_eq!(scratch.query("s").len(), 6);
    }
}
