//! Systems whose answers are known from the paper or by hand.

use super::samples::{interval_system, solved_fully, system, with_anticipation, within_steps};
use crate::algebra::Polynomial;
use crate::budget::Budget;
use crate::certificate::Certificate;
use crate::search::{Options, Outcome, Phase1, solve};
use crate::system::System;

fn paper_method() -> Options {
    Options {
        phase1: Some(Phase1::D),
        ..Options::default()
    }
}

fn with_rule(rule: &[i64]) -> Options {
    Options {
        rule: Some(Polynomial::from_integers(rule)),
        ..Options::default()
    }
}

fn eisenstein_units() -> System {
    system(
        &[1, 1, 1],
        &[-1, 1],
        &[
            &[0, 0],
            &[1, 0],
            &[-1, 0],
            &[0, 1],
            &[0, -1],
            &[1, 1],
            &[-1, -1],
        ],
    )
}

#[test]
fn penney_on_its_units_has_the_figures_of_the_paper() {
    let answer = solved_fully(
        &system(
            &[1, 0, 1],
            &[-1, 1],
            &[&[0, 0], &[1, 0], &[-1, 0], &[0, 1], &[0, -1]],
        ),
        &paper_method(),
    );
    assert_eq!(
        (answer.carries, answer.memory, answer.states),
        (Some(45), Some(6), Some(65_357))
    );
    assert_eq!(
        answer
            .rows
            .unwrap()
            .iter()
            .map(|rows| rows.parse::<u64>().unwrap())
            .sum::<u64>(),
        2_165_713
    );
}

#[test]
fn the_least_memory_for_eisenstein_on_its_units_is_three() {
    let answer = solved_fully(
        &eisenstein_units(),
        &Options {
            least_memory: true,
            ..Options::default()
        },
    );
    assert_eq!((answer.memory, answer.refuted_memory), (Some(3), Some(2)));
}

#[test]
fn the_least_memory_with_anticipation_is_that_of_an_adder_with_it() {
    let system = with_anticipation(&interval_system(&[3, 0, 1], -3, 3), 1);
    let anticipation_and_memory = |least_memory| {
        let options = Options {
            least_memory,
            ..Options::default()
        };
        let answer = solved_fully(&system, &options);
        let anticipation = answer.certificate.unwrap().conversion.anticipation;
        (anticipation, answer.memory, answer.refuted_memory)
    };
    assert_eq!(anticipation_and_memory(false), (0, Some(2), None));
    assert_eq!(anticipation_and_memory(true), (1, Some(3), Some(2)));
}

#[test]
fn a_formula_that_adds_at_once_is_kept_over_a_machine_in_passes() {
    assert_eq!(
        solved_fully(&interval_system(&[7, 3, 1], -10, 10), &Options::default()).passes,
        Some(1)
    );
}

#[test]
fn penney_on_integers_cycles_but_has_an_adder_by_a_rule() {
    let penney = interval_system(&[2, 2, 1], -2, 2);
    assert_eq!(
        solved_fully(&penney, &paper_method()).outcome,
        Outcome::Cycle
    );
    for options in [Options::default(), with_rule(&[4, 0, 0, 0, 1])] {
        let answer = solved_fully(&penney, &options);
        assert_eq!((answer.memory, answer.passes), (Some(8), Some(1)));
        assert!(answer.method.unwrap().ends_with("with rule x^4+4"));
    }
}

#[test]
fn a_rule_that_will_not_do_is_rejected_with_its_cause() {
    let penney = interval_system(&[2, 2, 1], -2, 2);
    for (system, rule, cause) in [
        (&penney, &[5, 0, 0, 0, 1][..], "not a multiple"),
        (&penney, &[2, 4, 3, 1], "not expanding"),
        (&penney, &[4, 4, 2], "not monic"),
        (&eisenstein_units(), &[3, 3, 1], "integer digits"),
    ] {
        let answer = solved_fully(system, &with_rule(rule));
        assert_eq!(answer.outcome, Outcome::Rejected);
        assert!(answer.reason.unwrap().contains(cause), "{cause}");
    }
}

#[test]
fn rounding_gives_eisenstein_adders_on_seven_integers() {
    for low in -6..=0 {
        let answer = within_steps(
            &interval_system(&[3, 3, 1], low, low + 6),
            &Options::default(),
            1 << 19,
        );
        assert_eq!(
            (answer.method.as_deref(), answer.passes),
            (Some("rounding"), Some(1)),
            "from {low}"
        );
    }
}

#[test]
fn ordinary_binary_digits_are_impossible_with_any_anticipation_tried() {
    for anticipation in 0..3 {
        let answer = solved_fully(
            &with_anticipation(&interval_system(&[-2, 1], 0, 1), anticipation),
            &Options::default(),
        );
        assert_eq!(answer.outcome, Outcome::Impossible);
    }
}

#[test]
fn a_missing_class_stops_phase_1_and_is_a_proof() {
    let gapped = system(&[-1, 1], &[4], &[&[0], &[1], &[-1], &[4], &[5]]);
    for (options, outcome) in [
        (paper_method(), Outcome::Undecided),
        (Options::default(), Outcome::Impossible),
    ] {
        let answer = solved_fully(&gapped, &options);
        assert_eq!(answer.outcome, outcome);
        assert!(
            answer
                .reason
                .unwrap()
                .contains("lacks the residue class of -2")
        );
    }
}

#[test]
fn digits_near_the_end_of_machine_integers_do_not_overflow() {
    let huge = i64::MAX;
    let answer = solved_fully(
        &system(&[-1, 1], &[2], &[&[-huge], &[0], &[huge]]),
        &paper_method(),
    );
    assert_eq!((answer.carries, answer.memory), (Some(3), Some(2)));
    let text = answer.certificate.unwrap().to_json();
    assert!(text.contains("18446744073709551614"));
    assert!(
        Certificate::from_json(&text)
            .unwrap()
            .verify(&Budget::default())
            .is_ok()
    );
}

#[test]
fn the_alphabet_of_zero_alone_adds_without_carries() {
    for options in [
        paper_method(),
        Options {
            least_memory: true,
            ..Options::default()
        },
    ] {
        assert_eq!(
            solved_fully(&interval_system(&[-2, 1], 0, 0), &options).states,
            Some(1)
        );
    }
}

#[test]
fn a_limit_gives_undecided_and_is_named() {
    let budget = Budget {
        memory_bytes: 1 << 16,
        ..Budget::default()
    };
    let answer = solve(
        &interval_system(&[-2, 0, 0, 0, 0, 1], 0, 2),
        &paper_method(),
        &budget,
    );
    assert!(answer.outcome == Outcome::Undecided && answer.limit_reached);
    assert!(answer.reason.unwrap().contains("memory limit"));
}

#[test]
fn a_proof_under_a_rule_settles_the_question_only_if_the_rule_is_the_minimal_polynomial() {
    let binary = interval_system(&[-2, 1], 0, 1);
    let outcome = |rule: &[i64]| solved_fully(&binary, &with_rule(rule)).outcome;
    assert_eq!(outcome(&[-4, 0, 1]), Outcome::Undecided);
    let root_of_two = interval_system(&[-2, 0, 1], 0, 1);
    let answer = solved_fully(&root_of_two, &with_rule(&[-2, 0, 1]));
    assert_eq!(answer.outcome, Outcome::Impossible);
}
