//! Damage to a store is told, and mended by running again.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::samples::{filled_store, quick_systems, sorted};
use crate::support::{Scratch, answers, assert_says, project_file};

/// Changes a file in place, and leaves its time of modification as it was.
fn damage(path: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let modified = path.metadata().unwrap().modified().unwrap();
    let mut bytes = fs::read(path).unwrap();
    change(&mut bytes);
    fs::write(path, bytes).unwrap();
    File::open(path).unwrap().set_modified(modified).unwrap();
}

fn last_header(journal: &[u8]) -> usize {
    journal
        .windows(4)
        .rposition(|it| it == b"\xffpj\xfe")
        .unwrap()
}

type Change = fn(&mut Vec<u8>);

const JOURNAL_DAMAGES: [Change; 6] = [
    |bytes| bytes.truncate(bytes.len() / 2),
    |bytes| bytes.truncate(last_header(bytes)),
    |bytes| bytes.clear(),
    |bytes| {
        let in_header = last_header(bytes) + 5;
        bytes[in_header] ^= 1;
    },
    // In the first entry, and in the last records.
    |bytes| bytes[60] ^= 1,
    |bytes| *bytes.last_mut().unwrap() ^= 1,
];

/// Asserts that a rerun leaves the store whole, and that nothing warns any more.
fn assert_rerun_restores(scratch: &Scratch, expected: &[Value]) -> String {
    let summary = scratch.run("sweep list.jsonl --store s --workers 1");
    let query = scratch.paradd("query --store s --format jsonl");
    assert_eq!(query.err, "");
    assert!(sorted(answers(&query.ok())) == expected);
    assert_says(&scratch.run("store check --store s"), "all is right");
    summary
}

fn assert_loss_is_named(scratch: &Scratch) {
    for command in ["query", "status", "report --out page.html", "store export"] {
        let reader = scratch.paradd(&format!("{command} --store s"));
        assert_says(&reader.err, "of list.jsonl; run the sweep again");
    }
    let status = scratch.status("--store s");
    assert!(status["damage"].as_u64() > Some(0), "{status}");
    let sweeps = status["sweeps"].as_array().unwrap();
    assert!(sweeps.iter().any(|it| it["state"] == "stopped"), "{status}");
    scratch
        .paradd("store check --store s")
        .fails(1, "has lost results");
}

#[test]
fn what_the_journal_loses_is_taken_from_sled() {
    let scratch = filled_store();
    let expected = sorted(scratch.query("s"));
    for change in JOURNAL_DAMAGES {
        damage(&scratch.path("s/journal"), change);
        assert!(sorted(scratch.query("s")) == expected);
        scratch
            .paradd("store check --store s")
            .fails(1, "no result is lost");
        assert_says(&assert_rerun_restores(&scratch, &expected), "Ran 0 jobs");
    }
}

#[test]
fn without_sled_the_loss_is_named_until_a_rerun_restores_it() {
    let scratch = filled_store();
    let expected = sorted(scratch.query("s"));
    for change in JOURNAL_DAMAGES {
        damage(&scratch.path("s/journal"), change);
        fs::remove_dir_all(scratch.path("s/results.sled")).unwrap();
        assert_loss_is_named(&scratch);
        let lost = expected.len() - scratch.query("s").len();
        // Mending the files restores nothing.
        assert_says(&scratch.run("store rebuild --store s"), "has lost results");
        assert_loss_is_named(&scratch);
        assert_says(
            &assert_rerun_restores(&scratch, &expected),
            &format!("Ran {lost} job"),
        );
    }
}

#[test]
fn results_whose_certificates_are_gone_are_not_shown_as_solved() {
    let scratch = filled_store();
    let expected = sorted(scratch.query("s"));
    for script in [": > s/certificates", "rm s/certificates"] {
        scratch.shell(script).succeeds();
        assert!(scratch.query("s --outcome solved").is_empty());
        assert_loss_is_named(&scratch);
        assert_rerun_restores(&scratch, &expected);
    }
    damage(&scratch.path("s/certificates"), |bytes| bytes[20] ^= 1);
    scratch
        .paradd("store check --store s")
        .fails(1, "1 of list.jsonl");
    assert_says(&assert_rerun_restores(&scratch, &expected), "Ran 1 job ");
}

#[test]
fn a_torn_last_write_is_no_damage() {
    let scratch = filled_store();
    let expected = sorted(scratch.query("s"));
    for length in [10, 100] {
        damage(&scratch.path("s/journal"), |bytes| {
            bytes.extend_from_within(..length)
        });
        assert_eq!(scratch.paradd("query --store s").err, "");
        let rerun = scratch.paradd("sweep list.jsonl --store s");
        assert_eq!(rerun.err, "");
        assert_rerun_restores(&scratch, &expected);
    }
}

#[test]
fn a_loss_is_remembered_until_its_own_sweep_runs_again_or_it_is_forgotten() {
    let scratch = Scratch::with_list(&quick_systems(20));
    scratch.write_list("other.jsonl", &quick_systems(40)[20..]);
    scratch.run("sweep other.jsonl --store s");
    scratch.shell(": > s/certificates").succeeds();
    scratch.run("sweep list.jsonl --store s");
    assert_says(&scratch.paradd("status --store s").err, "of other.jsonl");
    scratch.run("store rebuild --store s --forget-losses");
    assert_eq!(scratch.paradd("status --store s").err, "");
}

#[test]
fn a_cut_is_noticed_in_a_store_of_the_first_release() {
    let scratch = Scratch::new();
    let store = project_file("tests/released/036029c/store");
    scratch
        .shell(&format!("cp -R '{}' s", store.display()))
        .succeeds();
    damage(&scratch.path("s/journal"), JOURNAL_DAMAGES[1]);
    assert_says(&scratch.paradd("query --store s").err, "has lost results");
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for file in fs::read_dir(folder).unwrap() {
        match file.unwrap().path() {
            path if path.is_dir() => files.extend(files_in(&path)),
            path => files.push(path),
        }
    }
    files.sort();
    files
}

fn damage_at_random(path: &Path, random: &mut ChaCha8Rng) {
    if random.random_bool(0.15) {
        return fs::remove_file(path).unwrap();
    }
    damage(path, |bytes| {
        let place = random.random_range(0..bytes.len().max(1));
        let end = bytes.len().min(place + 200);
        match random.random_range(0..4) {
            _ if bytes.is_empty() => bytes.push(1),
            0 => bytes.truncate(place),
            1 => bytes[place..end].fill(0),
            _ => bytes[place] ^= 1 << random.random_range(0..8),
        }
    });
}

#[test]
fn after_random_damage_the_results_are_whole_or_the_loss_is_named() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let scratch = filled_store();
    let expected = sorted(scratch.query("s"));
    let mut losses = 0;
    for round in 0..3 {
        // sled renames its files as it goes, so they are listed anew each time.
        for index in 0..files_in(&scratch.path("s")).len() {
            let files = files_in(&scratch.path("s"));
            let path = &files[index % files.len()];
            damage_at_random(path, random);
            if round == 2 {
                let _ = fs::remove_file(scratch.path("s/results.sled.seal"));
            }
            let query = scratch.paradd("query --store s --format jsonl");
            if query.status != 0 {
                assert!(path.ends_with("FORMAT"), "{path:?}: {}", query.err);
                assert_says(&query.err, "FORMAT");
                scratch.write("s/FORMAT", "paradd-store/1\n");
            } else if sorted(answers(&query.out)) != expected {
                assert_says(&query.err, "has lost results");
                losses += 1;
            }
            assert_rerun_restores(&scratch, &expected);
        }
    }
    assert!(losses > 0);
}
