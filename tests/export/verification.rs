//! `paradd verify` on certificates.

use super::samples::BINARY;
use crate::support::{Scratch, project_file};

#[test]
fn every_file_is_checked_and_the_status_is_the_highest() {
    let scratch = Scratch::new();
    let mut certificate = scratch.solve("b", BINARY);
    certificate["carry"][1][0] = 7.into();
    scratch.write("wrong.json", certificate.to_string());
    scratch.write("cut.json", &scratch.read("b.json")[..50]);
    scratch
        .paradd("verify wrong.json b.json")
        .fails(1, "wrong.json: WRONG")
        .fails(1, "b.json: ok: adder: adds at once");
    scratch
        .paradd("verify none.json cut.json wrong.json b.json")
        .fails(2, "cut.json: malformed")
        .fails(2, "b.json: ok");
}

#[test]
fn a_check_that_runs_out_of_time_is_no_refutation() {
    let scratch = Scratch::new();
    scratch.solve("b", BINARY);
    let unfinished = scratch
        .paradd("verify b.json --time-limit 0.000000001")
        .fails(3, "not checked to the end");
    assert!(!unfinished.out.contains("WRONG"));
}

#[test]
fn a_certificate_must_be_about_the_given_system() {
    let scratch = Scratch::new();
    scratch.solve("b", BINARY);
    scratch.run("verify b.json --base 2 --alphabet -1..1");
    scratch
        .paradd("verify b.json --base -2 --alphabet -1..1")
        .fails(1, "another ring, base or alphabet");
}

#[test]
fn the_sample_certificates_get_their_verdicts() {
    let scratch = Scratch::new();
    for (name, status, verdict) in [
        ("adder-base-2", 0, "adds at once, memory 2"),
        ("obstruction-i-root-2", 0, "no parallel addition"),
        ("obstruction-knuth", 0, "no parallel addition"),
        ("adder-by-classes", 0, "anticipation 3, locality 79"),
        ("barrier-2+root-2", 0, "with any anticipation"),
        ("barrier-binary", 0, "with any anticipation"),
        ("wrong-barrier-alphabet", 1, "every bridge can be crossed"),
        ("wrong-barrier-bridges", 1, "every bridge can be crossed"),
        ("wrong-barrier-rule", 1, "no coefficient of the rule"),
        ("wrong-classes-anticipation", 1, "not in the alphabet"),
        ("wrong-formula-anticipation", 1, "only bounded by -5..5"),
        ("wrong-fraction", 1, "writes -7/3"),
        ("wrong-digit", 1, "writes -4, which is not in the alphabet"),
        ("wrong-memory", 1, "depends on more than the last"),
        ("wrong-obstruction", 1, "the carry 0 survives"),
        ("wrong-ripple-carry", 1, "arbitrarily far to the right"),
    ] {
        let path = project_file(&format!("tests/export/certificates/{name}.json"));
        scratch.write("sample.json", std::fs::read(path).unwrap());
        scratch.paradd("verify sample.json").fails(status, verdict);
    }
}

#[test]
fn the_verdict_of_a_one_sided_adder_names_no_anticipation() {
    let scratch = Scratch::new();
    scratch.adder("anticipation");
    assert!(
        scratch
            .run("verify anticipation.json")
            .ends_with(" states\n")
    );
}
