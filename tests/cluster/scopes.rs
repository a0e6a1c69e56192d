//! How results show their anticipation, their locality and the scope of `impossible`.

use serde_json::Value;

use super::known_answers::{
    GOLDEN_RATIO, asking, binary, binary_barrier, golden_adder, golden_barrier, impossible,
    start_sweep, sweep_with_answers, three_halves_adder, undecided,
};
use crate::support::{Scratch, answers, assert_says, column};

/// A store `s` with every scope, and with bases of every kind.
fn mixed_store() -> Scratch {
    let scratch = Scratch::new();
    let (systems, answers): (Vec<Value>, Vec<_>) = [
        (binary(), impossible(&binary_barrier())),
        (
            asking("golden-2", GOLDEN_RATIO, "0..1", 1),
            impossible(&golden_barrier()),
        ),
        (
            asking("golden-3", GOLDEN_RATIO, "-1..1", "any"),
            golden_adder(),
        ),
        (asking("halves", "3/2", "-2..2", 0), three_halves_adder()),
        (
            asking("complex", "(1+3i)/2", "0, 1, i/2", "any"),
            undecided(),
        ),
    ]
    .into_iter()
    .unzip();
    sweep_with_answers(&scratch, &systems, &answers);
    let one_sided = [
        asking("three", "3", "0..2", 0),
        asking("four", "4", "0..3", 1),
    ];
    scratch.write_list("one-sided.jsonl", &one_sided);
    scratch.run("sweep one-sided.jsonl --store s --workers 1");
    scratch
}

#[track_caller]
fn row<'a>(table: &'a str, start: &str) -> &'a str {
    let found = table.lines().find(|line| line.starts_with(start));
    found.unwrap_or_else(|| panic!("no row starts with {start} in\n{table}"))
}

#[test]
fn solve_says_the_scope_first_and_how_to_ask_the_wider_question() {
    let scratch = Scratch::new();
    for (anticipation, scope) in [
        (0, "without anticipation"),
        (2, "with anticipation up to 2"),
    ] {
        let flags = format!("--base 2 --alphabet 0..1 --anticipation {anticipation}");
        let summary = scratch.paradd(&format!("solve {flags} --name b"));
        let summary = summary.fails(1, "--anticipation any").out;
        assert!(
            summary.starts_with(&format!("b: impossible {scope} (")),
            "{summary}"
        );

        let systems = ["a", "b"].map(|name| asking(name, "2", "0..1", anticipation));
        scratch.write_list("list.jsonl", &systems);
        let table = scratch.paradd("solve list.jsonl");
        assert_says(row(&table.out, "b "), scope);
        assert_says(&table.err, "--anticipation any");
    }
    let summary = scratch.run("solve --base 10 --alphabet -6..6");
    assert!(row(&summary, "  locality ").ends_with(" 2"), "{summary}");
    assert!(
        row(&summary, "  anticipation ").ends_with(" 0"),
        "{summary}"
    );
}

