//! The released answers for the paper's systems and for those around its failures, certificates
//! included.
//!
//! Each archive holds `systems.jsonl`, and the `results.jsonl` and `certificates/` that `solve`
//! gave for them. A certificate of more than 300 kB is there as its BLAKE3 hash.

use std::fs::File;

use super::comparison::assert_keeps_json_lines;
use super::fixture;
use crate::support::{Scratch, json_lines};

fn assert_gives_the_answers_in(archive: &str) {
    let released = Scratch::new();
    let mut archive = zip::ZipArchive::new(File::open(fixture(archive)).unwrap()).unwrap();
    archive.extract(released.path(".")).unwrap();

    let today = Scratch::new();
    today.write("systems.jsonl", released.read("systems.jsonl"));
    let results = today.paradd("solve systems.jsonl --json --out certificates --time-limit 600");
    let results = results.ok();
    assert_keeps_json_lines(&released.read("results.jsonl"), &results, "results");

    for result in json_lines(&results) {
        let Some(file) = result["certificate"].as_str() else {
            continue;
        };
        let hash = |folder: &Scratch| blake3::hash(folder.read(file).as_bytes()).to_string();
        let expected = if released.path(file).exists() {
            hash(&released)
        } else {
            released.read(&format!("{file}.blake3"))
        };
        assert_eq!(hash(&today), expected, "{file}");
    }
}

#[test]
fn the_papers_systems_get_the_released_answers() {
    assert_gives_the_answers_in("paper.zip");
}

#[test]
fn the_frontiers_systems_get_the_released_answers() {
    assert_gives_the_answers_in("frontier.zip");
}
