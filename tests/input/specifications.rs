//! A sweep specification as a whole: its axes, its goal, its repeats and its mistakes.

use std::collections::BTreeSet;

use serde_json::Value;

use super::samples::config;
use super::sweeping::{EISENSTEIN, INTERVALS, dry_run, families, jobs, plan, swept};
use crate::support::Scratch;

const THREE: &str = "bases = {family = 'integers', values = 3}\n";

#[test]
fn equivalent_systems_run_once_unless_a_method_is_named() {
    let subsets = "alphabets = {family = 'subsets', pool = '±1, ±ω, ±ω²', size = 5}\n";
    let subsets = format!("{EISENSTEIN}{subsets}");
    assert_eq!(jobs(&subsets), 3);
    assert_eq!(jobs(&(subsets + "methods = ['any', '1d+2b']")), 3 + 15);

    let intervals = families("family = 'integers', values = 4", "family = 'interval'");
    assert_eq!(jobs(&intervals), 3);

    let with_a_unit = "'0, ±1', '0, ±(1+sqrt(2))^9', '0, ±sqrt(2)', '0, ±3'";
    let conjugate = "'0, 1, 2+i', '0, 1, 2-i'";
    let fractions = "'0, 1/2, 1', '0, -1/2, -1', '0, 1/3, 1', '0, 1/2, -1'";
    let conjugate_fractions = "'0, 1/2, 1+i/3', '0, i/2, i+1/3', '0, 1/2, 1+i/5'";
    for (base, alphabets, expected) in [
        ("values = 'sqrt(2)'", with_a_unit, 3),
        ("values = '3/2', kinds = 'all'", fractions, 3),
        (
            "ring = 'x^2+1', values = '3/2', kinds = 'all'",
            conjugate_fractions,
            2,
        ),
        ("ring = 'x^2+1', values = 3", conjugate, 1),
        ("ring = 'x^2+1', values = '3+i'", conjugate, 2),
    ] {
        let bases = format!("family = 'list', {base}");
        let alphabets = format!("family = 'list', values = [{alphabets}]");
        assert_eq!(jobs(&families(&bases, &alphabets)), expected, "{base}");
    }
}

#[test]
fn axes_multiply_and_flags_override_them() {
    let axes = "
        block = '1..2'
        anticipation = [0, 1]
        input = ['A+A', 'A+{0, ±1}']
        phase1 = ['1a', '1b']
        phase2 = '2c'
        size = ['bound-1..bound', '1.5*bound..2*bound by 3']
    ";
    let specification = format!("{EISENSTEIN}{INTERVALS}{axes}");
    assert_eq!(jobs(&specification), 16 * 4);

    let flags = "--base 10 --alphabet -6..6 --block 1 --input A+A --phase1 1d --name mine";
    let plan = dry_run(&specification, flags).ok();
    assert!(plan.starts_with("2 jobs"), "{plan}");
    assert!(plan.contains("mine_base10_-6..6_t1_1d+2c"), "{plan}");
}

#[test]
fn the_anticipation_may_be_any_and_by_default_depends_on_the_base() {
    let bases = "bases = {family = 'list', values = [2, '3/2'], kinds = 'all'}\n";
    let names = |axis: &str, flags: &str| {
        let plan = dry_run(&format!("{bases}{INTERVALS}{axis}"), flags).ok();
        let words = plan.lines().filter_map(|line| line.split(' ').next());
        let names: Vec<_> = words.filter(|word| word.starts_with("base")).collect();
        names.join(" ")
    };
    assert_eq!(names("", ""), "base2_0..2 base3over2_0..4_any");
    let any = "base2_0..2_any base3over2_0..4_any";
    assert_eq!(names("anticipation = 'any'", ""), any);
    assert_eq!(names("anticipation = 1", "--anticipation any"), any);
    let both = names("anticipation = ['any', 1]", "--base 5/2");
    assert_eq!(both, "base5over2_0..6_t1 base5over2_0..6_any");
}

#[test]
fn a_named_method_is_rejected_once_for_a_base_that_is_not_expanding() {
    let bases = "bases = {family = 'list', values = 'x^2-x-1', kinds = 'pisot'}\n";
    let plan = plan(&format!("{bases}{INTERVALS}methods = ['any', 'paper']"));
    assert!(
        plan.starts_with("1 job\n1 system would be rejected"),
        "{plan}"
    );
    assert!(plan.contains("needs an expanding"), "{plan}");
}

