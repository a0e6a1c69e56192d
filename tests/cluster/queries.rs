//! Filters and formats.

use serde_json::{Value, json};

use super::samples::{quick_systems, system, with_key};
use crate::support::{Scratch, answers, assert_says, column, eventually};

fn swept(systems: &[Value]) -> Scratch {
    let scratch = Scratch::with_list(systems);
    scratch.run("sweep list.jsonl --store s --workers 1");
    scratch
}

fn two_in_blocks() -> Value {
    with_key(system("two in blocks", "2", "-1..1"), "block", 2)
}

fn samples() -> Vec<Value> {
    vec![
        two_in_blocks(),
        system("two, wide", "2", "-2..2"),
        system("two", "2", "-1..1"),
        with_key(system("only converts", "10", "0..9"), "input", "0..1"),
        system("ten", "10", "-6..6"),
        system("three, tiny", "3", "0..1"),
        system("three", "3", "0..2"),
        with_key(system("knuth", "omega", "-2..2"), "ring", "x^2+4"),
        system("one", "1", "0..1"),
    ]
}

fn names(scratch: &Scratch, filters: &str) -> Vec<String> {
    column(&scratch.query(&format!("s {filters}")), "name")
}

#[test]
fn filters_choose_results() {
    let scratch = swept(&samples());
    let small_twos = ["two in blocks", "two"];
    for (filters, expected) in [
        ("--outcome rejected", &["one"][..]),
        ("--outcome solved --minimal --base 2", &["two"]),
        ("--outcome rejected,solved --name one", &["one"]),
        ("--outcome rejected,solved --size ..3", &small_twos),
        ("--size 5", &["two, wide", "knuth"]),
        ("--size 11..", &["ten"]),
        ("--base -2*omega --ring x^2+1", &["knuth"]),
        ("--base 2i", &["knuth"]),
        ("--base x^2+4", &["knuth"]),
        ("--base omega", &["knuth"]),
        ("--name two", &["two"]),
        ("--base 7", &[]),
    ] {
        assert_eq!(names(&scratch, filters), expected, "{filters}");
    }
    let refused = |flags| scratch.paradd(&format!("query --store s {flags}"));
    refused("--outcome won").refused("solved");
    refused("--size 7..5").refused("range");
}

#[test]
fn a_rejected_line_has_no_size() {
    let scratch = swept(&[system("one", "1", "0..1"), system("two", "2", "-1..1")]);
    assert_eq!(names(&scratch, ""), ["one", "two"]);
    assert_eq!(names(&scratch, "--size ..7"), ["two"]);
    assert!(names(&scratch, "--size 0").is_empty());
}

#[test]
fn best_gives_one_row_a_base() {
    let scratch = swept(&samples());
    assert_eq!(names(&scratch, "--best"), ["two", "ten", "three", "knuth"]);
    let at_the_bound = names(&scratch, "--best --outcome solved --minimal");
    assert_eq!(at_the_bound, ["two", "knuth"]);
    let table = scratch.run("query --store s --best");
    let expected = [
        "best",
        "meets the bound",
        "smallest found",
        "none found",
        "meets the bound",
    ];
    assert_eq!(table.lines().count(), expected.len(), "{table}");
    for (row, text) in table.lines().zip(expected) {
        assert_says(row, text);
    }
}

/// The first adder on the smallest alphabet of base 2 has blocks, and a later one has none.
#[test]
fn a_summary_lists_the_results_that_best_gives() {
    let scratch = Scratch::with_list(&[vec![two_in_blocks()], quick_systems(300)].concat());
    let summary = scratch.run("sweep list.jsonl --store s --workers 2");
    assert_says(&summary, "the best for each base");
    let rows = summary.lines().skip(2).take_while(|line| !line.is_empty());
    let listed: Vec<Vec<_>> = rows.map(|row| row.split_whitespace().collect()).collect();

    let best = scratch.query("s --best --outcome solved");
    assert_eq!(best[0]["block"], 1);
    for (key, index) in [("base", 0), ("alphabet", 1), ("block", 4), ("memory", 5)] {
        let cells: Vec<_> = listed.iter().map(|row| row[index]).collect();
        assert_eq!(cells, column(&best, key), "{key}");
    }
}

