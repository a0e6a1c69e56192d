//! What a store knows about a system only grows, and a mended line replaces its rejection.

use serde_json::{Value, json};

use super::samples::{endless_system, system};
use super::scripted_worker::{ScriptedWorker, proto};
use crate::support::{Scratch, assert_says, column};

/// A sweep of one job that a limit cuts short once this memory is refuted.
fn sweep_refuting(scratch: &Scratch, memory: u64, flags: &str) {
    let mut sweep = scratch.start(&format!("sweep list.jsonl --store s --workers 0 {flags}"));
    let (worker, ticket) = ScriptedWorker::holding_a_job(&sweep.address());
    let answer = proto::Answer {
        outcome: proto::Outcome::Undecided.into(),
        reason: Some(format!("the time limit was reached after memory {memory}")),
        refuted_memory: Some(memory),
        limit_reached: true,
        ..Default::default()
    };
    worker.answer(ticket, answer);
    sweep.succeeds();
}

#[test]
fn a_rerun_with_more_memory_but_less_time_keeps_what_was_refuted() {
    let scratch = Scratch::with_list(&[endless_system()]);
    sweep_refuting(&scratch, 4, "--time-limit 2 --memory-limit 100");
    let weaker = "--time-limit 1 --memory-limit 200";
    sweep_refuting(&scratch, 0, weaker);
    let kept = &scratch.query("s")[0];
    assert_eq!(kept["refuted_memory"], 4);
    assert_says(kept["reason"].as_str().unwrap(), "after memory 4");
    scratch.sweep_runs(0, &format!("list.jsonl --store s {weaker}"));

    sweep_refuting(
        &scratch,
        1,
        "--time-limit 1 --memory-limit 300 --name renamed",
    );
    sweep_refuting(&scratch, 2, "--time-limit 1 --retry");
    assert_eq!(column(&scratch.query("s"), "refuted_memory"), ["4", "4"]);
}

#[test]
fn a_better_adder_stays_whichever_comes_first() {
    let penney = json!({"base": "i-1", "alphabet": "-2..2", "least_memory": true});
    let scratch = Scratch::with_list(&[penney]);
    let (strong, weak) = ("--step-limit 3e8", "--step-limit 2e6 --memory-limit 4000");
    scratch.sweep_runs(1, &format!("list.jsonl --store strong {strong}"));
    scratch.sweep_runs(1, &format!("list.jsonl --store weak {weak}"));
    let figures = |store: &str| {
        let result = scratch.query(store).remove(0);
        ["outcome", "memory", "passes", "refuted_memory"].map(|key| result[key].clone())
    };
    let best = figures("strong");
    assert_ne!(figures("weak"), best);
    scratch.run("store merge --store first strong weak");
    scratch.run("store merge --store last weak strong");
    scratch.sweep_runs(1, &format!("list.jsonl --store strong {weak}"));
    for store in ["first", "last", "strong"] {
        assert_eq!(figures(store), best, "{store}");
        scratch.run(&format!("store check --store {store}"));
    }
}

fn outcomes_after(scratch: &Scratch, file: &str, systems: &[Value]) -> Vec<String> {
    scratch.write_list(file, systems);
    scratch.run(&format!("sweep {file} --store s"));
    let results = scratch.query("s");
    assert_eq!(scratch.status("--store s")["results"], results.len());
    let mut outcomes = column(&results, "outcome");
    outcomes.sort();
    outcomes
}

#[test]
fn a_mended_line_replaces_its_rejected_result() {
    let named = |alphabet| system("two", "2", alphabet);
    let with_rule = |rule| json!({"name": "two", "base": "2", "alphabet": "-1..1", "rule": rule});
    let unnamed = |alphabet| json!({"base": "2", "alphabet": alphabet});
    for (broken, mended, file) in [
        (named("1..2"), named("-1..1"), "list.jsonl"),
        (named("1..2"), named("-1..1"), "copy.jsonl"),
        (with_rule("x-3"), with_rule("x-2"), "list.jsonl"),
        (unnamed("1..2"), unnamed("-1..1"), "list.jsonl"),
    ] {
        let scratch = Scratch::new();
        assert_eq!(
            outcomes_after(&scratch, "list.jsonl", &[broken]),
            ["rejected"]
        );
        assert_eq!(outcomes_after(&scratch, file, &[mended]), ["solved"]);
        scratch.run("store rebuild --store s");
        assert_says(&scratch.run("store check --store s"), "checked 1 result ");
    }
}

#[test]
fn a_rejection_stays_while_its_line_does() {
    let scratch = Scratch::new();
    let lines = [system("two", "2", "1..2"), system("two", "2", "-1..1")];
    assert_eq!(
        outcomes_after(&scratch, "list.jsonl", &lines[..1]),
        ["rejected"]
    );
    assert_eq!(
        outcomes_after(&scratch, "list.jsonl", &lines),
        ["rejected", "solved"]
    );
    let others = [system("ten", "10", "-6..6")];
    assert_eq!(
        outcomes_after(&scratch, "others.jsonl", &others),
        ["rejected", "solved", "solved"]
    );
}
