//! What a sweep specification enumerates.

use std::collections::BTreeSet;

use super::config;
use crate::support::{Finished, Scratch};

const INTERVALS: &str = "alphabets = {family = 'interval', shifts = 'from zero'}\n";
const EISENSTEIN: &str = "bases = {family = 'list', ring = 'x^2+x+1', values = 'omega-1'}\n";

fn dry_run(specification: &str, flags: &str) -> Finished {
    Scratch::new()
        .write("s.toml", specification)
        .paradd(format!("sweep s.toml --store s --dry-run {flags}").trim_end())
}

#[track_caller]
fn jobs(specification: &str) -> usize {
    let run = dry_run(specification, "");
    run.out
        .split(' ')
        .next()
        .and_then(|count| count.parse().ok())
        .unwrap_or_else(|| panic!("{}", run.err))
}

/// The results of a real sweep, in `results.jsonl` too.
fn swept(scratch: &Scratch, specification: impl AsRef<[u8]>) -> Finished {
    let run = scratch
        .write("s.toml", specification)
        .paradd("sweep s.toml --store store --workers 1");
    assert_eq!(run.status, 0, "{}", run.err);
    let results = scratch.paradd("query --store store --format jsonl");
    scratch.write("results.jsonl", &results.out);
    results
}

#[test]
fn families_of_bases_have_the_members_they_should() {
    let count = |bases: &str| jobs(&format!("{INTERVALS}bases = {{{bases}}}"));
    assert_eq!(count("family = 'quadratic', norm = '2..20'"), 741);
    assert_eq!(
        count("family = 'quadratic', p = '-50..50', q = '-20..20'"),
        741
    );
    assert_eq!(
        count("family = 'cubic', norm = '2..4'"),
        count("family = 'cubic', p = '-15..15', q = '-15..15', r = '-4..4'")
    );
    assert_eq!(count("family = 'integers', values = ['-4..4', 3, 10]"), 7);
    assert_eq!(
        count("family = 'roots', degree = '2..3', values = '2..9'"),
        13
    );
    // ±2, ±2i, ±1±i, ±2±i, ±1±2i and ±2±2i, with conjugates counted once.
    assert_eq!(
        count("family = 'elements', ring = 'x^2+1', coordinates = '-2..2'"),
        11
    );
    assert_eq!(
        count("family = 'list', values = ['i-1', '-i-1', 'x^2+2x+2', '1-i', 'i', '3/2']"),
        2
    );
    assert_eq!(
        count("family = 'quadratic', p = 0, q = '2..9', rings = 'x^2+1'"),
        2
    );
    let skipped = dry_run(
        &format!("{INTERVALS}bases = {{family = 'roots', values = '0..4'}}"),
        "",
    )
    .out;
    assert!(
        skipped.contains("2: bases that are not expanding") && skipped.contains("1: reducible"),
        "{skipped}"
    );
}

#[test]
fn larger_rings_are_the_orders_above_the_base() {
    let rings = "bases = {family = 'list', values = 'sqrt(-12)', rings = ['own', 'larger']}\n";
    let results = swept(
        &Scratch::new(),
        format!("{rings}{INTERVALS}methods = '1d+2b'"),
    );
    let found: BTreeSet<_> = results
        .column("ring")
        .into_iter()
        .zip(results.column("base"))
        .collect();
    let orders = [
        ("x^2 + 12", "omega"),
        ("x^2 + 3", "2*omega"),
        ("x^2 + x + 1", "4*omega + 2"),
    ];
    assert_eq!(
        found,
        orders
            .map(|(ring, base)| (ring.to_string(), base.to_string()))
            .into()
    );
    assert_eq!(
        jobs(&format!("{rings}{INTERVALS}")),
        1,
        "integer digits are alike in every ring"
    );
}

#[test]
fn equivalent_systems_run_once_unless_a_method_is_named() {
    let subsets =
        format!("{EISENSTEIN}alphabets = {{family = 'subsets', pool = '±1, ±ω, ±ω²', size = 5}}\n");
    assert_eq!(jobs(&subsets), 3);
    assert_eq!(
        jobs(&format!("{subsets}methods = ['any', '1d+2b']")),
        3 + 15
    );
    assert_eq!(
        jobs("bases = {family = 'integers', values = 4}\nalphabets = {family = 'interval'}"),
        3
    );
    let lists = |base: &str, values: &str| {
        jobs(&format!(
            "bases = {{family = 'list', {base}}}\nalphabets = {{family = 'list', values = [{values}]}}"
        ))
    };
    assert_eq!(
        lists(
            "values = 'sqrt(2)'",
            "'0, ±1', '0, ±(1+sqrt(2))^9', '0, ±sqrt(2)', '0, ±3'"
        ),
        3
    );
    assert_eq!(
        lists("ring = 'x^2+1', values = 3", "'0, 1, 2+i', '0, 1, 2-i'"),
        1
    );
    assert_eq!(
        lists("ring = 'x^2+1', values = '3+i'", "'0, 1, 2+i', '0, 1, 2-i'"),
        2
    );
}

#[test]
fn axes_multiply_and_flags_override_them() {
    let axes = "block = '1..2'\nanticipation = [0, 1]\ninput = ['A+A', 'A+{0, ±1}']\nphase1 = ['1a', '1b']\nphase2 = '2c'\n";
    let specification = format!(
        "{EISENSTEIN}{INTERVALS}{axes}size = ['bound-1..bound', '1.5*bound..2*bound by 3']"
    );
    assert_eq!(jobs(&specification), 16 * 4);
    let run = dry_run(
        &specification,
        "--base 10 --alphabet -6..6 --block 1 --input A+A --phase1 1d --name mine",
    );
    assert!(
        run.out.starts_with("2 jobs") && run.out.contains("mine_base10_-6..6_t1_1d+2c"),
        "{}{}",
        run.out,
        run.err
    );
}

