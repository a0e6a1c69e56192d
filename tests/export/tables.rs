//! CSV out, and back in through `paradd verify`.

use std::collections::HashMap;

use serde_json::json;

use super::arithmetic::Numeration;
use super::samples::{ADDERS, BINARY, FIFTH_ROOT, utf16};
use crate::support::{Finished, PARADD, Scratch};

/// The weight function of base 2. Its certificate is left in `b.json`.
fn binary_table(scratch: &Scratch) -> String {
    scratch.solve("b", BINARY);
    scratch.export("b", "csv")
}

/// Verifies a table, which is left in `t.csv`, for base 2.
fn verify_binary(scratch: &Scratch, table: &str) -> Finished {
    scratch.write("t.csv", table);
    scratch.paradd("verify t.csv --base 2 --alphabet -1..1")
}

/// For each window of a table of integers, the number in its last column.
fn rows(table: &str) -> HashMap<Vec<i64>, i64> {
    let mut rows = HashMap::new();
    for line in table.lines().skip(1) {
        let cells = line.split(';').map(str::trim);
        let filled = cells.filter(|cell| !cell.is_empty());
        let mut window: Vec<i64> = filled.map(|cell| cell.parse().unwrap()).collect();
        let last = window.pop().unwrap();
        rows.insert(window, last);
    }
    rows
}

#[test]
fn exported_tables_verify_again() {
    let scratch = Scratch::new();
    for (name, flags) in ADDERS {
        // Only flags also give the system.
        if flags.starts_with('{') {
            continue;
        }
        scratch.solve(name, flags);
        scratch.export(name, &format!("csv --out {name}.csv"));
        let verified = scratch.paradd(&format!("verify {name}.csv {flags}"));
        assert!(verified.ok().contains("ok: adder"), "{name}");
    }
    let table = scratch.read("eisenstein.csv");
    assert!(table.starts_with("w_j; w_j-1; w_j-2; weight coefficient\n"));
    assert_eq!(table.lines().count(), 1 + 6085);
}

#[test]
fn tables_with_classes_anticipation_and_several_converters_verify_again() {
    let scratch = Scratch::new();
    let golden = "--ring x^2-x-1 --base omega --alphabet 0..2";
    let three_halves = "--base 3/2 --alphabet -2..2";
    for (name, system) in [
        (
            "1+i",
            "--ring x^2-2x+2 --base omega --alphabet -1..1 --anticipation any",
        ),
        (
            "by-classes",
            "--ring x^2-12x+3 --base omega --alphabet -6..7",
        ),
        ("golden-classes", golden),
        ("golden-machine", golden),
        ("shifted-and-classes", three_halves),
        ("three-halves", three_halves),
        (
            "three-halves-blocks",
            "--base 3/2 --alphabet -2..2 --block 2",
        ),
    ] {
        scratch.adder(name);
        scratch.export(name, "csv --out t.csv");
        let of_certificate = scratch.run(&format!("verify {name}.json"));
        let of_table = scratch.run(&format!("verify t.csv {system}"));
        // A table has rows where a certificate has states.
        let figures = |line: &str| {
            let parts = line.trim_end().split_once(": ").unwrap().1.split(", ");
            let kept = parts.filter(|part| !part.ends_with(" rows") && !part.ends_with(" states"));
            kept.collect::<Vec<_>>().join(", ")
        };
        assert_eq!(figures(&of_table), figures(&of_certificate), "{name}");
    }
}

#[test]
fn a_table_that_reads_ahead_must_be_right_and_within_the_systems_anticipation() {
    let scratch = Scratch::new();
    scratch.adder("shifted-and-classes");
    let table = scratch.export("shifted-and-classes", "csv");
    assert!(table.starts_with("w_j+2; w_j+1; w_j; shifted weight coefficient\n"));
    let (first, second) = table.split_once("\n\n").unwrap();
    assert!(second.starts_with("w_j+1; w_j; weight coefficient\n -3..-1; -3..-1; -2\n"));

    let verify = |table: &str, flags: &str| {
        scratch.write("t.csv", table);
        scratch.paradd(&format!("verify t.csv --base 3/2 --alphabet -2..2 {flags}"))
    };
    verify(&table, "--anticipation 2").ok();
    verify(&table, "--anticipation 1").fails(1, "converter 1: the table has anticipation 2");
    verify(first, "").fails(1, "a row is missing");
    verify(&table.replace("\nw_j+1;", "\nw_j;"), "").fails(1, "converter 2: the row");
    let regrouped = table.replace(" 0..2; 0..2;", " 0..2; -1..2;");
    verify(&regrouped, "").fails(1, "two different classes");
}

#[test]
fn a_local_conversion_with_anticipation_keeps_the_value() {
    let scratch = Scratch::new();
    let input = [3, 0, 3, 3, 2, 3, 1, 1, 3, 2, 2, 0, 3];
    let spell = |digits: &[i64]| String::from_iter(digits.iter().map(|n| format!("{n} ")));
    for name in ["golden-classes", "golden-machine"] {
        let numeration = Numeration::of(&scratch.adder(name));
        let table = scratch.export(name, "conversion-csv");
        assert!(table.starts_with("w_j+2; w_j+1; w_j; w_j-1; w_j-2; w_j-3; output digit\n"));
        let conversion = rows(&table);
        let padded = [&[0; 5][..], &input, &[0; 5]].concat();
        let written: Vec<i64> = padded.windows(6).map(|window| conversion[window]).collect();
        let (whole, fraction) = written.split_at(written.len() - 2);
        let sum = format!("{}. {}", spell(whole), spell(fraction));
        assert!(
            numeration.is_sum(&spell(&input), "0", &sum),
            "{name}: {sum}"
        );
    }
}

