//! Damage, full disks, old stores, exports and merges.

use std::fs;

use super::samples::{quick_systems, system};
use crate::support::{Scratch, answers, column};

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cluster/store-1");

/// A store `s` that three runs have filled, so that its journal has several frames.
fn filled() -> Scratch {
    let scratch = Scratch::new();
    for count in [40, 80, 120] {
        scratch.write_list("list.jsonl", &quick_systems(count));
        scratch.run("sweep list.jsonl --store s --workers 1");
    }
    scratch
}

fn change(scratch: &Scratch, name: &str, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(scratch.path(name)).unwrap();
    change(&mut bytes);
    scratch.write(name, bytes);
}

#[test]
fn a_store_of_format_1_still_opens() {
    let scratch = Scratch::new();
    scratch.shell(&format!("cp -R '{FIXTURE}'/. .")).succeeds();
    let (found, expected) = (
        scratch.query("store"),
        answers(&scratch.read("results.jsonl")),
    );
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(&expected) {
        assert!(
            expected
                .as_object()
                .unwrap()
                .iter()
                .all(|(key, value)| found[key] == *value),
            "{found}"
        );
    }
    scratch
        .shell(r#""$PARADD" query --store store --out found; "$PARADD" verify found/*.json"#)
        .succeeds();
    // So the identity of jobs has not changed either.
    assert!(
        scratch
            .run("sweep list.jsonl --store store --time-limit 1")
            .contains("Ran 0 jobs")
    );
    assert!(
        scratch
            .run("store merge --store store export.jsonl")
            .contains(" 0 added")
    );
    scratch.write("store/FORMAT", "paradd-store/2\n");
    scratch
        .start("query --store store")
        .fails(2, "paradd-store/2");
}

#[test]
fn the_journal_rebuilds_a_damaged_index() {
    let scratch = filled();
    let before = scratch.query("s");
    for damage in [
        "rm -r s/index",
        "echo junk > s/index/db",
        "echo junk > s/index/snap.0000000000000060.generating",
    ] {
        scratch
            .shell(&format!(
                "{damage}; for notes in s/sweeps/*; do echo junk > $notes; done"
            ))
            .succeeds();
        assert_eq!(scratch.query("s"), before);
        assert!(
            scratch
                .run("sweep list.jsonl --store s")
                .contains("Ran 0 jobs"),
            "{damage}"
        );
    }
    assert!(
        scratch
            .run("store rebuild --store s")
            .contains("120 results")
    );
}

#[test]
fn damage_to_the_journal_or_a_certificate_costs_only_the_results_there() {
    type Damage = fn(&mut Vec<u8>);
    let damages: [(&str, Damage); 5] = [
        ("s/journal", |bytes| bytes.truncate(bytes.len() - 5)),
        ("s/journal", |bytes| bytes[5] ^= 1),
        ("s/journal", |bytes| bytes[60] ^= 1),
        ("s/journal", |bytes| *bytes.last_mut().unwrap() ^= 1),
        ("s/certificates", |bytes| bytes[20] ^= 1),
    ];
    for (file, damage) in damages {
        let scratch = filled();
        change(&scratch, file, damage);
        assert!(scratch.query("s").len() >= 80);
        assert!(
            !scratch
                .run("sweep list.jsonl --store s")
                .contains("Ran 0 jobs")
        );
        let sorted = |mut results: Vec<serde_json::Value>| {
            results.sort_by_key(ToString::to_string);
            results
        };
        assert_eq!(
            sorted(scratch.query("s")),
            sorted(scratch.solved("list.jsonl"))
        );
        scratch.run("store merge --store verified s");
    }
}

fn resumes_after_a_full_disk(scratch: &Scratch, store: &str, make_room: impl FnOnce()) {
    let kept = scratch.query(store).len();
    assert!((1..4000).contains(&kept), "{kept}");
    make_room();
    assert!(
        scratch
            .run(&format!("sweep list.jsonl --store {store}"))
            .contains(&format!("Ran {} job", 4000 - kept))
    );
    assert!(scratch.query(store) == scratch.solved("list.jsonl"));
}

/// A first, short run makes sure that there are results to lose.
fn started(store: &str, scratch: &Scratch) {
    scratch.write_list("list.jsonl", &quick_systems(10));
    scratch.run(&format!("sweep list.jsonl --store {store}"));
    scratch.write_list("list.jsonl", &quick_systems(4000));
}

#[test]
fn a_limit_on_file_size_stops_the_sweep_and_it_resumes() {
    let scratch = Scratch::new();
    started("s", &scratch);
    scratch
        .shell(r#"ulimit -f 1500; exec "$PARADD" sweep list.jsonl --store s"#)
        .fails(3, "the disk is full");
    resumes_after_a_full_disk(&scratch, "s", || ());
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn a_full_disk_stops_the_sweep_and_it_resumes() {
    struct Mounted<'a>(&'a Scratch);
    impl Drop for Mounted<'_> {
        fn drop(&mut self) {
            let _ = std::process::Command::new("umount")
                .arg(self.0.path("disk"))
                .status();
        }
    }
    let scratch = Scratch::new();
    scratch
        .shell("mkdir disk; mount -t tmpfs -o size=600k tmpfs disk")
        .succeeds();
    let _mounted = Mounted(&scratch);
    started("disk/s", &scratch);
    // The second time, the disk is full from the start.
    for _ in 0..2 {
        scratch
            .start("sweep list.jsonl --store disk/s")
            .fails(3, "the disk is full");
    }
    resumes_after_a_full_disk(&scratch, "disk/s", || {
        drop(scratch.shell("mount -o remount,size=200m disk").succeeds())
    });
}

#[test]
fn stores_merge_and_the_better_result_stands() {
    let scratch = filled();
    let other = [&[system("bad", "1", "0..1")], &quick_systems(130)[100..]].concat();
    scratch.write_list("other.jsonl", &other);
    scratch.run("sweep other.jsonl --store hasty --time-limit 1e-9");
    scratch.run("sweep other.jsonl --store other");
    scratch.run("store export --store s --out s.jsonl");
    let report = scratch.run("store merge --store all hasty s.jsonl other hasty");
    assert!(
        report.contains("s.jsonl: 120 added")
            && report.ends_with("hasty: 0 added, 31 already known, 0 refused\n")
    );
    scratch.write_list(
        "union.jsonl",
        &[vec![system("bad", "1", "0..1")], quick_systems(130)].concat(),
    );
    assert!(
        scratch
            .run("sweep union.jsonl --store all")
            .contains("Ran 0 jobs")
    );
    let (merged, expected) = (scratch.query("all"), scratch.solved("union.jsonl"));
    assert!(
        merged.len() == expected.len() && expected.iter().all(|result| merged.contains(result))
    );
    scratch
        .start("store export --store s --out s/journal")
        .fails(2, "a part of the store");
    scratch
        .start("store merge --store all list.jsonl")
        .fails(2, "not an export");
}

#[test]
fn a_merge_refuses_a_result_that_its_certificate_does_not_prove() {
    let scratch = Scratch::with_list(&[system("ten", "10", "-6..6"), system("two", "2", "-1..1")]);
    scratch.run("sweep list.jsonl --store s");
    scratch.write(
        "forged.jsonl",
        scratch
            .run("store export --store s")
            .replace("-6..6", "-4..4"),
    );
    scratch
        .start("store merge --store all forged.jsonl")
        .fails(1, "refused result 1 (ten)");
    assert_eq!(column(&scratch.query("all"), "name"), ["two"]);
}
