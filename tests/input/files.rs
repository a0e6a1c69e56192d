//! Each kind of file, however it was saved.

use std::io::{Cursor, Write};

use crate::support::Scratch;

const SAGE: &str = "\
# Knuth's base
name = 'knuth'; minPol = ' x^2 + 4 '
omegaCC = 0.1 - 2*I   # a rough root
alphabet = \"[-2, -1, 0, 1, 2]\"
inputAlphabet = ''
base = 'omega'
methods_phase1 = ['1b',
                  '1d']  # it's two
methods_phase2 = ['2b']
saveLog = True
open('ran', 'w').write('base = 3')
load('ewm.sage')
";

fn archive(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with these cells, each given by its address.
fn workbook(cells: &[(&str, &str)]) -> Vec<u8> {
    let cell = |(address, text): &(&str, &str)| match text.parse::<f64>() {
        Ok(_) => format!(
            r#"<row r="{}"><c r="{address}"><v>{text}</v></c></row>"#,
            &address[1..]
        ),
        Err(_) if text.starts_with('#') => {
            format!(r#"<row><c r="{address}" t="e"><v>{text}</v></c></row>"#)
        }
        Err(_) => {
            format!(r#"<row><c r="{address}" t="inlineStr"><is><t>{text}</t></is></c></row>"#)
        }
    };
    let relations = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            r#"<Relationships><Relationship Id="r1" Type="{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let sheet = format!(
        "<worksheet><sheetData>{}</sheetData></worksheet>",
        cells.iter().map(cell).collect::<String>()
    );
    archive(&[
        (
            "_rels/.rels",
            &relations("officeDocument", "xl/workbook.xml"),
        ),
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="inputs" sheetId="1" r:id="r1"/></sheets></workbook>"#,
        ),
        (
            "xl/_rels/workbook.xml.rels",
            &relations("worksheet", "worksheets/sheet1.xml"),
        ),
        ("xl/worksheets/sheet1.xml", &sheet),
    ])
}

/// Each holds base 10 on −6..6 and base i−1 on {0, ±1, ±i}, but for the `.sage` file, which comes last.
pub fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let authors = "My systems\n\nName;Alphabet;Input alphabet;Ring generator;Minimal polynomial of generator omega;Base;Phase 2 time\n\
                   ten;[-6..6];A+A;1;t - 1;10;3\n;;;;;;\npenney;[0, 1, -1, omega, -omega];A+A;I;t^2 + 1;omega - 1;4\n";
    let cells = [
        ("A1", "Systems"),
        ("B3", "NAME"),
        ("C3", "Base"),
        ("D3", "alphabet"),
        ("B4", "ten"),
        ("C4", "10"),
        ("D4", "-6..6"),
        ("B1000000", "penney"),
        ("C1000000", "i-1"),
        ("D1000000", "0, ±1, ±i"),
    ];
    let (ten, penney) = (
        r#""name": "ten", "base": 10, "alphabet": "-6..6""#,
        r#""Name": "penney", "BASE": "i-1""#,
    );
    let penney = format!(r#"{penney}, "alphabet": [0, "±1", "±i"], "input": null"#);
    let toml = "base = 10\n[[system]]\nname = 'ten'\nAlphabet = '-6..6'\n\n[[system]]\nname = 'penney'\nbase = 'i-1'\nalphabet = [0, '±1', '±i']\n";
    vec![
        (
            "list.jsonl",
            format!("# two systems\n{{{ten}}}\n\n{{{penney}}}\n").into(),
        ),
        (
            "list.json",
            format!("[\n{{{ten}}},\n{{{penney}}}\n]").into(),
        ),
        ("list.toml", toml.into()),
        (
            "list.csv",
            "name, base, alphabet,block\nten,10,'-6..6,1.0\npenney, i-1, \"0, ±1, ±i\",\n".into(),
        ),
        (
            "list.tsv",
            "sep=\t\nname\tbase\talphabet\nten\t10\t-6..6\npenney\ti-1\t0, ±1, ±i".into(),
        ),
        ("authors.csv", authors.into()),
        ("list.xlsx", workbook(&cells)),
        ("knuth.sage", SAGE.into()),
    ]
}

#[test]
fn every_list_reads_alike_in_every_encoding_and_under_any_name() {
    let scratch = Scratch::new();
    for (name, bytes) in samples()
        .into_iter()
        .filter(|(name, _)| *name != "knuth.sage")
    {
        let windows = String::from_utf8(bytes.clone())
            .map(|text| format!("\u{feff}{}", text.replace('\n', "\r\n")));
        let wide = windows
            .clone()
            .map(|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        for bytes in [Ok(bytes), windows.map(Vec::from), wide]
            .into_iter()
            .flatten()
        {
            for file in [name, "systems.txt"] {
                let run = scratch
                    .write(file, &bytes)
                    .paradd(&format!("check {file} --json"));
                assert_eq!(run.column("name"), ["ten", "penney"], "{name}");
                assert_eq!(run.column("base"), ["10", "omega - 1"], "{name}");
                assert_eq!(
                    run.column("alphabet"),
                    ["-6..6", "0, 1, -1, omega, -omega"],
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn a_sage_file_runs_each_pair_and_none_of_its_code() {
    let scratch = Scratch::new();
    let run = scratch
        .write("knuth.sage", SAGE)
        .paradd("solve knuth.sage --json");
    assert_eq!(run.column("name"), ["knuth-1b-2b", "knuth-1d-2b"]);
    assert_eq!(
        [run.column("norm"), run.column("carries")],
        [["sage"; 2], ["9"; 2]]
    );
    assert_eq!(run.column("root")[0], "0.000000-2.000000i");
    assert_eq!(
        scratch
            .paradd("solve knuth.sage --json --phase1 1a")
            .column("method"),
        ["1a+2b"]
    );
    assert!(!scratch.path("ran").exists());
    scratch
        .write("code.sage", format!("{SAGE}base = '2' + 'i'"))
        .paradd("solve code.sage")
        .refused("line 13: ");
    scratch
        .write(
            "loop.sage",
            SAGE.to_string() + "for k in [2, 3]:\n    kblock = k\n",
        )
        .paradd("solve loop.sage")
        .refused("never run");
}

#[test]
fn a_sage_file_may_leave_the_alphabet_to_us() {
    for (word, size) in [("", "5"), ("oneMore", "6"), ("integer", "5")] {
        let run = Scratch::new()
            .write("a.sage", SAGE.to_string() + &format!("alphabet = '{word}'"))
            .paradd("check a.sage --json");
        let line = &run.lines()[0];
        assert_eq!(line["alphabet_size"].to_string(), size);
        assert!(line["note"].as_str().unwrap().contains("generated"));
        assert_eq!(
            [&line["mod_base"]["met"], &line["mod_base_minus_one"]["met"]],
            [4, 5]
        );
    }
}

#[test]
fn a_file_that_cannot_be_read_is_refused_with_the_cause() {
    let files: [(&str, &[u8], &str); 11] = [
        (
            "a.csv",
            b"base,alphabet\n2,\"0,\xB11\"\n",
            "line 2: the byte 0xB1 is not UTF-8",
        ),
        (
            "a.csv",
            b"base,alfabet\n2,0..2\n",
            "did you mean `alphabet`?",
        ),
        (
            "a.csv",
            b"base,alphabet\n\n2,\"0,1\n3,0..3\n",
            "line 3: a double quote is never closed",
        ),
        (
            "a.csv",
            b"base,alphabet,Base\n2,0..2,3\n",
            "two columns give `base`",
        ),
        ("a.csv", b"2,0..2\n", "found no header"),
        ("a.csv", b"base,alphabet\n", "holds no systems"),
        (
            "a.toml",
            b"base = 2\nalphabet = -2..2\n",
            "put expressions in quotes",
        ),
        (
            "a.toml",
            b"base = 2\nalphabet = '0..2'\nblok = 2\n",
            "did you mean `block`?",
        ),
        ("a.jsonl", b"base = 2\n", "no line is a JSON object"),
        ("a.jsonl", b" \n", "empty"),
        ("a.xlsx", b"PK\x03\x04 cut", "not a readable xlsx"),
    ];
    let scratch = Scratch::new();
    files.into_iter().for_each(|(name, bytes, cause)| {
        scratch
            .write(name, bytes)
            .paradd(&format!("solve {name}"))
            .refused(cause)
    });
    scratch.paradd("solve absent.toml").refused("absent.toml");
}

#[test]
fn a_row_that_cannot_be_read_is_rejected_with_its_place() {
    let scratch = Scratch::new();
    let run = scratch
        .write("a.csv", "base,alphabet\n\n2,0,1,2\n2,0..2\n")
        .paradd("solve a.csv --json --phase1 1d");
    assert_eq!(run.column("outcome"), ["rejected", "solved"]);
    assert!(run.column("reason")[0].starts_with("line 3: the row has more cells"));
    let book = workbook(&[
        ("A1", "base"),
        ("B1", "alphabet"),
        ("A2", "#NAME?"),
        ("B2", "0..2"),
    ]);
    assert!(
        scratch
            .write("a.xlsx", book)
            .paradd("solve a.xlsx --json")
            .column("reason")[0]
            .starts_with("row 2: base: ")
    );
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused() {
    let bomb = archive(&[("xl/sharedStrings.xml", &" ".repeat(129 << 20))]);
    Scratch::new()
        .write("bomb.xlsx", bomb)
        .paradd("solve bomb.xlsx")
        .refused("limit of 128 MB");
}

#[test]
fn a_long_list_is_streamed_whole() {
    let line = format!(
        "{{\"base\": 2, \"alphabet\": \"0..2\"}}{}\r\n",
        " ".repeat(10_000)
    );
    let run = Scratch::new()
        .write("long.jsonl", line.repeat(1000) + "{")
        .paradd("check long.jsonl --json");
    assert_eq!(
        (run.lines().len(), run.column("name")[1000].as_str()),
        (1001, "line-1001")
    );
}