#[test]
fn representatives_meet_every_class() {
    let scratch = Scratch::new();
    let shapes =
        "shapes = ['ball', 'box', 'diamond'], frames = ['conjugates', 'base', 'coordinates']";
    let specification = format!(
        "bases = [{{family = 'quadratic', norm = 5, rings = 'largest'}}, {{family = 'cubic', p = 1, q = 0, r = 3}}]
         alphabets = [{{family = 'representatives', {shapes}, centres = [0, [0.5, 0.5]]}}]
         methods = '1d+2b'
         time_limit = 0.001"
    );
    let names = swept(&scratch, specification).column("name");
    assert!(names.len() > 100 && names.iter().collect::<BTreeSet<_>>().len() == names.len());
    for line in scratch.paradd("check results.jsonl --json").lines() {
        assert_eq!(line["alphabet_size"], line["lower_bound"]);
        assert_eq!(
            line["mod_base"]["met"], line["mod_base"]["classes"],
            "{line}"
        );
        assert_eq!(
            line["mod_base_minus_one"]["met"], line["mod_base_minus_one"]["classes"],
            "{line}"
        );
    }
    // All four classes mod 2i are their own negatives, so a symmetric alphabet needs seven digits to meet them.
    swept(
        &scratch,
        "bases = {family = 'list', ring = 'x^2+1', values = '1+2i'}\nalphabets = {family = 'symmetric', size = 7}\nmethods = '1d+2b'",
    );
    assert_eq!(
        scratch
            .paradd("check results.jsonl --json")
            .lines()
            .last()
            .unwrap()["mod_base_minus_one"]["met"],
        4
    );
    let units = dry_run(
        &format!("{EISENSTEIN}alphabets = {{family = 'symmetric'}}"),
        "",
    )
    .out;
    assert!(
        units.contains("0, omega + 1, -omega - 1, 1, -1, omega, -omega"),
        "{units}"
    );
}

#[test]
fn the_goal_stops_at_the_first_size_that_succeeds() {
    let goal = "goal = 'smallest alphabet'\nmethods = '1d+2b'\nbases = {family = 'integers', values = 3}\n";
    let results = swept(&Scratch::new(), format!("{goal}{INTERVALS}size = '2..9'"));
    let sizes: BTreeSet<_> = results.column("alphabet").into_iter().collect();
    assert_eq!(sizes, ["0..1", "0..2", "0..3"].map(String::from).into());
}

#[test]
fn the_shipped_configurations_find_adders() {
    let solved = |run: Finished| -> BTreeSet<_> {
        let solved = run
            .lines()
            .into_iter()
            .filter(|line| line["outcome"] == "solved");
        solved
            .map(|line| format!("{} {}", line["base_polynomial"], line["alphabet"]))
            .collect()
    };
    assert_eq!(
        solved(swept(&Scratch::new(), config("eisenstein-subsets.toml"))).len(),
        9
    );
    assert!(
        solved(swept(&Scratch::new(), config("quadratic.toml"))).contains(r#""x^2 + 4" "-2..2""#)
    );
}

#[test]
fn a_list_with_a_lone_zero_is_one_set_of_digits() {
    let bases = "bases = {family = 'integers', values = 2}\n";
    assert_eq!(jobs(&format!("{bases}{INTERVALS}input = [0, 1, 2, 3]")), 1);
    assert_eq!(
        jobs(&format!(
            "{bases}alphabets = {{family = 'list', values = [0, 1, '2']}}"
        )),
        1
    );
    assert_eq!(
        jobs(&format!(
            "{bases}alphabets = {{family = 'list', values = ['0..2', [0, 1, -1]]}}"
        )),
        2
    );
}

#[test]
fn flags_may_give_the_ring_of_a_list_and_ask_for_generated_digits() {
    for ring in ["", "ring = 'x^2+x+1', "] {
        let specification =
            format!("bases = {{family = 'list', {ring}values = 'omega-1'}}\n{INTERVALS}");
        let run = dry_run(&specification, "--ring x^2+1 --alphabet smallest");
        assert!(
            run.out.starts_with("1 job") && run.out.contains("x^2 + 1"),
            "{}{}",
            run.out,
            run.err
        );
    }
}

#[test]
fn mistakes_are_named() {
    let bases = "bases = {family = 'integers', values = 3}\n";
    for (specification, cause) in [
        (
            format!("{bases}{INTERVALS}blok = 2"),
            "did you mean `block`?",
        ),
        (
            format!("{bases}{INTERVALS}size = 'twice'"),
            "size: `twice` is not a size",
        ),
        (format!("{bases}{INTERVALS}block = 0"), "outside the limits"),
        (
            format!("{bases}{INTERVALS}input = 'A+B'"),
            "s.toml: input: unknown name `b`",
        ),
        (
            format!("{bases}[alphabets]\nfamily = 'interval'\nblock = 2"),
            "move it above the first table",
        ),
        (
            format!("{bases}alphabets = {{family = 'interval', shape = 'box'}}"),
            "alphabets: unknown key `shape`",
        ),
        (
            format!("{bases}alphabets = {{family = 'list', values = '2..0'}}"),
            "range is empty",
        ),
        (
            format!("{INTERVALS}bases = {{family = 'quadratik'}}"),
            "did you mean `quadratic`?",
        ),
        (
            format!("{INTERVALS}bases = {{family = 'quadratic', nrom = 2}}"),
            "did you mean `norm`?",
        ),
        (bases.into(), "alphabets: missing"),
    ] {
        dry_run(&specification, "").refused(cause);
    }
}
