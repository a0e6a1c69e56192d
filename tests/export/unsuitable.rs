//! Formats that do not go with a certificate, and flags that do not go with a format.

use super::samples::{BARRIERS, BINARY, FORMULA, IMPOSSIBLE};
use crate::support::Scratch;

const MACHINE_FORMATS: [&str; 6] = [
    "csv",
    "conversion-csv",
    "walnut",
    "walnut-transducer",
    "svg --picture growth",
    "svg --picture narrowing",
];

/// The export of `c.json` must be refused for this cause, before anything is written.
#[track_caller]
fn assert_refused(scratch: &Scratch, format: &str, cause: &str) {
    let refused = scratch.paradd(&format!("export c.json --format {format}"));
    assert_eq!(refused.fails(2, cause).out, "");
}

#[test]
fn a_formula_has_no_machine() {
    let scratch = Scratch::new();
    scratch.solve("c", FORMULA);
    for format in MACHINE_FORMATS {
        assert_refused(&scratch, format, "given by a formula");
    }
}

#[test]
fn a_proof_of_impossibility_has_no_adder() {
    let scratch = Scratch::new();
    for (proof, scope) in [
        (IMPOSSIBLE, "anticipation $0$"),
        (BARRIERS[1].1, "any anticipation"),
    ] {
        scratch.solve("c", proof);
        for format in MACHINE_FORMATS.into_iter().chain(["python", "verilog"]) {
            assert_refused(&scratch, format, "proof of impossibility");
        }
        let sum = scratch.paradd("add c.json 1 1");
        sum.fails(2, "proof of impossibility");
        let summary = scratch.export("c", "latex");
        assert!(summary.contains(&format!("addition with {scope} is impossible")));
        assert!(
            scratch
                .export("c", "svg")
                .contains("Digits by residue class")
        );
    }
}

#[test]
fn a_machine_beside_a_formula_has_a_table_once_it_is_chosen() {
    let scratch = Scratch::new();
    scratch.write("c.json", scratch.adder("machine-and-formula").to_string());
    for format in MACHINE_FORMATS {
        assert_refused(&scratch, format, "converter 2 is given by a formula");
    }
    scratch.export("c", "csv --converter 1");
    assert_refused(&scratch, "csv --converter 0", "has the converters 1 to 2");
    assert_refused(&scratch, "csv --converter 3", "has the converters 1 to 2");
    assert_refused(
        &scratch,
        "python --converter 1",
        "always holds all converters",
    );
}

#[test]
fn a_flag_of_another_format_is_refused() {
    let scratch = Scratch::new();
    scratch.solve("c", BINARY);
    let cause = "--picture applies only to --format svg";
    assert_refused(&scratch, "csv --picture digits", cause);
}
