//! Short certificates that ask for endless work. Each ends at a limit, with no time limit set.

use num_bigint::BigInt;
use serde_json::{Value, json};

use super::samples::{binary_barrier, elements, sample, with};
use crate::budget::{Budget, Meter};
use crate::certificate::content::Certificate;
use crate::certificate::error::VerifyError;
use crate::certificate::verify::limits::within_steps;

#[track_caller]
fn assert_refused(certificate: &Value, cause: &str) {
    let read = Certificate::from_json(&certificate.to_string());
    let error = read
        .and_then(|it| it.verify(&Budget::default()))
        .unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
}

fn power_of_two(exponent: usize) -> BigInt {
    BigInt::from(1) << exponent
}

#[test]
fn a_false_rule_is_refused_before_its_numbers_grow() {
    let rule = |length: usize| [vec![1_000_000], vec![1; length]].concat();
    let huge = power_of_two(4000);
    for base in [huge.to_string(), format!("1/{huge}")] {
        let changes = json!({"base": [base], "rule": rule(8000)});
        assert_refused(&with(binary_barrier(), changes), "past the limit");
    }
    let long = with(binary_barrier(), json!({"rule": rule(100_000)}));
    assert_refused(&long, "degree is past the limit");
}

#[test]
fn huge_numbers_are_refused() {
    let with_base = |base: String| with(binary_barrier(), json!({"base": [base]}));
    let denominator = power_of_two(4096);
    assert_refused(&with_base(format!("1/{denominator}")), "limit of 4096 bits");
    assert_refused(&with_base(power_of_two(8192).to_string()), "8192 bits");
    assert_refused(&with_base("7".repeat(1_000_000)), "limit of 40000 places");

    // Each denominator alone is allowed.
    let digit = |n: i32| json!([format!("1/{}", power_of_two(4000) + n)]);
    let changes = json!({"input": [[0], digit(0), digit(1)], "rule": [-2, 1]});
    assert_refused(&with(binary_barrier(), changes), "a common denominator");

    let mut shifted = sample("adder-three-halves");
    shifted["base"] = json!(["1000001/1000000"]);
    shifted["converters"][0]["anticipation"] = json!(1000);
    assert_refused(&shifted, "8192 bits");
}

#[test]
fn a_huge_graph_is_refused() {
    let without_a_rule = with(sample("barrier-golden"), json!({"rule": null}));
    assert_refused(&without_a_rule, "200000 carries");
    let changes =
        json!({"alphabet": elements(-1..=1), "input": elements([0, 1, 1 << 40]), "rule": [-2, 1]});
    let in_a_huge_box = with(binary_barrier(), changes);
    assert_refused(&in_a_huge_box, "200000 carries");
}

#[test]
fn a_short_machine_cannot_unfold_into_a_huge_one() {
    let count = 6000;
    let converter = json!({
        "input": elements(0..count as i64), "classes": vec![0; count], "anticipation": 1,
        "memory": 0, "carry": vec![[0]; count], "next": vec![[0]; count],
    });
    let adder = with(
        sample("adder-three-halves"),
        json!({"converters": [converter]}),
    );
    assert_refused(&adder, "the states times the input digits");
}

#[test]
fn a_check_ends_after_its_steps_and_says_so() {
    let meter = &mut Budget::default().start();
    let work = |steps| move |meter: &mut Meter| Ok(meter.tick(steps)?);
    assert_eq!(within_steps(100, meter, work(99)), Ok(()));
    let cause = "there are more than 100 steps in the check, which is the limit";
    let stopped = within_steps(100, meter, work(101));
    assert_eq!(stopped, Err(VerifyError::Unfinished(cause.into())));
}
