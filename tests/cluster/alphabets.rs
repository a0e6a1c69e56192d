//! Which alphabets succeeded: `query --alphabet` and `query --by-alphabet`.

use serde_json::json;

use super::samples::{system, with_key};
use crate::support::{PARADD, Scratch, assert_says};

/// The units of Z[i] are spelled in two rings here.
fn swept() -> Scratch {
    let in_ring = |name, ring, base, alphabet| with_key(system(name, base, alphabet), "ring", ring);
    let scratch = Scratch::with_list(&[
        system("knuth", "2i", "-2..2"),
        system("four", "4", "0, 1, 2, -1, -2"),
        system("five", "5", "-2..2"),
        system("gaps", "2", "3, 0, -3"),
        in_ring("penney", "x^2+1", "omega-1", "0, ±1, ±omega"),
        in_ring("again", "x^2+2x+2", "omega", "0, ±1, ±(omega+1)"),
        in_ring("other", "x^2+2", "omega", "0, ±1, ±omega"),
        json!({"name": "halves", "base": "3/2", "alphabet": "0, 1/2"}),
        json!({"name": "broken", "base": "1", "alphabet": "-2..2"}),
    ]);
    scratch.run("sweep list.jsonl --store s");
    scratch
}

#[test]
fn any_spelling_of_a_set_finds_it_in_any_ring() {
    let scratch = swept();
    for store_is_copied in [false, true] {
        if store_is_copied {
            scratch.shell("rm -r s/results.sled").succeeds();
        }
        for (spelling, names) in [
            ("{0, ±1, ±2}", "knuth four five"),
            ("2, 1, 0, 0, -1, -2", "knuth four five"),
            ("0, ±3", "gaps"),
            ("{0, ±1, ±i}", "penney again"),
            ("0, 1, -1, -omega, omega", "penney other"),
            ("0, ±1, ±β", "other"),
            ("0, ±1, ±sqrt(-2)", "other"),
            ("1/2, 0", "halves"),
            ("-2..1", ""),
        ] {
            let flags = [
                "query",
                "--store",
                "s",
                "--format",
                "jsonl",
                "--alphabet",
                spelling,
            ];
            let found = scratch.program(PARADD, &flags).column("name");
            assert_eq!(found.join(" "), names, "{spelling}");
        }
    }
    scratch
        .paradd("query --store s --alphabet 0,(1")
        .refused("alphabet");
    scratch
        .paradd("query --store s --alphabet smallest")
        .refused("give the digits");
}

#[test]
fn the_view_by_alphabet_lists_the_bases_on_which_each_succeeded() {
    let scratch = swept();
    let rows = scratch
        .paradd("query --store s --by-alphabet --format jsonl")
        .lines();
    let bases_of = |alphabet: &str| {
        let row = rows.iter().find(|row| row["alphabet"] == alphabet).unwrap();
        crate::support::column(row["bases"].as_array().unwrap(), "base_polynomial")
    };
    assert_eq!(bases_of("-2..2"), ["x^2 + 4", "x - 4"]);
    let units = rows
        .iter()
        .filter(|row| row["bases"][0]["base_polynomial"] == "x^2 + 2*x + 2");
    assert_eq!(units.count(), 1);
    assert_says(&scratch.run("query --store s --by-alphabet"), "2i, 4");
    assert_says(
        &scratch.run("query --store s --by-alphabet --format csv"),
        "\"-2..2\",,,5,4,x - 4,1",
    );
}