#[test]
fn csv_is_plain_text_to_a_spreadsheet_and_reads_back() {
    let names = ["=1+1", "+a", "-1", "@b", "'quoted", "a,\"b\"\nc", "x;y"];
    let scratch = swept(&names.map(|name| with_key(system(name, "-2", "-1..1"), "note", name)));
    let text = scratch.run("query --store s --format csv");
    let rows = csv::Reader::from_reader(text.as_bytes()).into_records();
    let rows: Vec<_> = rows.map(Result::unwrap).collect();
    assert_eq!(rows.len(), names.len());
    for row in &rows {
        let looks_like_formula = |cell: &&str| cell.starts_with(['=', '+', '-', '@']);
        let unguarded: Vec<_> = row.iter().filter(looks_like_formula).collect();
        assert_eq!(unguarded, ["-2", "-1..1", "-2", "-1..1"]);
        assert_eq!(&row[4], "-1..1");
    }
    scratch.write("back.csv", text);
    scratch.write("back.jsonl", scratch.run("query --store s --format jsonl"));
    assert_eq!(scratch.solved("back.csv"), scratch.query("s"));
    assert_eq!(scratch.solved("back.jsonl"), scratch.query("s"));
}

#[test]
fn csv_guards_a_base_in_omega_and_the_values_of_a_rejected_line() {
    let negated = json!({"ring": "x^2+4", "base": "-omega", "alphabet": "-2..2", "phase1": "1d"});
    let scratch = swept(&[negated, system("bad", "=1+x", "@0")]);
    let text = scratch.run("query --store s --format csv");
    assert_says(&text, ",(-omega),");
    assert_says(&text, ",'=1+x,'@0,");
    scratch.write("back.csv", text);
    assert_eq!(scratch.solved("back.csv")[0], scratch.query("s")[0]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let scratch = swept(&quick_systems(2000));
    for command in [
        "query",
        "query --format csv",
        "query --format jsonl",
        "store export",
    ] {
        let script = format!(r#"("$PARADD" {command} --store s; echo $? > status) | head -n 1"#);
        let mut pipe = scratch.shell(&script);
        assert_eq!(pipe.succeeds().lines().count(), 1);
        assert_eq!(pipe.errors(), "");
        assert_eq!(scratch.read("status"), "0\n");
    }
}

#[test]
fn status_and_query_work_while_a_sweep_runs() {
    let scratch = swept(&samples());
    scratch.write_list("more.jsonl", &[samples(), quick_systems(5)].concat());
    let mut sweep = scratch.start("sweep more.jsonl --store s --workers 0 --secure");
    sweep.address();
    let second_sweep = |source| scratch.status(source)["sweeps"][1].clone();
    let caught_up = eventually("progress", || {
        let sweep = second_sweep("--store s");
        (sweep["done"].as_u64() >= Some(9) && sweep["total"] == 14).then_some(sweep)
    });
    assert_eq!(caught_up["state"], "running");
    assert_eq!(second_sweep("--access s/access.json")["total"], 14);
    for filters in [
        "",
        "--best",
        "--size ..7",
        "--base 2 --size 3",
        "--outcome solved --minimal",
    ] {
        let remote = format!("query --access s/access.json --format jsonl {filters}");
        let remote = answers(&scratch.run(&remote));
        assert!(!remote.is_empty(), "{filters}");
        assert_eq!(remote, scratch.query(&format!("s {filters}")), "{filters}");
    }
    sweep.kill();
    assert_eq!(second_sweep("--store s")["state"], "stopped");
}
