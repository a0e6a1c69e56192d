//! Filters and formats.

use serde_json::{Value, json};

use super::samples::{quick_systems, system};
use crate::support::{Scratch, answers, column};

fn swept(systems: &[Value]) -> Scratch {
    let scratch = Scratch::with_list(systems);
    scratch.run("sweep list.jsonl --store s --workers 1");
    scratch
}

fn samples() -> Vec<Value> {
    vec![
        json!({"name": "two in blocks", "base": "2", "alphabet": "-1..1", "block": 2, "phase1": "1d"}),
        system("two, wide", "2", "-2..2"),
        system("two", "2", "-1..1"),
        json!({"name": "only converts", "base": "10", "alphabet": "0..9", "input": "0..1", "phase1": "1d"}),
        system("ten", "10", "-6..6"),
        system("three, tiny", "3", "0..1"),
        system("three", "3", "0..2"),
        json!({"name": "knuth", "ring": "x^2+4", "base": "omega", "alphabet": "-2..2", "phase1": "1d"}),
        system("one", "1", "0..1"),
    ]
}

#[test]
fn filters_choose_results() {
    let scratch = swept(&samples());
    for (filters, names) in [
        ("--outcome rejected", &["one"][..]),
        (
            "--outcome solved --minimal --base 2",
            &["two in blocks", "two"],
        ),
        (
            "--outcome rejected,solved --size ..3",
            &["two in blocks", "two", "one"],
        ),
        ("--size 5", &["two, wide", "knuth"]),
        ("--size 11..", &["ten"]),
        ("--base -2*omega --ring x^2+1", &["knuth"]),
        ("--base 2i", &["knuth"]),
        ("--base x^2+4", &["knuth"]),
        ("--base omega", &["knuth"]),
        ("--name two", &["two"]),
        ("--base 7", &[]),
    ] {
        assert_eq!(
            column(&scratch.query(&format!("s {filters}")), "name"),
            names,
            "{filters}"
        );
    }
    scratch
        .start("query --store s --outcome won")
        .fails(2, "solved");
    scratch
        .start("query --store s --size 7..5")
        .fails(2, "range");
}

#[test]
fn best_gives_one_row_a_base() {
    let scratch = swept(&samples());
    assert_eq!(
        column(&scratch.query("s --best"), "name"),
        ["two", "ten", "three", "knuth"]
    );
    assert_eq!(
        column(
            &scratch.query("s --best --outcome solved --minimal"),
            "name"
        ),
        ["two", "knuth"]
    );
    let table = scratch.run("query --store s --best");
    let expected = [
        "best",
        "meets the bound",
        "smallest found",
        "none found",
        "meets the bound",
    ];
    assert!(
        table.lines().count() == 5
            && table
                .lines()
                .zip(expected)
                .all(|(row, text)| row.contains(text)),
        "{table}"
    );
}

#[test]
fn csv_is_plain_text_to_a_spreadsheet_and_reads_back() {
    let names = ["=1+1", "+a", "-1", "@b", "'quoted", "a,\"b\"\nc", "x;y"];
    let noted = |name| json!({"name": name, "note": name, "base": "-2", "alphabet": "-1..1", "phase1": "1d"});
    let scratch = swept(&names.map(noted));
    let text = scratch.run("query --store s --format csv");
    let rows: Vec<_> = csv::Reader::from_reader(text.as_bytes())
        .into_records()
        .map(Result::unwrap)
        .collect();
    assert_eq!(rows.len(), names.len());
    let is_plain =
        |cell: &str| ["-2", "-1..1"].contains(&cell) || !cell.starts_with(['=', '+', '-', '@']);
    assert!(
        rows.iter().flatten().all(is_plain) && rows.iter().all(|row| &row[4] == "-1..1"),
        "{text}"
    );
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
    assert!(
        text.contains(",(-omega),") && text.contains(",'=1+x,'@0,"),
        "{text}"
    );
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
        let mut pipe = scratch.shell(&format!(
            r#"{{ "$PARADD" {command} --store s; echo $? > status; }} | head -n 1"#
        ));
        assert_eq!(
            (
                pipe.succeeds().lines().count(),
                pipe.errors(),
                scratch.read("status")
            ),
            (1, "".into(), "0\n".into())
        );
    }
}

#[test]
fn status_and_query_work_while_a_sweep_runs() {
    let scratch = swept(&samples());
    scratch.write_list("more.jsonl", &[samples(), quick_systems(5)].concat());
    let mut sweep = scratch.start("sweep more.jsonl --store s --workers 0 --secure");
    sweep.address();
    let running = |status: Value| status["sweeps"][1].clone();
    let caught_up = || {
        Some(running(scratch.status("--store s")))
            .filter(|sweep| sweep["done"].as_u64() >= Some(9) && sweep["total"] == 14)
    };
    assert_eq!(
        crate::support::eventually("progress", caught_up)["state"],
        "running"
    );
    assert_eq!(
        running(scratch.status("--access s/access.json"))["total"],
        14
    );
    for filters in [
        "",
        "--best",
        "--base 2 --size 3",
        "--outcome solved --minimal",
    ] {
        let remote = answers(&scratch.run(&format!(
            "query --access s/access.json --format jsonl {filters}"
        )));
        assert!(
            !remote.is_empty() && remote == scratch.query(&format!("s {filters}")),
            "{filters}"
        );
    }
    drop(sweep);
    assert_eq!(running(scratch.status("--store s"))["state"], "stopped");
}
