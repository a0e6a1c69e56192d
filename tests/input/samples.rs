//! Inputs that several tests share.

use std::io::{Cursor, Write};

use paradd::Description;

use crate::support::project_file;

/// A file of `configs/`.
pub fn config(name: &str) -> String {
    std::fs::read_to_string(project_file("configs").join(name)).unwrap()
}

/// A line of `spellings.txt`.
pub struct Spelling {
    pub system: Description,
    /// The ring, base and alphabet as they are read, or a part of the message.
    pub expected: Result<&'static str, &'static str>,
}

pub fn spellings() -> impl Iterator<Item = Spelling> {
    let lines = include_str!("spellings.txt").lines();
    let cases = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    cases.map(spelling)
}

fn spelling(line: &'static str) -> Spelling {
    let (typed, expected) = match (line.split_once(" => "), line.split_once(" ! ")) {
        (Some((typed, read)), _) => (typed, Ok(read)),
        (None, Some((typed, cause))) => (typed, Err(cause)),
        (None, None) => panic!("nothing is expected of {line}"),
    };
    let parts: Vec<&str> = typed.split('|').map(str::trim).collect();
    let [ring, base, alphabet] = parts[..] else {
        panic!("not three parts in {line}")
    };
    let (ring, root) = ring.split_once('@').unwrap_or((ring, ""));
    let unless_empty = |text: &str| (!text.is_empty()).then(|| text.to_string());
    let mut system = Description::new(base, alphabet);
    system.ring = unless_empty(ring);
    system.root = unless_empty(root);
    Spelling { system, expected }
}

pub const SAGE: &str = "\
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

const TOML: &str = "\
base = 10
[[system]]
name = 'ten'
Alphabet = '-6..6'

[[system]]
name = 'penney'
base = 'i-1'
alphabet = [0, '±1', '±i']
";

const CSV: &str = "\
name, base, alphabet,block
ten,10,'-6..6,1.0
penney, i-1, \"0, ±1, ±i\",
";

const TSV: &str = "sep=\t\nname\tbase\talphabet\nten\t10\t-6..6\npenney\ti-1\t0, ±1, ±i";

const AUTHORS_CSV: &str = "\
My systems

Name;Alphabet;Input alphabet;Ring generator;Minimal polynomial of generator omega;Base;Phase 2 time
ten;[-6..6];A+A;1;t - 1;10;3
;;;;;;
penney;[0, 1, -1, omega, -omega];A+A;I;t^2 + 1;omega - 1;4
";

const CELLS: [(&str, &str); 10] = [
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

/// Files by their names. Each holds base 10 on −6..6 and base i−1 on {0, ±1, ±i}.
pub fn lists() -> Vec<(&'static str, Vec<u8>)> {
    let ten = r#"{"name": "ten", "base": 10, "alphabet": "-6..6"}"#;
    let penney = r#"{"Name": "penney", "BASE": "i-1", "alphabet": [0, "±1", "±i"], "input": null}"#;
    let json_lines = format!("# two systems\n{ten}\n\n{penney}\n");
    vec![
        ("list.jsonl", json_lines.into()),
        ("list.json", format!("[\n{ten},\n{penney}\n]").into()),
        ("list.toml", TOML.into()),
        ("list.csv", CSV.into()),
        ("list.tsv", TSV.into()),
        ("authors.csv", AUTHORS_CSV.into()),
        ("list.xlsx", workbook(&CELLS)),
    ]
}

/// A zip archive of these names and texts.
pub fn archive(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    for (name, text) in members {
        archive.start_file(*name, options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with these cells, each given by its address.
pub fn workbook(cells: &[(&str, &str)]) -> Vec<u8> {
    let rows: String = cells.iter().map(row_with_cell).collect();
    workbook_of(&[("visible", &format!("<sheetData>{rows}</sheetData>"))])
}

/// A workbook whose sheets have these states and this XML inside.
pub fn workbook_of(sheets: &[(&str, &str)]) -> Vec<u8> {
    let (mut entries, mut to_sheets) = (String::new(), String::new());
    let mut members = Vec::new();
    for (id, (state, xml)) in (1..).zip(sheets) {
        let file = format!("worksheets/sheet{id}.xml");
        entries += &format!(r#"<sheet name="s{id}" state="{state}" sheetId="{id}" r:id="r{id}"/>"#);
        to_sheets += &relationship(id, "worksheet", &file);
        members.push((
            format!("xl/{file}"),
            format!("<worksheet>{xml}</worksheet>"),
        ));
    }
    let listed = |entries: &str| format!("<Relationships>{entries}</Relationships>");
    let to_book = relationship(1, "officeDocument", "xl/workbook.xml");
    let book = format!("<workbook><sheets>{entries}</sheets></workbook>");
    members.push(("_rels/.rels".into(), listed(&to_book)));
    members.push(("xl/workbook.xml".into(), book));
    members.push(("xl/_rels/workbook.xml.rels".into(), listed(&to_sheets)));
    let members = members.iter().map(|(name, xml)| (&name[..], &xml[..]));
    archive(&Vec::from_iter(members))
}

/// The cell is a number, an error such as `#NAME?`, or else text.
pub fn row_with_cell((address, text): &(&str, &str)) -> String {
    if text.parse::<f64>().is_ok() {
        let row = &address[1..];
        format!(r#"<row r="{row}"><c r="{address}"><v>{text}</v></c></row>"#)
    } else if text.starts_with('#') {
        format!(r#"<row><c r="{address}" t="e"><v>{text}</v></c></row>"#)
    } else {
        format!(r#"<row><c r="{address}" t="inlineStr"><is><t>{text}</t></is></c></row>"#)
    }
}

fn relationship(id: u32, kind: &str, target: &str) -> String {
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    format!(r#"<Relationship Id="r{id}" Type="{schema}/{kind}" Target="{target}"/>"#)
}