#[test]
fn results_carry_what_their_certificates_prove() {
    let scratch = mixed_store();
    let results = scratch.query("s");
    for (key, expected) in [
        ("anticipation", "any 1 any 0 any 0 1"),
        ("anticipation_ruled_out", "any any null null null 0 1"),
        ("anticipation_used", "null null 7 0 null null null"),
        ("locality", "null null 15 5 null null null"),
    ] {
        assert_eq!(column(&results, key).join(" "), expected, "{key}");
    }

    let export = scratch.run("store export --store s");
    let overstated = export
        .replace(
            r#""anticipation_ruled_out":0"#,
            r#""anticipation_ruled_out":"any""#,
        )
        .replace(r#""locality":15"#, r#""locality":2"#);
    assert_eq!(overstated.len(), export.len() + 3);
    scratch.write("overstated.jsonl", overstated);
    scratch.run("store merge --store merged overstated.jsonl");
    assert_eq!(scratch.query("merged"), results);
}

#[test]
fn tables_and_counts_say_the_scope() {
    let scratch = mixed_store();
    let table = scratch.paradd("query --store s");
    assert_says(&table.err, "--anticipation any");
    let latex = scratch.run("query --store s --format latex");
    for (name, in_table, in_latex) in [
        (
            "golden-2",
            "for every anticipation",
            "impossible for every anticipation",
        ),
        (
            "three",
            "without anticipation",
            "impossible without anticipation",
        ),
        (
            "four",
            "with anticipation up to 1",
            "impossible with anticipation up to 1",
        ),
        ("golden-3", "any  uses anticipation 7", "$t = 7$"),
        ("halves", "0  4 passes", "4 passes; 5-local in all"),
        ("complex", "any", "undecided; any $t$"),
    ] {
        assert_says(row(&table.out, name), in_table);
        assert_says(row(&latex, &format!(r"\raggedright {name}")), in_latex);
    }
    assert_eq!(scratch.paradd("query --store s --name binary").err, "");

    let best = scratch.run("query --store s --best");
    assert_says(row(&best, "x²-x-1 "), "meets the bound");
    assert_says(row(&best, "2x-3 "), "meets the bound");
    assert_says(row(&best, "x-2 "), "for every anticipation");
    let counts = "Impossible: 2 for every anticipation, 2 only for the anticipation asked";
    assert_says(&scratch.run("status --store s"), counts);
    assert_eq!(scratch.status("--store s")["barriers"], 2);
}

#[test]
fn queries_filter_by_anticipation_and_by_every_kind_of_base() {
    let scratch = mixed_store();
    let mut sweep = start_sweep(&scratch, &[asking("waits", "7", "0..1", 0)], "");
    let address = sweep.address();
    for (filters, expected) in [
        ("--anticipation any", "binary golden-3 complex"),
        ("--anticipation 0,1", "golden-2 halves three four"),
        ("--anticipation 1 --best", "golden-2 four"),
        ("--anticipation 2", ""),
        ("--base x^2-x-1", "golden-2 golden-3"),
        ("--base 3/2", "halves"),
        ("--base (1-3i)/2", "complex"),
        ("--outcome solved --minimal", "golden-3 halves"),
    ] {
        let local = scratch.query(&format!("s {filters}"));
        assert_eq!(column(&local, "name").join(" "), expected, "{filters}");
        let remote = scratch.run(&format!(
            "query --connect {address} --format jsonl {filters}"
        ));
        assert_eq!(answers(&remote), local, "{filters}");
    }
    let misspelled = scratch.paradd("query --store s --anticipation all");
    misspelled.refused("any");
}

#[test]
fn stored_results_read_back_as_the_same_jobs() {
    let scratch = mixed_store();
    for format in ["csv", "jsonl"] {
        let file = format!("back.{format}");
        scratch.write(
            &file,
            scratch.run(&format!("query --store s --format {format}")),
        );
        scratch.sweep_runs(0, &format!("{file} --store s --workers 0"));
    }
    assert_eq!(scratch.query("s").len(), 7);
}

#[test]
fn the_map_places_every_kind_of_base_and_keeps_scopes_apart() {
    let scratch = mixed_store();
    scratch.run("report --store s --out page.html --map map.svg");
    let map = scratch.read("map.svg");
    for heading in ["1 quadratic base", "4 rational bases", "1 other base"] {
        assert_says(&map, heading);
    }
    let fill_of = |tooltip: &str| {
        let mark = map.lines().find(|line| line.contains(tooltip));
        let mark = mark.unwrap_or_else(|| panic!("no {tooltip} in\n{map}"));
        let (_, rest) = mark.split_once("fill=\"").unwrap();
        rest.split('"').next().unwrap()
    };
    let at_the_bound = fill_of("x² − x − 1: 3 digits, bound 3");
    assert_eq!(fill_of("2x − 3: 5 digits, bound 5"), at_the_bound);
    let for_all = fill_of("2 digits is impossible for every anticipation");
    let as_asked = fill_of("3 digits is impossible without anticipation");
    let open = fill_of("2x² − 2x + 5: no adder found");
    assert!(for_all != as_asked && as_asked != open && open != for_all);

    // The command for 3/2 must name the anticipation 0, which is not its default.
    assert_says(&scratch.read("page.html"), "--anticipation 0");
}
