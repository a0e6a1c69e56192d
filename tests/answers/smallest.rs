//! `paradd smallest`, and the README's first sweep.

use crate::support::{Scratch, assert_says, project_file};

#[test]
fn the_least_interval_comes_with_a_barrier_for_each_below_it() {
    for (base, size) in [("1+2i", 6), ("1+sqrt(2)", 4), ("7/3", 10), ("2", 3)] {
        let scratch = Scratch::new();
        let run = scratch.paradd(&format!("smallest --base {base} --json --out found"));
        let [result] = &run.lines()[..] else {
            panic!("{}", run.out)
        };
        assert_eq!(
            (&result["outcome"], &result["anticipation"]),
            (&"solved".into(), &"any".into())
        );
        assert_eq!(result["alphabet_size"], size);
        assert_says(&run.err, &format!("Proved: {size} is the least number"));

        // Of the n intervals of n digits, each is the negative of another, but for a symmetric one.
        let intervals: usize = (2..size).map(|n: usize| n.div_ceil(2)).sum();
        let verdicts = scratch.shell(r#""$PARADD" verify found/*"#).succeeds();
        assert_eq!(verdicts.matches("with any anticipation").count(), intervals);
        assert_eq!(verdicts.matches("adder: adds").count(), 1);
    }
}

#[test]
fn the_claim_is_no_wider_than_its_proofs() {
    let scratch = Scratch::new();
    for (flags, claim) in [
        (
            "--base 2 --anticipation 0",
            "3 digits add, and each smaller alphabet tried is impossible without anticipation",
        ),
        (
            "--base 40",
            "Below 40 digits that rests on the lower bound of 41",
        ),
        (
            "--base i-1 --family representatives",
            "Other digits or algorithms may do with fewer",
        ),
    ] {
        assert_says(&scratch.run(&format!("smallest {flags}")), claim);
    }
    let run = scratch.paradd("smallest --base 1+2i --time-limit 0.000001");
    assert!(!run.fails(1, "No adder was found").out.contains("Proved"));
}

#[test]
fn what_is_no_base_is_refused() {
    let scratch = Scratch::new();
    scratch.paradd("smallest --base i").refused("modulus 1");
    scratch
        .paradd("smallest --base 10^9")
        .refused("within the limits");
}

#[test]
fn the_first_sweep_shows_one_adder_for_each_base() {
    let scratch = Scratch::new();
    let first = project_file("configs/first.toml");
    let summary = scratch.run(&format!("sweep {} --store s", first.display()));
    let rows = summary.lines().skip(2).take_while(|line| !line.is_empty());
    assert_eq!(rows.count(), 13, "{summary}");
    let best = scratch.query("s --best");
    assert!(best.len() == 13 && best.iter().all(|it| it["outcome"] == "solved"));
}