#[test]
fn an_altered_row_is_named() {
    let scratch = Scratch::new();
    let table = binary_table(&scratch);
    for (index, row) in table.lines().enumerate().skip(1) {
        let (window, carry) = row.rsplit_once(' ').unwrap();
        let altered = format!("{window} {}", carry.parse::<i64>().unwrap() + 2);
        let mut lines: Vec<_> = table.lines().collect();
        lines[index] = &altered;
        let cause = format!("on line {} fails", index + 1);
        verify_binary(&scratch, &lines.join("\n")).fails(1, &cause);
    }
}

#[test]
fn gaps_overlaps_and_foreign_digits_are_wrong() {
    let scratch = Scratch::new();
    let table = binary_table(&scratch);
    let without = |row| verify_binary(&scratch, &table.replace(row, ""));
    without(" 1; 2; 1\n").fails(1, "missing for the window (1, 2)");
    without(" 2; ; 1\n").fails(1, "missing for the window (2)");
    let with = |row| verify_binary(&scratch, &format!("{table}{row}"));
    with(" 1; ; 1\n").fails(1, "line 15: the row q(1) = 1 overlaps");
    with(" 2; 0; 1\n").fails(1, "line 15: the row q(2, 0) = 1 overlaps");
    with(" 3; ; 1\n").fails(1, "3 is not an input digit");
}

#[test]
fn zeros_that_carry_are_wrong() {
    let scratch = Scratch::new();
    // With every carry 1 and no digit but 0 to convert, each step alone is legal.
    scratch.write("t.csv", "w_j; weight coefficient\n0; 1\n");
    scratch
        .paradd("verify t.csv --base 2 --alphabet -1..1 --input 0")
        .fails(1, "zeros must get the carry 0");
}

#[test]
fn a_broken_table_or_one_without_its_system_is_unreadable() {
    let scratch = Scratch::new();
    let table = binary_table(&scratch);
    let with = |row| verify_binary(&scratch, &format!("{table}{row}"));
    with(" ; 1; 1\n").fails(2, "line 15: column 1 is blank");
    with(" 1; 1\n").fails(2, "line 15: the row ends in column 2");
    verify_binary(&scratch, &table.replace("weight", "")).fails(2, "header");
    scratch.paradd("verify t.csv").fails(2, "--system");
}

#[test]
fn a_table_survives_a_spreadsheet_and_finds_its_system_in_a_list() {
    let scratch = Scratch::new();
    let table = binary_table(&scratch).replace(';', ",").to_uppercase();
    let saved = format!("\u{feff}My table\n\n{table},,,\n").replace('\n', ",\r\n");
    scratch.write("t.csv", utf16(&saved));
    let system = |name, base| json!({"name": name, "base": base, "alphabet": "-1..1"});
    scratch.write_list("one.jsonl", &[system("two", "2")]);
    scratch.write_list("both.jsonl", &[system("minus", "-2"), system("two", "2")]);

    let verify_for = |system| scratch.paradd(&format!("verify t.csv --system {system}"));
    assert!(verify_for("one.jsonl").ok().contains("memory 2, 13 rows"));
    verify_for("both.jsonl").fails(2, "--name");
    verify_for("both.jsonl --name two").ok();
    verify_for("both.jsonl --name minus").fails(1, "fails");
}

#[test]
fn the_local_conversion_follows_from_the_weight_function() {
    let scratch = Scratch::new();
    let weights = rows(&binary_table(&scratch));
    let carry = |window: &[i64]| match weights.get(&window[..1]) {
        Some(&carry) => carry,
        None => weights[window],
    };
    let table = scratch.export("b", "conversion-csv");
    assert!(table.starts_with("w_j; w_j-1; w_j-2; output digit\n"));
    assert_eq!(table.lines().count(), 1 + 125);
    let conversion = rows(&table);
    assert_eq!(conversion.len(), 125);
    for (window, written) in conversion {
        let carry_in = carry(&window[1..]);
        let carry_out = carry(&window[..2]);
        assert_eq!(written, window[0] + carry_in - 2 * carry_out);
    }
}

#[test]
fn a_large_table_is_refused_with_its_size_and_an_old_file_stays() {
    let scratch = Scratch::new();
    scratch.solve("f", FIFTH_ROOT);
    scratch.write("old.csv", "old");
    scratch
        .paradd("export f.json --format csv --out old.csv")
        .fails(2, "has 22685709157 rows");
    assert_eq!(scratch.read("old.csv"), "old");
    scratch
        .paradd("export f.json --format conversion-csv")
        .fails(2, &format!("has {} rows", 13u64.pow(11)));
}

#[test]
fn a_forced_table_streams_until_its_reader_leaves() {
    let scratch = Scratch::new();
    scratch.solve("f", FIFTH_ROOT);
    let script =
        format!("set -o pipefail; '{PARADD}' export f.json --format csv --force | head -n 3");
    let streamed = scratch.program("bash", &["-c", &script]);
    assert_eq!(streamed.err, "");
    assert_eq!(streamed.ok().lines().count(), 3);
}

#[test]
fn a_table_may_have_just_as_many_rows_as_the_limit() {
    let scratch = Scratch::new();
    scratch.solve("b", BINARY);
    scratch.export("b", "csv --max-rows 13");
    scratch
        .paradd("export b.json --format csv --max-rows 12")
        .fails(2, "has 13 rows");
}
