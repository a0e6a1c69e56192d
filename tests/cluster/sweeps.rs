//! Undisturbed sweeps.

use serde_json::json;

use super::samples::{endless_system, quick_systems, system};
use crate::support::{Scratch, column};

#[test]
fn a_sweep_gives_the_answers_of_solve_in_their_order() {
    let mut systems = quick_systems(300);
    systems.extend([
        json!({"ring": "x^2+x+1", "root": "-0.5-0.87i", "base": "omega-1", "alphabet": "0..4", "block": 3, "phase2": "2b"}),
        json!({"ring": "x^2+1", "base": "omega-1", "alphabet": "-2..2", "phase1": "1b", "norm": "sage", "note": [1, {"a": 2}]}),
        json!({"base": "10", "alphabet": "-6..6", "input": "-7..7", "anticipation": 1, "phase1": "1d"}),
        json!({"base": "100000000000000000000000", "alphabet": "0, 100000000000000000000001", "phase1": "1d"}),
        json!({"name": "any method", "base": "2", "alphabet": "-1..1", "seed": 7}),
        json!({"name": "too few digits", "base": "2", "alphabet": "0..1"}),
        system("not expanding", "1", "0..2"),
    ]);
    let scratch = Scratch::with_list(&systems);
    let summary = scratch.run("sweep list.jsonl --store s --workers 2");
    let results = scratch.query("s");
    assert_eq!(results, scratch.solved("list.jsonl"));
    for outcome in ["solved", "cycle", "undecided", "rejected"] {
        assert!(
            column(&results, "outcome").contains(&outcome.into()),
            "no {outcome}"
        );
    }
    assert!(
        summary.contains("Alphabets that succeeded") && summary.contains("307 results"),
        "{summary}"
    );
}

#[test]
fn a_second_run_does_only_what_is_missing() {
    let scratch = Scratch::with_list(&quick_systems(40));
    scratch.write_list("longer.jsonl", &quick_systems(65));
    assert!(
        scratch
            .run("sweep list.jsonl --store s")
            .contains("Ran 40 jobs")
    );
    let before = scratch.run("query --store s --format jsonl");
    assert!(
        scratch
            .run("sweep list.jsonl --store s")
            .contains("Ran 0 jobs")
    );
    assert!(
        scratch
            .run("sweep longer.jsonl --store s")
            .contains("Ran 25 jobs")
    );
    assert!(
        scratch
            .run("sweep list.jsonl --store s --workers 0")
            .contains("Ran 0 jobs")
    );
    assert!(
        scratch
            .run("query --store s --format jsonl")
            .starts_with(&before)
    );
    assert!(
        scratch
            .run("sweep list.jsonl --store s --block 2")
            .contains("Ran 40 jobs")
    );
}

#[test]
fn systems_that_share_their_work_keep_their_names_and_notes() {
    let mut noted = system("b", "2", "1, -1, 0");
    noted["note"] = json!("again");
    let scratch =
        Scratch::with_list(&[system("a", "2", "-1..1"), noted, system("a", "3", "-2..2")]);
    scratch.write_list("later.jsonl", &[system("c", "2", "-1..1")]);
    assert!(
        scratch
            .run("sweep list.jsonl --store s")
            .contains("Ran 2 jobs")
    );
    assert!(
        scratch
            .run("sweep later.jsonl --store s")
            .contains("Ran 0 jobs")
    );
    assert_eq!(
        scratch.query("s"),
        [scratch.solved("list.jsonl"), scratch.solved("later.jsonl")].concat()
    );
    let written = scratch.query("s --out found");
    assert_eq!(
        column(&written, "certificate"),
        ["a", "b", "a~2", "c"].map(|name| format!("found/{name}.json"))
    );
    scratch.run("verify found/a.json found/b.json found/a~2.json found/c.json");
    assert!(scratch.read("found/c.json").contains(r#""name":"c""#));
}

#[test]
fn an_undecided_system_is_tried_again_only_with_a_higher_limit() {
    let scratch = Scratch::with_list(&[system("a", "10", "-6..6"), system("b", "10", "-6..6")]);
    let sweep =
        |limits: &str| scratch.run(&format!("sweep list.jsonl --store s --workers 1 {limits}"));
    assert!(sweep("--time-limit 2e-9").contains("2 undecided"));
    assert!(sweep("--time-limit 2e-9").contains("Ran 0 jobs"));
    assert!(sweep("--time-limit 1e-9").contains("Ran 0 jobs"));
    assert!(sweep("--time-limit 100 --memory-limit 0.0001").contains("2 undecided\nRan 1 job "));
    assert!(sweep("--time-limit 100").contains("2 solved\nRan 1 job "));
    assert!(sweep("--time-limit 200").contains("Ran 0 jobs"));
    assert_eq!(scratch.query("s"), scratch.solved("list.jsonl"));
}

#[test]
fn a_large_certificate_travels_to_the_store_and_back_out() {
    let penney = json!({"name": "p", "ring": "x^2+1", "base": "omega-1", "alphabet": "0,1,-1,omega,-omega", "phase1": "1d"});
    let scratch = Scratch::with_list(&[penney, endless_system()]);
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 1 --listen 127.0.0.1:0");
    let address = sweep.address();
    scratch.wait_for_results("s", 1);
    scratch.run(&format!("query --connect {address} --out far"));
    scratch.run("query --store s --out near");
    assert!(
        scratch.read("far/p.json").len() > 4 << 20
            && scratch.read("far/p.json") == scratch.read("near/p.json")
    );
    assert!(scratch.run("verify far/p.json").contains("65357 states"));
}

#[test]
fn bad_input_is_refused_before_a_store_is_made() {
    let scratch = Scratch::with_list(&quick_systems(1));
    scratch
        .start("sweep missing.jsonl --store s")
        .fails(2, "missing.jsonl");
    scratch
        .start("sweep list.jsonl --store s --listen 127.0.0.1:0 --lease 0")
        .fails(2, "--lease");
    scratch
        .start("sweep list.jsonl --store list.jsonl")
        .fails(2, "it is a file");
    scratch.start("query --store s").fails(2, "not a store");
    scratch.start("status --store s").fails(2, "not a store");
    scratch.start("worker").fails(2, "--connect");
    scratch
        .start("worker --connect 127.0.0.1")
        .fails(2, "HOST:PORT");
    assert!(!scratch.path("s").exists());

    scratch
        .shell("mkdir -p own/index; echo mine > own/index/file")
        .succeeds();
    scratch
        .start("sweep list.jsonl --store own")
        .fails(2, "already holds `index`");
    assert_eq!(scratch.read("own/index/file"), "mine\n");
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
        assert!(
            scratch
                .run(&format!("{command} --help"))
                .contains(&format!("\n  paradd {command} ")),
            "{command}"
        );
    }
}
