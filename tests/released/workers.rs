//! The released build and today's in one cluster, and on one store.
//!
//! `PARADD_RELEASED` names the released program, which `scripts/build_released.sh` builds.

use std::process::Command;

use super::comparison::assert_keeps_json_lines;
use super::copy_of_fixtures;
use crate::support::{PARADD, Process, Scratch, assert_says, column};

fn released_program() -> String {
    std::env::var("PARADD_RELEASED").expect("PARADD_RELEASED must name the released program")
}

fn start(scratch: &Scratch, program: &str, words: &str) -> Process {
    scratch.spawn(Command::new(program).args(words.split_whitespace()))
}

/// The worker is the only one, so it runs every job. `security` is a flag for the sweep.
fn assert_work_together(coordinator: &str, worker: &str, security: &str) {
    let scratch = copy_of_fixtures();
    let sweep = format!("sweep systems.jsonl --store shared --workers 0 {security}");
    let mut sweep = start(&scratch, coordinator, &sweep);
    let address = sweep.address();
    let target = match security {
        "" => format!("--connect {address}"),
        _ => "--access shared/access.json".into(),
    };

    // These two use the routes for status and queries. The lines that are no systems need no
    // worker.
    let status = start(&scratch, worker, &format!("status --json {target}")).succeeds();
    assert!(status.contains("systems.jsonl"), "{status}");
    let query = format!("query --format jsonl --outcome rejected --name no-zero {target}");
    crate::support::eventually("the rejected line", || {
        let found = start(&scratch, worker, &query).succeeds();
        found.contains("no-zero").then_some(())
    });

    start(&scratch, worker, &format!("worker {target}")).succeeds();
    sweep.succeeds();
    let expected = start(&scratch, &released_program(), "solve systems.jsonl --json").succeeds();
    let found = scratch.run("query --store shared --format jsonl");
    assert_keeps_json_lines(&expected, &found, "the sweep");
}

#[test]
#[ignore = "needs the released program"]
fn a_released_worker_serves_todays_coordinator() {
    for security in ["", "--secure"] {
        assert_work_together(PARADD, &released_program(), security);
    }
}

#[test]
#[ignore = "needs the released program"]
fn todays_worker_serves_a_released_coordinator() {
    for security in ["", "--secure"] {
        assert_work_together(&released_program(), PARADD, security);
    }
}

#[test]
#[ignore = "needs the released program"]
fn a_released_worker_does_its_share_of_a_wider_sweep_and_waits() {
    let systems = [
        r#"{"name": "golden", "base": "(1+sqrt(5))/2", "alphabet": "0..1"}"#,
        r#"{"name": "any", "base": "10", "alphabet": "-6..6", "anticipation": "any"}"#,
        r#"{"name": "halves", "base": "3/2", "alphabet": "-2..2", "anticipation": 0}"#,
        r#"{"name": "one-sided", "base": "10", "alphabet": "-6..6"}"#,
    ];
    let scratch = Scratch::new();
    scratch.write("list.jsonl", systems.join("\n"));
    let mut sweep = scratch.start("sweep list.jsonl --store s --workers 0");
    let join = format!("worker --connect {}", sweep.address());
    let mut released = start(&scratch, &released_program(), &join);
    sweep.wait_to_say("every worker runs an older paradd");
    scratch.wait_for_results("s", 1);
    assert_eq!(column(&scratch.query("s"), "name"), ["one-sided"]);
    start(&scratch, &released_program(), "query --store s").succeeds();

    scratch.run(&join);
    released.succeeds();
    assert_says(&sweep.succeeds(), "3 solved, 1 impossible");
    let mut query = start(&scratch, &released_program(), "query --store s");
    query.fails(2, "has the format paradd-store/1.1");
}

#[test]
#[ignore = "needs the released program"]
fn a_released_coordinator_is_not_trusted_to_filter_by_anticipation() {
    let scratch = copy_of_fixtures();
    let sweep = "sweep systems.jsonl --store shared --workers 0";
    let mut sweep = start(&scratch, &released_program(), sweep);
    let query = format!("query --connect {} --anticipation any", sweep.address());
    scratch
        .paradd(&query)
        .fails(3, "cannot filter by anticipation");
}

/// The committed store has no index and no credentials. This one has both.
#[test]
#[ignore = "needs the released program"]
fn a_store_that_the_released_build_has_just_closed_resumes() {
    let scratch = copy_of_fixtures();
    let sweep = "sweep systems.jsonl --store fresh --workers 1 --secure";
    start(&scratch, &released_program(), sweep).succeeds();
    let summary = scratch.run(sweep);
    assert!(summary.contains("Ran 0 jobs"), "{summary}");
}
