//! What users stored with the released build: a store, an export, certificates and specifications.

use std::collections::BTreeSet;

use super::comparison::assert_keeps_json_lines;
use super::copy_of_fixtures;
use crate::support::{Scratch, column, json_lines};

/// The sweeps that filled `store`, with the limits that they had.
const SWEEPS: [&str; 4] = [
    "systems.jsonl",
    "cut-short.jsonl --memory-limit 0.05",
    "smallest.toml",
    "families.toml --note flagged",
];

#[track_caller]
fn assert_holds_the_released_results(scratch: &Scratch, store: &str) {
    let today = scratch.paradd(&format!("query --store {store} --format jsonl"));
    assert_eq!(today.err, "");
    assert_keeps_json_lines(&scratch.read("results.jsonl"), &today.ok(), store);
}

#[track_caller]
fn assert_resumes_without_work(scratch: &Scratch, sweep: &str, store: &str) {
    let summary = scratch.run(&format!("sweep {sweep} --store {store} --workers 1"));
    assert!(summary.contains("Ran 0 jobs"), "{sweep}: {summary}");
}

#[test]
fn the_store_opens_whole_with_every_outcome_and_certificate() {
    let scratch = copy_of_fixtures();
    assert_holds_the_released_results(&scratch, "store");

    let results = scratch.query("store --out found");
    assert_eq!(BTreeSet::from_iter(column(&results, "outcome")).len(), 5);
    let mut formats = BTreeSet::new();
    let exported = json_lines(&scratch.read("export.jsonl"));
    for (result, exported) in results.iter().zip(&exported[1..]) {
        let Some(file) = result["certificate"].as_str() else {
            assert!(exported["certificate"].is_null(), "{result}");
            continue;
        };
        let mut released = exported["certificate"].clone();
        released["name"] = result["name"].clone();
        assert_keeps_json_lines(&released.to_string(), &scratch.read(file), file);
        formats.insert(released["format"].to_string());
    }
    assert_eq!(formats.len(), 4);
    scratch.shell(r#""$PARADD" verify found/*"#).succeeds();
}

#[test]
fn resuming_runs_nothing_and_adds_nothing() {
    let scratch = copy_of_fixtures();
    for sweep in SWEEPS {
        assert_resumes_without_work(&scratch, sweep, "store");
    }
    assert_holds_the_released_results(&scratch, "store");
    let status = scratch.status("--store store");
    assert_eq!(status["sweeps"].as_array().unwrap().len(), SWEEPS.len());
}

#[test]
fn a_result_that_a_limit_cut_short_is_run_again_under_a_higher_one() {
    let scratch = copy_of_fixtures();
    let summary = scratch.run("sweep cut-short.jsonl --store store --workers 1");
    assert!(summary.contains("1 solved\nRan 1 job "), "{summary}");
}

#[test]
fn the_export_and_the_store_merge_whole() {
    for source in ["export.jsonl", "store"] {
        let scratch = copy_of_fixtures();
        let report = scratch.run(&format!("store merge --store merged {source}"));
        assert!(report.contains("0 already known, 0 refused"), "{report}");
        assert_holds_the_released_results(&scratch, "merged");
        for sweep in SWEEPS {
            assert_resumes_without_work(&scratch, sweep, "merged");
        }
    }
}

#[test]
fn the_store_exports_what_it_did() {
    let scratch = copy_of_fixtures();
    let today = scratch.run("store export --store store");
    assert_keeps_json_lines(&scratch.read("export.jsonl"), &today, "export");
}

/// `configs/store` has a result for each job of these files, so no other job can be among those
/// read today.
#[test]
fn the_released_configs_give_the_same_jobs() {
    let scratch = copy_of_fixtures();
    let counts = scratch.read("configs/counts.txt");
    for line in counts.lines() {
        let (count, sweep) = line.split_once(' ').unwrap();
        let summary = scratch.run(&format!("sweep {sweep} --store configs/store --workers 1"));
        assert!(summary.contains("Ran 0 jobs"), "{sweep}: {summary}");
        let results = format!("{count} results");
        let is_counted = summary.lines().any(|line| line.starts_with(&results));
        assert!(is_counted, "{sweep}: {summary}");
    }
}
