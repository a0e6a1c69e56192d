//! Exporting and merging stores.

use super::samples::{quick_systems, system};
use crate::support::{Scratch, assert_says, column};

#[test]
fn stores_merge_and_the_better_result_stands() {
    let scratch = Scratch::with_list(&quick_systems(120));
    let rejected = [system("bad", "1", "0..1")];
    let all = quick_systems(130);
    scratch.write_list("other.jsonl", &[&rejected, &all[100..]].concat());
    scratch.write_list("union.jsonl", &[&rejected, &all[..]].concat());
    scratch.run("sweep list.jsonl --store s");
    scratch.run("sweep other.jsonl --store hasty --time-limit 1e-9");
    scratch.run("sweep other.jsonl --store other");
    scratch.run("store export --store s --out s.jsonl");

    let counts = scratch.run("store merge --store all hasty s.jsonl other hasty");
    assert_says(&counts, "s.jsonl: 120 added");
    assert!(counts.ends_with("hasty: 0 added, 31 already known, 0 refused\n"));
    scratch.sweep_runs(0, "union.jsonl --store all");
    let merged = scratch.query("all");
    let expected = scratch.solved("union.jsonl");
    assert_eq!(merged.len(), expected.len());
    assert!(expected.iter().all(|result| merged.contains(result)));

    let onto_journal = scratch.paradd("store export --store s --out s/journal");
    onto_journal.refused("a part of the store");
    let of_list = scratch.paradd("store merge --store all list.jsonl");
    of_list.refused("not an export");
}

#[test]
fn a_merge_refuses_a_result_that_its_certificate_does_not_prove() {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6"), system("two", "2", "-1..1")]);
    scratch.run("sweep list.jsonl --store s");
    let export = scratch.run("store export --store s");
    scratch.write("forged.jsonl", export.replace("-6..6", "-4..4"));
    let mut merge = scratch.start("store merge --store all forged.jsonl");
    merge.fails(1, "refused result 1 (ten)");
    assert_eq!(column(&scratch.query("all"), "name"), ["two"]);
}
