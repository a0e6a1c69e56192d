//! Queries are answered from sled, and the journal gives the same answers when sled cannot be had.

use std::os::unix::fs::MetadataExt;

use super::samples::{filled_store, quick_systems};
use crate::support::{Scratch, answers, assert_says};

const FILTERS: [&str; 8] = [
    "",
    "--base -3",
    "--alphabet 2,1,0,-1,-2",
    "--name b3_-2_2",
    "--outcome solved",
    "--outcome solved --best",
    "--base 3 --alphabet -2..2 --name b3_-2_2",
    "--size 4 --outcome cycle",
];

fn all_answers(scratch: &Scratch, source: &str) -> Vec<Vec<serde_json::Value>> {
    let query = |filter| answers(&scratch.run(&format!("query --format jsonl {source} {filter}")));
    FILTERS.map(query).into()
}

#[test]
fn sled_the_journal_and_a_coordinator_answer_alike() {
    let scratch = filled_store();
    let from_sled = all_answers(&scratch, "--store s");
    assert!(from_sled.iter().all(|results| !results.is_empty()));
    let counts = scratch.status("--store s")["outcomes"].clone();

    scratch.write_list("longer.jsonl", &quick_systems(121));
    let mut sweep = scratch.start("sweep longer.jsonl --store s --workers 0");
    for source in [format!("--connect {}", sweep.address()), "--store s".into()] {
        assert!(all_answers(&scratch, &source) == from_sled, "{source}");
        assert_eq!(scratch.status(&source)["outcomes"], counts);
    }
}

#[test]
fn an_idle_store_answers_from_sled_alone() {
    let scratch = filled_store();
    let expected = all_answers(&scratch, "--store s");
    // The journal is emptied, and the seal is told that this is the journal that it was made for.
    let stamp = || {
        let file = scratch.path("s/journal").metadata().unwrap();
        format!("{}@{}.{} ", file.len(), file.ctime(), file.ctime_nsec())
    };
    let before = stamp();
    scratch.write("s/journal", "");
    let seal = scratch.read("s/results.sled.seal");
    scratch.write("s/results.sled.seal", seal.replace(&before, &stamp()));

    assert!(all_answers(&scratch, "--store s") == expected);
    assert_says(&scratch.run("status --store s"), "120 results");
    assert_eq!(scratch.paradd("report --store s --out page.html").err, "");
}

#[test]
fn a_read_only_store_is_read_and_left_as_it_is() {
    let scratch = filled_store();
    let expected = all_answers(&scratch, "--store s");
    let listing = "ls -lR --full-time s";
    let before = scratch
        .shell(&format!("chmod -R a-w s; {listing}"))
        .succeeds();
    assert!(all_answers(&scratch, "--store s") == expected);
    assert_eq!(
        scratch
            .shell(&format!("{listing}; chmod -R u+w s"))
            .succeeds(),
        before
    );
}

#[test]
fn readers_at_the_same_time_hinder_neither_each_other_nor_a_sweep() {
    let scratch = filled_store();
    let expected = scratch.query("s");
    let mut readers = [(); 6].map(|()| scratch.start("query --store s --format jsonl"));
    scratch.sweep_runs(0, "list.jsonl --store s --time-limit 100");
    for reader in &mut readers {
        assert!(answers(&reader.succeeds()) == expected);
    }
}
