//! `paradd-rounding/1`, and the formulas of `paradd-adder/2`.

use std::ops::RangeInclusive;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::samples::{assert_wrong, elements, shared_keys, verify, with};
use crate::certificate::formats::Rounding;

fn certificate(base: i64, alphabet: &[i64], input: &[i64], formula: &Rounding) -> Value {
    let keys = shared_keys("paradd-rounding/1", base, alphabet, input);
    with(keys, json!({"formula": formula}))
}

/// The same formula as the converter of a `paradd-adder/2`.
fn reading_ahead(mut certificate: Value, anticipation: usize) -> Value {
    let (input, formula) = (certificate["input"].take(), certificate["formula"].take());
    let converter = json!({"input": input, "anticipation": anticipation, "formula": formula});
    with(
        certificate,
        json!({"format": "paradd-adder/2", "converters": [converter]}),
    )
}

/// The bounds of docs/theory.md, term by term.
fn bounds(formula: &Rounding, input: &[i64], anticipation: usize) -> RangeInclusive<i64> {
    let scale = 1 << formula.shift;
    let mut residual = vec![0; formula.rule.len() + formula.weights.len()];
    residual[anticipation] = scale;
    for (i, r) in formula.rule.iter().enumerate() {
        for (j, weight) in formula.weights.iter().enumerate() {
            residual[i + j] -= r * weight;
        }
    }
    let mut low = -formula.offset * formula.rule.iter().sum::<i64>();
    let mut high = low;
    for (coefficients, values) in [(&residual, input), (&formula.rule, &[0, scale - 1])] {
        for coefficient in coefficients {
            low += values.iter().map(|x| coefficient * x).min().unwrap();
            high += values.iter().map(|x| coefficient * x).max().unwrap();
        }
    }
    -(-low).div_euclid(scale)..=high.div_euclid(scale)
}

/// The digit written so many places before the last of these positions.
fn written(formula: &Rounding, digits: &[i64], anticipation: usize) -> i64 {
    let multiple = |end: usize| {
        let window = digits[..end].iter().rev().zip(&formula.weights);
        (formula.offset + window.map(|(w, weight)| w * weight).sum::<i64>()) >> formula.shift
    };
    let lags = formula.rule.iter().enumerate();
    let subtracted: i64 = lags.map(|(lag, r)| r * multiple(digits.len() - lag)).sum();
    digits[digits.len() - 1 - anticipation] - subtracted
}

#[test]
fn a_formula_passes_exactly_if_the_alphabet_holds_its_bounds() {
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    for _ in 0..600 {
        let base = [-3, -2, 2, 3, 4][random.random_range(0..5)];
        let shift = random.random_range(0..5);
        let weight_count = random.random_range(1..=3);
        let formula = Rounding {
            rule: if random.random_bool(0.5) {
                vec![base, -1]
            } else {
                vec![-base * base, 0, 1]
            },
            weights: (0..weight_count)
                .map(|_| random.random_range(-6..=6))
                .collect(),
            offset: random.random_range(0..1 << shift),
            shift,
        };
        let input: Vec<i64> = (random.random_range(-3..=0)..=random.random_range(0..=3)).collect();
        let anticipation = random
            .random_bool(0.5)
            .then(|| random.random_range(0..=formula.memory()));
        let bounds = bounds(&formula, &input, anticipation.unwrap_or(0));
        for _ in 0..20 {
            let digits = [(); 6].map(|()| input[random.random_range(0..input.len())]);
            assert!(bounds.contains(&written(&formula, &digits, anticipation.unwrap_or(0))));
        }

        let alphabet: Vec<i64> = bounds.clone().collect();
        let mut right = certificate(base, &alphabet, &input, &formula);
        if let Some(anticipation) = anticipation {
            right = reading_ahead(right, anticipation);
        }
        assert!(verify(&right).is_ok(), "{right}");
        let middle = random.random_range(bounds.clone());
        for missing in [*bounds.start(), middle, *bounds.end()] {
            let fewer = elements(bounds.clone().filter(|&digit| digit != missing));
            let wrong = with(right.clone(), json!({"alphabet": fewer}));
            assert!(verify(&wrong).is_err(), "{wrong}");
        }
    }
}

/// Base 10 on the digits −6..6, with k = round(w·13/128).
fn decimal(change: impl FnOnce(&mut Rounding)) -> Value {
    let mut formula = Rounding {
        rule: vec![10, -1],
        weights: vec![13, 1],
        offset: 64,
        shift: 7,
    };
    change(&mut formula);
    let alphabet: Vec<i64> = (-6..=6).collect();
    let input: Vec<i64> = (-12..=12).collect();
    certificate(10, &alphabet, &input, &formula)
}

#[test]
fn each_condition_on_a_formula_is_checked() {
    let verdict = verify(&decimal(|_| ())).unwrap();
    assert_eq!(verdict.to_string(), "adder: adds at once, memory 2");

    type Change = fn(&mut Rounding);
    let changes: [(Change, &str); 10] = [
        (|it| it.rule = vec![9, -1], "not a root"),
        (|it| it.rule = vec![0], "degree from 1"),
        (|it| it.rule.resize(34, 0), "degree from 1"),
        (|it| it.weights.clear(), "weights"),
        (|it| it.weights.resize((1 << 16) + 1, 0), "weights"),
        (|it| it.shift = 63, "shift is past"),
        (|it| it.offset = -1, "zeros carry"),
        (|it| it.offset = 128, "zeros carry"),
        (|it| it.weights = vec![i64::MAX; 9], "pass 62 bits"),
        (|it| it.weights = vec![i64::MAX / 8], "only bounded by"),
    ];
    for (change, cause) in changes {
        assert_wrong(verify(&decimal(change)), cause);
    }
    let altered = |changes| verify(&with(decimal(|_| ()), changes));
    assert_wrong(altered(json!({"anticipation": 1})), "no anticipation");
    assert_wrong(altered(json!({"input": [[0], [1_i64 << 31]]})), "32 bits");
    let too_far = reading_ahead(decimal(|_| ()), 3);
    assert_wrong(verify(&too_far), "outside the formula");
    assert!(verify(&decimal(|it| it.rule.resize(33, 0))).is_ok());
}

/// With the rule 0 nothing is ever subtracted, so only the size of k can be at fault.
#[test]
fn every_multiple_must_fit_62_bits() {
    let with_weight = |weight| {
        let formula = Rounding {
            rule: vec![0, 0],
            weights: vec![weight],
            offset: 0,
            shift: 1,
        };
        verify(&certificate(2, &[-1, 0, 1], &[-1, 0, 1], &formula))
    };
    assert!(with_weight((1 << 61) - 1).is_ok());
    assert_wrong(with_weight(1 << 61), "pass 62 bits");
}