#[test]
fn sizes_reach_the_rounding_formula_where_the_bound_is_weak() {
    // The bound is 3, and the coefficients add up to 19.
    let bases = "bases = {family = 'list', values = 'x^2-10x+8', kinds = 'all'}\n";
    let start = format!("{bases}{INTERVALS}");
    assert_eq!(jobs(&format!("{start}size = 'bound..rounding-1'")), 16);
    let plan = plan(&format!("{start}goal = 'smallest alphabet'"));
    assert!(plan.contains("at most 17 if none does"), "{plan}");
}

#[test]
fn the_shipped_configurations_of_other_bases_list_them() {
    let pisot = plan(&config("pisot.toml"));
    assert!(pisot.contains("for each of 16 bases"), "{pisot}");
    // For each of ±a/b, half of the intervals of a + b − 1 and of a + b digits, rounded up.
    let sums = [5, 7, 9, 7, 8, 10, 9, 11, 11, 12, 13];
    assert_eq!(
        jobs(&config("rationals.toml")),
        2 * sums.iter().sum::<usize>()
    );
}

#[test]
fn flags_may_give_the_ring_of_a_list_and_ask_for_generated_digits() {
    for ring in ["", "ring = 'x^2+x+1', "] {
        let bases = format!("bases = {{family = 'list', {ring}values = 'omega-1'}}\n");
        let plan = dry_run(&(bases + INTERVALS), "--ring x^2+1 --alphabet smallest").ok();
        assert!(plan.starts_with("1 job"), "{plan}");
        assert!(plan.contains("x^2 + 1"), "{plan}");
    }
}

#[test]
fn the_goal_stops_at_the_first_size_that_succeeds() {
    let goal = "goal = 'smallest alphabet'\nmethods = '1d+2b'\nsize = '2..9'";
    let results = swept(&Scratch::new(), &format!("{THREE}{INTERVALS}{goal}"));
    let mut alphabets = results.column("alphabet");
    alphabets.sort();
    assert_eq!(alphabets, ["0..1", "0..2", "0..3"]);
}

/// The base polynomial and the alphabet of each system that a shipped configuration solves.
fn solved_by(name: &str) -> BTreeSet<[String; 2]> {
    let results = swept(&Scratch::new(), &config(name)).lines();
    let solved = results.iter().filter(|it| it["outcome"] == "solved");
    let text = |value: &Value| value.as_str().unwrap().to_string();
    let system = |it: &Value| [text(&it["base_polynomial"]), text(&it["alphabet"])];
    solved.map(system).collect()
}

#[test]
fn the_shipped_configurations_find_adders() {
    assert_eq!(solved_by("eisenstein-subsets.toml").len(), 9);
    let knuth = ["x^2 + 4", "-2..2"].map(String::from);
    assert!(solved_by("quadratic.toml").contains(&knuth));
}

#[test]
fn mistakes_are_named() {
    let refused = |start: &str, mistake: &str, cause: &str| {
        dry_run(&format!("{start}{mistake}"), "").refused(cause);
    };
    let valid = &format!("{THREE}{INTERVALS}");
    refused(valid, "blok = 2", "did you mean `block`?");
    refused(valid, "size = 'twice'", "size: `twice` is not a size");
    refused(valid, "block = 0", "outside the limits");
    refused(valid, "input = 'A+B'", "s.toml: input: unknown name `b`");

    refused(THREE, "", "alphabets: missing");
    let late_key = "[alphabets]\nfamily = 'interval'\nblock = 2";
    refused(THREE, late_key, "move it above the first table");
    let foreign_key = "alphabets = {family = 'interval', shape = 'box'}";
    refused(THREE, foreign_key, "alphabets: unknown key `shape`");
    let empty_range = "alphabets = {family = 'list', values = '2..0'}";
    refused(THREE, empty_range, "alphabets: values: this range is empty");

    let misspelt_family = "bases = {family = 'quadratik'}";
    refused(INTERVALS, misspelt_family, "did you mean `quadratic`?");
    let misspelt_key = "bases = {family = 'quadratic', nrom = 2}";
    refused(INTERVALS, misspelt_key, "did you mean `norm`?");
    let unbounded = "bases = {family = 'quadratic', norm = 1, kinds = 'pisot'}";
    refused(INTERVALS, unbounded, "bases: p: missing");
    let no_denominator = "bases = {family = 'rationals', numerators = 3, denominators = '0..2'}";
    refused(
        INTERVALS,
        no_denominator,
        "denominators: expected integers of 1 or more",
    );
    let decimal = "bases = {family = 'list', values = 1.5, kinds = 'all'}";
    refused(INTERVALS, decimal, "`3/2` if that fraction is meant");
    let reducible_ring = "bases = {family = 'list', ring = 'x^2-1', values = 3}";
    refused(INTERVALS, reducible_ring, "ring: x^2 - 1 is reducible");
}
