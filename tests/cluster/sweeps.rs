//! Undisturbed sweeps.

use serde_json::json;

use super::samples::{endless_system, quick_systems, system};
use crate::support::{Scratch, assert_says, column};

#[test]
fn a_sweep_gives_the_answers_of_solve_in_their_order() {
    let mut systems = quick_systems(300);
    systems.extend([
        json!({"ring": "x^2+x+1", "root": "-0.5-0.87i", "base": "omega-1", "alphabet": "0..4",
               "block": 3, "phase2": "2b"}),
        json!({"ring": "x^2+1", "base": "omega-1", "alphabet": "-2..2", "phase1": "1b",
               "norm": "sage", "note": [1, {"a": 2}]}),
        json!({"base": "10", "alphabet": "-6..6", "input": "-7..7", "anticipation": 1,
               "phase1": "1d"}),
        json!({"base": "100000000000000000000000", "alphabet": "0, 100000000000000000000001",
               "phase1": "1d"}),
        json!({"name": "any method", "base": "2", "alphabet": "-1..1", "seed": 7}),
        json!({"name": "too few digits", "base": "2", "alphabet": "0..1"}),
        system("not expanding", "1", "0..2"),
    ]);
    let scratch = Scratch::with_list(&systems);
    let summary = scratch.run("sweep list.jsonl --store s --workers 2");
    let results = scratch.query("s");
    assert_eq!(results, scratch.solved("list.jsonl"));
    let outcomes = column(&results, "outcome");
    for outcome in ["solved", "cycle", "undecided", "rejected"] {
        assert!(outcomes.contains(&outcome.into()), "no {outcome}");
    }
    assert_says(&summary, "Alphabets that succeeded");
    assert_says(&summary, "307 results");
}

#[test]
fn a_second_run_does_only_what_is_missing() {
    let scratch = Scratch::with_list(&quick_systems(40));
    scratch.write_list("longer.jsonl", &quick_systems(65));
    scratch.sweep_runs(40, "list.jsonl --store s");
    let before = scratch.run("query --store s --format jsonl");
    scratch.sweep_runs(0, "list.jsonl --store s");
    scratch.sweep_runs(25, "longer.jsonl --store s");
    scratch.sweep_runs(0, "list.jsonl --store s --workers 0");
    let after = scratch.run("query --store s --format jsonl");
    assert!(after.starts_with(&before));
    scratch.sweep_runs(40, "list.jsonl --store s --block 2");
}

#[test]
fn systems_that_share_their_work_keep_their_names_and_notes() {
    let mut noted = system("b", "2", "1, -1, 0");
    noted["note"] = json!("again");
    let systems = [system("a", "2", "-1..1"), noted, system("a", "3", "-2..2")];
    let scratch = Scratch::with_list(&systems);
    scratch.write_list("later.jsonl", &[system("c", "2", "-1..1")]);
    scratch.sweep_runs(2, "list.jsonl --store s");
    scratch.sweep_runs(0, "later.jsonl --store s");
    let expected = [scratch.solved("list.jsonl"), scratch.solved("later.jsonl")].concat();
    assert_eq!(scratch.query("s"), expected);

    let files = ["a", "b", "a~2", "c"].map(|name| format!("found/{name}.json"));
    let written = scratch.query("s --out found");
    assert_eq!(column(&written, "certificate"), files);
    scratch.run(&format!("verify {}", files.join(" ")));
    assert_says(&scratch.read("found/c.json"), r#""name":"c""#);
}

#[test]
fn an_undecided_system_is_tried_again_only_with_a_higher_limit() {
    let scratch = Scratch::with_list(&[system("a", "10", "-6..6"), system("b", "10", "-6..6")]);
    for (limits, expected) in [
        ("2e-9", "2 undecided"),
        ("2e-9", "Ran 0 jobs"),
        ("1e-9", "Ran 0 jobs"),
        ("100 --memory-limit 0.0001", "2 undecided\nRan 1 job "),
        ("100", "2 solved\nRan 1 job "),
        ("200", "Ran 0 jobs"),
    ] {
        let sweep = format!("sweep list.jsonl --store s --workers 1 --time-limit {limits}");
        assert_says(&scratch.run(&sweep), expected);
    }
    assert_eq!(scratch.query("s"), scratch.solved("list.jsonl"));
}

#[test]
fn a_large_certificate_travels_to_the_store_and_back_out() {
    let mut penney = system("p", "omega-1", "0,1,-1,omega,-omega");
    penney["ring"] = "x^2+1".into();
    let scratch = Scratch::with_list(&[penney, endless_system()]);
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 1 --listen 127.0.0.1:0");
    let address = sweep.address();
    scratch.wait_for_results("s", 1);
    scratch.run(&format!("query --connect {address} --out far"));
    scratch.run("query --store s --out near");
    let sent = scratch.read("far/p.json");
    assert!(sent.len() > 4 << 20);
    assert!(sent == scratch.read("near/p.json"));
    assert_says(&scratch.run("verify far/p.json"), "65357 states");
}

#[test]
fn bad_input_is_refused_before_a_store_is_made() {
    let scratch = Scratch::with_list(&quick_systems(1));
    for (words, cause) in [
        ("sweep missing.jsonl --store s", "missing.jsonl"),
        ("sweep list.jsonl --store s --lease 0", "--lease"),
        ("sweep list.jsonl --store list.jsonl", "it is a file"),
        ("query --store s", "not a store"),
        ("status --store s", "not a store"),
        ("worker", "--connect"),
        ("worker --connect 127.0.0.1", "HOST:PORT"),
    ] {
        scratch.start(words).fails(2, cause);
    }
    assert!(!scratch.path("s").exists());

    std::fs::create_dir_all(scratch.path("own/index")).unwrap();
    scratch.write("own/index/file", "mine");
    let mut sweep = scratch.start("sweep list.jsonl --store own");
    sweep.fails(2, "already holds `index`");
    assert_eq!(scratch.read("own/index/file"), "mine");
}

#[test]
fn each_command_shows_an_example() {
    let scratch = Scratch::new();
    for command in [
        "sweep",
        "worker",
        "status",
        "query",
        "store",
        "store export",
        "store merge",
        "store rebuild",
    ] {
        let help = scratch.run(&format!("{command} --help"));
        assert_says(&help, &format!("\n  paradd {command} "));
    }
}
