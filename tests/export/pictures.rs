//! SVG.

use super::samples::{ADDERS, BINARY, EISENSTEIN, FIFTH_ROOT, IMPOSSIBLE};
use crate::support::Scratch;

/// The numbers that stand just before `after` in a picture.
fn numbers_before(svg: &str, after: &str) -> Vec<usize> {
    let pieces: Vec<_> = svg.split(after).collect();
    pieces[..pieces.len() - 1]
        .iter()
        .map(|piece| piece.rsplit(['>', ' ']).next().unwrap().parse().unwrap())
        .collect()
}

#[test]
fn digits_are_drawn_by_residue_class() {
    let scratch = Scratch::new();
    scratch.solve("e", EISENSTEIN);
    let svg = scratch
        .paradd("export e.json --format svg --picture digits")
        .ok();
    assert_eq!(svg.matches("<circle").count(), 2 * 7);
    assert!(svg.contains("3 of 3") && svg.contains("7 of 7") && !svg.contains("Growth"));
    // Modulo omega - 1, omega is congruent to 1.
    let class = |digit: &str| {
        svg.split_once(&format!("<title>{digit}: class "))
            .unwrap()
            .1
            .chars()
            .next()
    };
    assert!(class("ω") == class("1") && class("1") != class("−1") && class("0") == Some('0'));
    scratch.solve("r", "--ring x^2-2 --base omega --alphabet 0..2 --phase1 1d");
    scratch
        .paradd("export r.json --format svg")
        .fails(0, "second real embedding");
}

#[test]
fn carries_grow_to_q_and_narrow_to_one() {
    let scratch = Scratch::new();
    scratch.solve("e", EISENSTEIN);
    let growth = scratch
        .paradd("export e.json --format svg --picture growth")
        .ok();
    assert!(
        growth.contains("#Q = 1<") && growth.rsplit_once("#Q = ").unwrap().1.starts_with("19<")
    );
    let sizes = numbers_before(
        &scratch
            .paradd("export e.json --format svg --picture narrowing")
            .ok(),
        " carries possible",
    );
    assert!(
        sizes.len() == 3 && sizes[0] == 19 && sizes.is_sorted_by(|a, b| a >= b),
        "{sizes:?}"
    );
    scratch.solve("b", BINARY);
    let along = scratch
        .paradd("export b.json --format svg --picture narrowing --along -1,-2")
        .fails(0, ">carry −1<");
    assert_eq!(numbers_before(&along.out, " carries possible"), [3, 2]);
    scratch
        .paradd("export b.json --format svg --along 5")
        .fails(2, "not in the input digits");
    scratch
        .paradd("export b.json --format csv --picture digits")
        .fails(2, "only to --format svg");
}

#[test]
#[ignore = "needs rsvg-convert"]
fn every_sheet_renders() {
    let scratch = Scratch::new();
    for (name, flags) in ADDERS
        .into_iter()
        .chain([("fifth", FIFTH_ROOT), ("impossible", IMPOSSIBLE)])
    {
        scratch.solve(name, flags);
        scratch
            .paradd(&format!("export {name}.json --format svg --out sheet.svg"))
            .ok();
        let svg = scratch.read("sheet.svg");
        assert!(!svg.contains("NaN") && !svg.contains("<b id"), "{name}");
        scratch
            .program(
                "rsvg-convert",
                &["-w", "200", "-o", "sheet.png", "sheet.svg"],
            )
            .ok();
    }
}
