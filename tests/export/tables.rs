//! CSV out, and back in through `paradd verify`.

use std::collections::HashMap;

use super::samples::{ADDERS, BINARY, FIFTH_ROOT};
use crate::support::{PARADD, Scratch};

const SYSTEM: &str = "--base 2 --alphabet -1..1";

fn cells(line: &str) -> Vec<&str> {
    line.split(';').map(str::trim).collect()
}

/// The weight function of base 2, which is also left in `b.json`.
fn binary_table(scratch: &Scratch) -> String {
    scratch.solve("b", BINARY);
    scratch.paradd("export b.json --format csv").ok()
}

#[test]
fn exported_tables_verify_again() {
    let scratch = Scratch::new();
    for (name, flags) in ADDERS
        .into_iter()
        .filter(|(name, flags)| *name != "blocks" && flags.contains("--phase1"))
    {
        scratch.solve(name, flags);
        scratch
            .paradd(&format!("export {name}.json --format csv --out {name}.csv"))
            .ok();
        scratch
            .paradd(&format!("verify {name}.csv {flags}"))
            .fails(0, "ok: adder");
    }
    let table = scratch.read("eisenstein.csv");
    assert!(table.starts_with("w_j; w_j-1; w_j-2; weight coefficient\n"));
    assert_eq!(table.lines().count(), 1 + 6085);
}

#[test]
fn an_altered_row_is_named() {
    let scratch = Scratch::new();
    let table = binary_table(&scratch);
    for (index, row) in table.lines().enumerate().skip(1) {
        let (window, carry) = row.rsplit_once(' ').unwrap();
        let mut lines: Vec<_> = table.lines().map(String::from).collect();
        lines[index] = format!("{window} {}", carry.parse::<i64>().unwrap() + 2);
        scratch.write("t.csv", lines.join("\n"));
        scratch
            .paradd(&format!("verify t.csv {SYSTEM}"))
            .fails(1, &format!("on line {} fails", index + 1));
    }
}

#[test]
fn gaps_overlaps_and_carrying_zeros_are_refused() {
    let scratch = Scratch::new();
    let table = binary_table(&scratch);
    // With every carry 1 and no digit but 0 to convert, each step alone is legal.
    let zeros_carry = (
        "w_j; weight coefficient\n0; 1\n".to_string(),
        " --input 0",
        1,
        "zeros must get the carry 0",
    );
    for (text, flags, status, cause) in [
        (
            table.replace(" 1; 2; 1\n", ""),
            "",
            1,
            "missing for the window (1, 2)",
        ),
        (
            table.replace(" 2; ; 1\n", ""),
            "",
            1,
            "missing for the window (2)",
        ),
        (
            format!("{table} 1; ; 1\n"),
            "",
            1,
            "line 15: the row q(1) = 1 overlaps",
        ),
        (
            format!("{table} 2; 0; 1\n"),
            "",
            1,
            "line 15: the row q(2, 0) = 1 overlaps",
        ),
        (
            format!("{table} 3; ; 1\n"),
            "",
            1,
            "3 is not an input digit",
        ),
        zeros_carry,
        (
            format!("{table} ; 1; 1\n"),
            "",
            2,
            "line 15: column 1 is blank",
        ),
        (
            format!("{table} 1; 1\n"),
            "",
            2,
            "line 15: the row ends in column 2",
        ),
        (table.replace("weight", ""), "", 2, "header"),
    ] {
        scratch.write("t.csv", text);
        scratch
            .paradd(&format!("verify t.csv {SYSTEM}{flags}"))
            .fails(status, cause);
    }
    scratch.paradd("verify t.csv").fails(2, "--system");
}

#[test]
fn a_table_survives_a_spreadsheet_and_finds_its_system_in_a_list() {
    let scratch = Scratch::new();
    let saved = format!(
        "\u{feff}My table\n\n{},,,\n",
        binary_table(&scratch).replace(';', ",").to_uppercase()
    );
    let saved = saved.replace('\n', ",\r\n");
    scratch.write(
        "t.csv",
        saved
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    let line = |name, base| {
        format!("{{\"name\": \"{name}\", \"base\": \"{base}\", \"alphabet\": \"-1..1\"}}\n")
    };
    scratch.write("one.jsonl", line("two", 2));
    scratch.write("both.jsonl", line("minus", -2) + &line("two", 2));
    scratch
        .paradd("verify t.csv --system one.jsonl")
        .fails(0, "memory 2, 13 rows");
    scratch
        .paradd("verify t.csv --system both.jsonl")
        .fails(2, "--name");
    scratch
        .paradd("verify t.csv --system both.jsonl --name two")
        .ok();
    scratch
        .paradd("verify t.csv --system both.jsonl --name minus")
        .fails(1, "fails");
}

#[test]
fn the_local_conversion_follows_from_the_weight_function() {
    let scratch = Scratch::new();
    let weights = binary_table(&scratch);
    let number = |cell: &str| cell.parse::<i64>().unwrap();
    let weights: HashMap<_, _> = weights
        .lines()
        .skip(1)
        .map(cells)
        .map(|c| ((c[0], c[1]), number(c[2])))
        .collect();
    let table = scratch.paradd("export b.json --format conversion-csv").ok();
    assert!(table.starts_with("w_j; w_j-1; w_j-2; output digit\n"));
    let rows: HashMap<_, _> = table
        .lines()
        .skip(1)
        .map(cells)
        .map(|c| ((c[0], c[1], c[2]), number(c[3])))
        .collect();
    assert_eq!((rows.len(), table.lines().count()), (125, 126));
    let carry = |first, second| {
        *weights
            .get(&(first, ""))
            .or(weights.get(&(first, second)))
            .unwrap()
    };
    for ((w0, w1, w2), written) in rows {
        assert_eq!(written, number(w0) + carry(w1, w2) - 2 * carry(w0, w1));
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
    let command =
        format!("set -o pipefail; '{PARADD}' export f.json --format csv --force | head -n 3");
    let streamed = scratch.program("bash", &["-c", &command]);
    assert_eq!(
        (streamed.err.clone(), streamed.ok().lines().count()),
        (String::new(), 3)
    );
    scratch.solve("b", BINARY);
    scratch
        .paradd("export b.json --format csv --max-rows 12")
        .fails(2, "has 13 rows");
    scratch
        .paradd("export b.json --format csv --max-rows 13")
        .ok();
}
