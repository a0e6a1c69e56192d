//! SVG.

use serde_json::Value;

use super::samples::{ADDERS, BARRIERS, BINARY, EISENSTEIN, FIFTH_ROOT, IMPOSSIBLE, SQUARE_ROOT};
use crate::support::Scratch;

/// This adder uses carries that only method 1a finds.
const ONLY_BY_1A: &str = "--base 2 --alphabet -1..3 --phase1 1a --phase2 2b";

const FOUND_ANOTHER_WAY: &str = "found another way";

/// For each panel of the narrowing with more than one carry, how many it has.
fn possible_carries(svg: &str) -> Vec<usize> {
    let texts = svg.split(['<', '>']);
    let counts = texts.filter_map(|text| text.strip_suffix(" carries possible"));
    counts.map(|count| count.parse().unwrap()).collect()
}

#[test]
fn digits_are_drawn_by_residue_class() {
    let scratch = Scratch::new();
    scratch.solve("e", EISENSTEIN);
    let svg = scratch.export("e", "svg --picture digits");
    assert_eq!(svg.matches("<circle").count(), 2 * 7);
    assert!(svg.contains("3 of 3"));
    assert!(svg.contains("7 of 7"));
    assert!(!svg.contains("Growth"));

    // Modulo omega - 1, omega is congruent to 1.
    let class = |digit: &str| {
        let (_, rest) = svg.split_once(&format!("<title>{digit}: class ")).unwrap();
        rest.split_once('<').unwrap().0
    };
    assert_eq!(class("0"), "0");
    assert_eq!(class("ω"), class("1"));
    assert_ne!(class("1"), class("−1"));
}

#[test]
fn a_real_ring_is_drawn_by_two_embeddings() {
    let scratch = Scratch::new();
    scratch.solve("r", SQUARE_ROOT);
    assert!(scratch.export("r", "svg").contains("second real embedding"));
}

#[test]
fn carries_grow_to_q_and_narrow_to_one() {
    let scratch = Scratch::new();
    scratch.solve("e", EISENSTEIN);
    let growth = scratch.export("e", "svg --picture growth");
    assert!(growth.contains("#Q = 1<"));
    let (_, last_size) = growth.rsplit_once("#Q = ").unwrap();
    assert!(last_size.starts_with("19<"));

    let sizes = possible_carries(&scratch.export("e", "svg --picture narrowing"));
    assert_eq!(sizes.len(), 3);
    assert_eq!(sizes[0], 19);
    assert!(sizes.is_sorted_by(|a, b| a >= b), "{sizes:?}");
}

#[test]
fn the_growth_follows_the_carries_and_not_the_label() {
    let scratch = Scratch::new();
    let mut certificate = scratch.solve("s", ONLY_BY_1A);
    let growth = scratch.export("s", "svg --picture growth");
    assert!(growth.contains("Method 1a, norm beta."));
    assert!(!growth.contains(FOUND_ANOTHER_WAY));
    for label in [Value::Null, "1d+2b".into(), "1b+2b".into()] {
        certificate["method"] = label;
        scratch.write("s.json", certificate.to_string());
        assert_eq!(scratch.export("s", "svg --picture growth"), growth);
    }

    let chosen = scratch.export("s", "svg --picture growth --phase1 1d");
    assert!(chosen.contains("Method 1d, norm beta."));
    assert!(chosen.contains(FOUND_ANOTHER_WAY));
}

#[test]
fn the_narrowing_follows_given_digits() {
    let scratch = Scratch::new();
    scratch.solve("b", BINARY);
    let svg = scratch.export("b", "svg --picture narrowing --along -1,-2");
    assert_eq!(possible_carries(&svg), [3, 2]);
    assert!(svg.contains(">carry −1<"));
    scratch
        .paradd("export b.json --format svg --along 5")
        .fails(2, "not in the input digits");
}

#[test]
fn each_machine_is_narrowed_and_phase_1_is_drawn_only_where_it_applies() {
    let scratch = Scratch::new();
    let name = "shifted-and-classes";
    scratch.adder(name);
    let sheet = scratch.paradd(&format!("export {name}.json --format svg"));
    assert_eq!(sheet.err, "");
    let svg = sheet.ok();
    assert!(svg.contains("β = 3/2"));
    assert_eq!(
        svg.matches("Narrowing of the carry sets, converter")
            .count(),
        2
    );
    assert!(!svg.contains("Growth"));

    let second = scratch.export(name, "svg --picture narrowing --converter 2 --along 2,-3");
    assert!(second.contains("The carry out of digit 2 of the input (2, −3)"));
    assert!(second.contains(">carry −2<"));
    scratch
        .paradd(&format!("export {name}.json --format svg --picture growth"))
        .fails(2, "Phase 1 needs an expanding algebraic integer");

    scratch.adder("1+i");
    assert_eq!(
        scratch.export("1+i", "svg").matches("Growth of Q").count(),
        2
    );
}

#[test]
#[ignore = "needs rsvg-convert"]
fn every_sheet_renders() {
    let scratch = Scratch::new();
    let others = [("fifth", FIFTH_ROOT), ("impossible", IMPOSSIBLE)];
    for (name, source) in ADDERS.into_iter().chain(BARRIERS).chain(others) {
        scratch.solve(name, source);
        scratch.export(name, "svg --out sheet.svg");
        let svg = scratch.read("sheet.svg");
        assert!(!svg.contains("NaN"), "{name}");
        assert!(!svg.contains("<b id"), "{name}");
        let arguments = ["-w", "200", "-o", "sheet.png", "sheet.svg"];
        scratch.program("rsvg-convert", &arguments).ok();
    }
}
