//! Each kind of file, however it was saved.

use super::samples::{SAGE, archive, lists, workbook};
use crate::support::Scratch;

/// The bytes, and for a text also the forms in which Windows programs save it.
fn encodings(bytes: Vec<u8>) -> Vec<Vec<u8>> {
    let Ok(text) = std::str::from_utf8(&bytes) else {
        return vec![bytes];
    };
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let wide = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    vec![bytes, windows.into(), wide]
}

#[test]
fn every_list_reads_alike_in_every_encoding_and_under_any_name() {
    let scratch = Scratch::new();
    for (name, bytes) in lists() {
        for bytes in encodings(bytes) {
            for file in [name, "systems.txt"] {
                scratch.write(file, &bytes);
                let run = scratch.paradd(&format!("check {file} --json"));
                assert_eq!(run.column("name"), ["ten", "penney"], "{name}");
                assert_eq!(run.column("base"), ["10", "omega - 1"], "{name}");
                let alphabets = ["-6..6", "0, 1, -1, omega, -omega"];
                assert_eq!(run.column("alphabet"), alphabets, "{name}");
            }
        }
    }
}

#[test]
fn a_sage_file_runs_each_pair_and_none_of_its_code() {
    let scratch = Scratch::new();
    scratch.write("knuth.sage", SAGE);
    let run = scratch.paradd("solve knuth.sage --json");
    assert_eq!(run.column("name"), ["knuth-1b-2b", "knuth-1d-2b"]);
    assert_eq!(run.column("norm"), ["sage"; 2]);
    assert_eq!(run.column("carries"), ["9"; 2]);
    assert_eq!(run.column("root")[0], "0.000000-2.000000i");
    let overridden = scratch.paradd("solve knuth.sage --json --phase1 1a");
    assert_eq!(overridden.column("method"), ["1a+2b"]);
    assert!(!scratch.path("ran").exists());

    for (code, cause) in [
        ("base = '2' + 'i'", "line 13: "),
        ("for k in [2, 3]:\n    kblock = k\n", "never run"),
    ] {
        scratch.write("code.sage", format!("{SAGE}{code}"));
        scratch.paradd("solve code.sage").refused(cause);
    }
}

#[test]
fn a_sage_file_may_leave_the_alphabet_to_us() {
    let scratch = Scratch::new();
    for (word, size) in [("", 5), ("oneMore", 6), ("integer", 5)] {
        scratch.write("a.sage", format!("{SAGE}alphabet = '{word}'"));
        let line = &scratch.paradd("check a.sage --json").lines()[0];
        assert_eq!(line["alphabet_size"], size);
        assert!(line["note"].as_str().unwrap().contains("generated"));
        assert_eq!(line["mod_base"]["met"], 4);
        assert_eq!(line["mod_base_minus_one"]["met"], 5);
    }
}

#[test]
fn a_file_that_cannot_be_read_is_refused_with_the_cause() {
    let scratch = Scratch::new();
    let refused = |name: &str, bytes: &[u8], cause: &str| {
        scratch.write(name, bytes);
        scratch.paradd(&format!("solve {name}")).refused(cause);
    };
    let damaged = b"base,alphabet\n2,\"0,\xC2\xB11,\xB12\"\n";
    refused("a.csv", damaged, "line 2: the byte 0xB1 is not UTF-8");
    let misspelt = b"base,alfabet\n2,0..2\n";
    refused("a.csv", misspelt, "did you mean `alphabet`?");
    let open_quote = b"base,alphabet\n\n2,\"0,1\n3,0..3\n";
    refused(
        "a.csv",
        open_quote,
        "line 3: a double quote is never closed",
    );
    let two_bases = b"base,alphabet,Base\n2,0..2,3\n";
    refused("a.csv", two_bases, "two columns give `base`");
    refused("a.csv", b"2,0..2\n", "found no header");
    refused("a.csv", b"base,alphabet\n", "holds no systems");
    let unquoted = b"base = 2\nalphabet = -2..2\n";
    refused("a.toml", unquoted, "put expressions in quotes");
    let misspelt = b"base = 2\nalphabet = '0..2'\nblok = 2\n";
    refused("a.toml", misspelt, "did you mean `block`?");
    refused("a.jsonl", b"base = 2\n", "no line is a JSON object");
    refused("a.jsonl", b" \n", "empty");
    refused("a.xlsx", b"PK\x03\x04 cut", "not a readable xlsx");
    scratch.paradd("solve absent.toml").refused("absent.toml");
}

#[test]
fn a_row_that_cannot_be_read_is_rejected_with_its_place() {
    let scratch = Scratch::new();
    scratch.write("a.csv", "base,alphabet\n\n2,0,1,2\n2,0..2\n");
    let run = scratch.paradd("solve a.csv --json --phase1 1d");
    assert_eq!(run.column("outcome"), ["rejected", "solved"]);
    assert!(run.column("reason")[0].starts_with("line 3: the row has more cells"));

    let header = [("A1", "base"), ("B1", "alphabet")];
    let row = [("A2", "#NAME?"), ("B2", "0..2")];
    scratch.write("a.xlsx", workbook(&[header, row].concat()));
    let run = scratch.paradd("solve a.xlsx --json");
    assert!(run.column("reason")[0].starts_with("row 2: base: "));
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused() {
    let scratch = Scratch::new();
    let spaces = " ".repeat(129 << 20);
    scratch.write("huge.xlsx", archive(&[("xl/sharedStrings.xml", &spaces)]));
    scratch.paradd("solve huge.xlsx").refused("limit of 128 MB");
}

#[test]
fn a_long_list_is_streamed_whole() {
    let scratch = Scratch::new();
    let system = r#"{"base": 2, "alphabet": "0..2"}"#;
    let line = format!("{system}{}\r\n", " ".repeat(10_000));
    scratch.write("long.jsonl", line.repeat(1000) + "{");
    let names = scratch.paradd("check long.jsonl --json").column("name");
    assert_eq!(names.len(), 1001);
    assert_eq!(names[1000], "line-1001");
}
