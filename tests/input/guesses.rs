//! Readings that are documented but may not be meant, and claims that the bound does not support.

use serde_json::{Value, json};

use crate::support::{Scratch, assert_says};

const COMMANDS: [&str; 4] = [
    "check list.jsonl",
    "solve list.jsonl --json --phase1 1d",
    "sweep list.jsonl --store s --dry-run",
    "sweep list.jsonl --store s --workers 1 --phase1 1d",
];

fn in_gaussian_ring(alphabet: &str) -> Value {
    json!({"ring": "Z[i]", "base": "i - 1", "alphabet": alphabet})
}

#[test]
fn every_command_warns_of_a_guess() {
    let in_j = json!({"ring": "Z[j]", "base": "omega - 1", "alphabet": "0, 1"});
    for (system, warning) in [
        (in_j, "ring: `Z[j]`: `j` is read as i"),
        (in_gaussian_ring("0, 1, j"), "`j` is read as i"),
        (in_gaussian_ring("T, 0, 1"), "`T` is read as omega"),
        (in_gaussian_ring("[0, 2]"), "read as two digits"),
        (in_gaussian_ring("{0, 1} - {1}"), "gives all differences"),
    ] {
        let scratch = Scratch::with_list(&[system]);
        for command in COMMANDS {
            assert_says(&scratch.paradd(command).err, warning);
        }
    }
}

#[test]
fn a_plain_reading_gets_no_warning() {
    let alphabets = ["[0, 1]", "[0, 1, 2]", "0, 1j, -1j", "0, 2, ..., 8", "0, ±ω"];
    let mut systems = Vec::from(alphabets.map(in_gaussian_ring));
    systems.push(json!({"ring": "j^2 + j + 1", "base": "j - 1", "alphabet": "0, j"}));
    let scratch = Scratch::with_list(&systems);
    for command in COMMANDS {
        let errors = scratch.paradd(command).err;
        assert!(!errors.contains("warning"), "{command}: {errors}");
    }
}

#[test]
fn a_specification_warns_of_a_guess() {
    let scratch = Scratch::new();
    let bases = "bases = {family = 'list', values = [2, 3]}";
    scratch.write(
        "a.toml",
        format!("{bases}\nalphabets = {{family = 'list', values = '[0, 2]'}}"),
    );
    for flags in ["--dry-run", "--workers 1"] {
        let errors = scratch
            .paradd(&format!("sweep a.toml --store s {flags}"))
            .err;
        assert_eq!(errors.matches("read as two digits").count(), 1, "{errors}");
    }
}

#[test]
fn only_an_adder_in_single_digits_is_called_minimal() {
    let scratch = Scratch::new();
    for (system, is_minimal) in [
        ("--base i-1 --alphabet -1..1 --block 2 --phase1 1d", false),
        ("--base 10 --alphabet 0..9 --input 0..9", false),
        ("--base 2 --alphabet -1..1", true),
        ("--base 2 --alphabet -1..1 --input -2..2", true),
    ] {
        let summary = scratch.run(&format!("solve {system}"));
        assert_eq!(summary.contains("is minimal"), is_minimal, "{summary}");
        let result = scratch.paradd(&format!("solve {system} --json")).lines();
        assert_eq!(result[0]["minimal"], is_minimal, "{system}");
    }
}
