//! Old stores and full disks.

use std::process::Command;

use super::samples::quick_systems;
use crate::released::corrections::correct_minimal;
use crate::support::{Scratch, answers, assert_says};

const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cluster/store-1");

/// Enough to fill the small disks below.
const MANY: usize = 4000;

#[test]
fn a_store_of_format_1_still_opens() {
    let scratch = Scratch::new();
    scratch.shell(&format!("cp -R '{FIXTURE}'/. .")).succeeds();
    let found = scratch.query("store");
    let mut expected = answers(&scratch.read("results.jsonl"));
    expected.iter_mut().for_each(correct_minimal);
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(&expected) {
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(found[key], *value, "{key} of {found}");
        }
    }
    scratch.run("query --store store --out found");
    scratch.shell(r#""$PARADD" verify found/*.json"#).succeeds();
    // So the identity of jobs has not changed either.
    scratch.sweep_runs(0, "list.jsonl --store store --time-limit 1");
    let merged = scratch.run("store merge --store store export.jsonl");
    assert_says(&merged, " 0 added");
    scratch.write("store/FORMAT", "paradd-store/2\n");
    let query = scratch.paradd("query --store store");
    query.refused("paradd-store/2");
}

/// A first, short run makes sure that there are results to lose. Then the list grows.
fn begin_long_sweep(scratch: &Scratch, store: &str) {
    scratch.write_list("list.jsonl", &quick_systems(10));
    scratch.run(&format!("sweep list.jsonl --store {store}"));
    scratch.write_list("list.jsonl", &quick_systems(MANY));
}

fn assert_resumes(scratch: &Scratch, store: &str, kept: usize) {
    assert!((1..MANY).contains(&kept), "{kept}");
    scratch.sweep_runs(MANY - kept, &format!("list.jsonl --store {store}"));
    assert!(scratch.query(store) == scratch.solved("list.jsonl"));
}

#[test]
fn a_limit_on_file_size_stops_the_sweep_and_it_resumes() {
    let scratch = Scratch::new();
    begin_long_sweep(&scratch, "s");
    let limited = r#"ulimit -f 1500; exec "$PARADD" sweep list.jsonl --store s"#;
    scratch.shell(limited).fails(3, "the disk is full");
    assert_resumes(&scratch, "s", scratch.query("s").len());
}

/// A small file system in the folder `disk`, which is unmounted with this value.
struct SmallDisk<'a>(&'a Scratch);

impl<'a> SmallDisk<'a> {
    fn mount(scratch: &'a Scratch) -> Self {
        let script = "mkdir disk; mount -t tmpfs -o size=600k tmpfs disk";
        scratch.shell(script).succeeds();
        Self(scratch)
    }

    fn enlarge(&self) {
        self.0.shell("mount -o remount,size=200m disk").succeeds();
    }
}

impl Drop for SmallDisk<'_> {
    fn drop(&mut self) {
        // A panic here would hide the failure of the test.
        let _ = Command::new("umount").arg(self.0.path("disk")).status();
    }
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn a_full_disk_stops_the_sweep_and_it_resumes() {
    let scratch = Scratch::new();
    let disk = SmallDisk::mount(&scratch);
    begin_long_sweep(&scratch, "disk/s");
    // The second time, the disk is full from the start.
    for _ in 0..2 {
        let mut sweep = scratch.start("sweep list.jsonl --store disk/s");
        sweep.fails(3, "the disk is full");
    }
    let kept = scratch.query("disk/s").len();
    disk.enlarge();
    assert_resumes(&scratch, "disk/s", kept);
}
