//! Limits hold while digits are generated, and a limit on steps makes results repeat.

use serde_json::{Value, json};

use super::samples::endless_system;
use super::scripted_worker::ScriptedWorker;
use crate::support::{Scratch, answers, assert_says, column, json_lines};

/// Generating its smallest alphabet takes minutes.
const LARGE_BASE: &str = "69+69i";

#[test]
fn generating_digits_keeps_to_the_limits() {
    let scratch = Scratch::new();
    for (limit, kind) in [("--time-limit 0.2", "time"), ("--step-limit 1e6", "steps")] {
        let words = format!("solve --base {LARGE_BASE} --alphabet smallest --json {limit}");
        let run = scratch
            .start(&words)
            .wait()
            .fails(1, "while it was generated");
        assert_eq!(column(&json_lines(&run.out), "cut_short_by"), [kind]);
    }
}

#[test]
fn an_alphabet_that_a_limit_kept_from_a_sweep_is_made_under_a_higher_one() {
    let scratch =
        Scratch::with_list(&[json!({"base": "6+6i", "alphabet": "smallest", "phase1": "1d"})]);
    scratch.sweep_runs(0, "list.jsonl --store s --step-limit 10");
    assert_eq!(column(&scratch.query("s"), "outcome"), ["undecided"]);
    scratch.run("store merge --store copy s");
    scratch.sweep_runs(1, "list.jsonl --store s --step-limit 1e7");
    assert_eq!(column(&scratch.query("s"), "alphabet_size"), ["72"]);
}

#[test]
fn sigterm_stops_a_sweep_that_is_generating_digits() {
    let scratch = Scratch::with_list(&[json!({"base": LARGE_BASE, "alphabet": "smallest"})]);
    let bases = format!(r#"bases = {{family = "list", values = ["{LARGE_BASE}"]}}"#);
    let specification = format!("{bases}\nalphabets = {{family = \"representatives\"}}");
    scratch.write("all.toml", &specification);
    scratch.write(
        "smallest.toml",
        format!("goal = \"smallest alphabet\"\n{specification}"),
    );
    for file in ["list.jsonl", "all.toml", "smallest.toml"] {
        let mut sweep = scratch.start(&format!(
            "sweep {file} --store s --workers 0 --time-limit 1e6"
        ));
        sweep.address();
        sweep.signal(libc::SIGTERM);
        sweep.fails(3, "interrupted with 0");
        assert!(scratch.query("s").is_empty());
    }
}

#[test]
fn a_dry_run_of_too_many_subsets_gives_a_lower_bound() {
    let scratch = Scratch::new();
    let specification = r#"
        bases = {family = "list", values = ["4+2i"]}
        alphabets = {family = "subsets", pool = 45, size = 22}"#;
    let preview = scratch
        .write("many.toml", specification)
        .run("sweep many.toml --dry-run");
    assert!(preview.starts_with("at least "), "{preview}");
    assert_says(&preview, "The first jobs");
}

/// Each takes long turns, and none ends within the limit below.
fn hard_systems() -> Vec<Value> {
    vec![
        endless_system(),
        json!({"base": "1+i", "alphabet": "0..2", "anticipation": "any"}),
        json!({"base": "sqrt(-2)", "alphabet": "0, 1, β, -β", "anticipation": 1}),
        json!({"base": "i-1", "alphabet": "-2..2", "least_memory": true}),
    ]
}

#[test]
fn under_a_limit_on_steps_results_are_the_same_on_any_threads_and_in_a_sweep() {
    let scratch = Scratch::with_list(&hard_systems());
    let flags = "list.jsonl --step-limit 2e8";
    let expected = answers(&scratch.run(&format!("solve {flags} --json --threads 1")));
    assert_eq!(column(&expected, "cut_short_by"), ["steps"; 4]);
    let portable = format!(r#"PARADD_PORTABLE=1 "$PARADD" solve {flags} --json --threads 7"#);
    assert_eq!(answers(&scratch.shell(&portable).succeeds()), expected);

    let mut sweep = scratch.start(&format!("sweep {flags} --store s --workers 0"));
    let older = ScriptedWorker::join_as(&sweep.address(), "older");
    assert_says(older.refusal().message(), "limit on steps");
    scratch.run(&format!("worker --connect {} --threads 3", sweep.address()));
    sweep.succeeds();
    assert_eq!(scratch.query("s"), expected);
}

#[test]
fn only_a_higher_limit_on_steps_runs_a_job_again() {
    let scratch = Scratch::new();
    let specification = r#"
        step_limit = 1e6
        anticipation = "any"
        bases = {family = "list", values = ["1+i"]}
        alphabets = {family = "list", values = ["0..2"]}"#;
    scratch.write("one.toml", specification);
    for (jobs, flags) in [
        (1, ""),
        (0, "--step-limit 1000"),
        (1, "--step-limit 2e6"),
        (0, ""),
    ] {
        scratch.sweep_runs(jobs, &format!("one.toml --store s {flags}"));
    }
    scratch.run("store export --store s --out s.jsonl");
    scratch.run("store merge --store copy s.jsonl");
    scratch.sweep_runs(0, "one.toml --store copy --step-limit 2e6");
    scratch
        .paradd("sweep one.toml --store s --step-limit 0.5")
        .refused("a whole number");
}

#[test]
fn a_result_says_which_limit_cut_it_short() {
    let scratch =
        Scratch::with_list(&[endless_system(), json!({"base": "2", "alphabet": "-1..1"})]);
    for (limit, kind) in [("--time-limit 1", "time"), ("--memory-limit 2", "memory")] {
        let results = scratch.paradd(&format!("solve list.jsonl --json {limit}"));
        assert_eq!(results.column("cut_short_by"), [kind, "null"]);
    }
}
