//! Tables as spreadsheets and their users really save them.

use super::samples::{row_with_cell, workbook_of};
use crate::support::{Finished, Scratch, assert_says};

fn solve(name: &str, bytes: impl AsRef<[u8]>) -> Finished {
    let scratch = Scratch::new();
    scratch.write(name, bytes.as_ref());
    scratch.paradd(&format!("solve {name} --json"))
}

/// A sheet with the columns `base`, `alphabet` and `block`, these cells, and then these rows of
/// XML.
fn sheet(cells: &[(&str, &str)], more_rows: &str) -> String {
    let header = [("A1", "base"), ("B1", "alphabet"), ("C1", "block")];
    let rows: String = header.iter().chain(cells).map(row_with_cell).collect();
    format!("<sheetData>{rows}{more_rows}</sheetData>")
}

fn solve_sheet(xml: &str) -> Finished {
    solve("a.xlsx", workbook_of(&[("visible", xml)]))
}

#[test]
fn a_merged_cell_counts_for_each_of_its_rows_and_for_one_key() {
    let cells = [("A2", "2"), ("B2", "-1..1"), ("C2", "2"), ("B3", "0..2")];
    let merged = |ranges: &[&str]| {
        let entry = |range| format!(r#"<mergeCell ref="{range}"/>"#);
        let entries: String = ranges.iter().map(entry).collect();
        solve_sheet(&format!(
            "{}<mergeCells>{entries}</mergeCells>",
            sheet(&cells, "")
        ))
    };
    let down = merged(&["A2:A3", "C2:C3"]);
    assert_eq!(down.column("base"), ["2", "2"]);
    assert_eq!(down.column("block"), ["2", "2"]);
    let across = merged(&["A2:A3", "B3:C3"]);
    assert_says(
        &across.column("reason")[1],
        "row 3: block: this cell is merged",
    );
}

#[test]
fn a_formula_with_no_saved_value_is_refused() {
    let formula = r#"<row><c r="C2"><f>1+1</f></c></row>"#;
    let run = solve_sheet(&sheet(&[("A2", "2"), ("B2", "0..2")], formula));
    assert_says(
        &run.column("reason")[0],
        "row 2: block: this cell is a formula with no saved",
    );
}

#[test]
fn a_raised_figure_is_an_exponent() {
    let raised = r#"<r><rPr><vertAlign val="superscript"/></rPr><t>2</t></r>"#;
    let base =
        format!(r#"<row><c r="A2" t="inlineStr"><is><r><t>2</t></r>{raised}</is></c></row>"#);
    assert_eq!(
        solve_sheet(&sheet(&[("B2", "-2..2")], &base)).column("base"),
        ["4"]
    );
}

#[test]
fn a_hidden_sheet_is_not_read() {
    let in_base = |base| sheet(&[("A2", base), ("B2", "-2..2")], "");
    let run = solve(
        "a.xlsx",
        workbook_of(&[("hidden", &in_base("2")), ("visible", &in_base("3"))]),
    );
    assert_eq!(run.column("base"), ["3"]);
    assert_says(&run.err, "reading the sheet `s2` only");
}

#[test]
fn a_commented_row_is_not_run() {
    let run = solve("a.csv", "name,base,alphabet\n#old,3,0..3\n\"#1\",2,0..2\n");
    assert_eq!(run.column("name"), ["#1"]);
    assert_says(&run.err, "the rows that start with `#`: 1 from line 2 on");
}

#[test]
fn an_unknown_column_is_ignored_with_a_warning() {
    let run = solve("a.csv", "base,alphabet,done?\n2,0..2,x\n2,0,1\n");
    assert_eq!(run.column("outcome"), ["solved", "rejected"]);
    assert_says(&run.column("reason")[1], "runs on into the next column");
    assert_says(&run.err, "ignoring the columns `done?`");
}

#[test]
fn a_missing_value_leaves_its_key_out() {
    let run = solve(
        "a.csv",
        "name,base,alphabet,input,block\nNA,2,0..2,NA,NaN\n",
    );
    assert_eq!(run.column("outcome"), ["solved"]);
    assert_eq!(run.column("name"), ["NA"]);
    let run = solve(
        "a.jsonl",
        r#"{"name": "NaN", "base": 2, "alphabet": "0..2", "block": NaN}"#,
    );
    assert_eq!(run.column("outcome"), ["solved"]);
    assert_eq!(run.column("name"), ["NaN"]);
}

#[test]
fn a_code_page_is_read_with_its_word_for_false() {
    for (name, word, read, page) in [
        (
            &b"Legersk\xFD \xE8"[..],
            &b"NEPRAVDA"[..],
            "Legerský č",
            "windows-1250",
        ),
        (b"caf\xE9", b"FAUX", "café", "windows-1252"),
        (b"\xE4\xE2\xE0", b"\xCB\xCE\xC6\xDC", "два", "windows-1251"),
    ] {
        let header = b"name;base;alphabet;least_memory\r\n";
        let run = solve("a.csv", [&header[..], name, b";2;0, \xB11;", word].concat());
        assert_eq!(run.column("name"), [read]);
        assert_eq!(run.column("alphabet"), ["-1..1"]);
        assert_says(&run.err, page);
    }
}

#[test]
fn the_authors_layout_is_read_with_their_numbers_for_methods() {
    let header = "Name,Alphabet,Input alphabet,Ring generator,Minimal polynomial of generator omega,\
                  Base,Base,Phase 1,Phase1_Method_No.,Phase2_Method_No.,Time\n";
    let row = |(first, second)| {
        format!("a,\"[0, 1, -1]\",NA,1,t - 1,2*omega = 2,2.0,OK,{first},{second},3\n")
    };
    let rows = [(14, 9), (12, 15), (16, 22), (13, 23), (15, 14), (13, 21)].map(row);
    let run = solve("a.csv", header.to_owned() + &rows.concat());
    assert_eq!(
        run.column("method")[..5],
        ["1a+2a", "1b+2b", "1c+2c", "1d+2d", "1e+2e"]
    );
    assert_says(
        &run.column("reason")[5],
        "line 7: phase2: the authors' method 21 is an experiment",
    );
}
