//! `paradd add`, `Certificate::add`, and `paradd verify` on certificates.

use paradd::{AddError, Budget, Certificate};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::arithmetic::Numeration;
use super::samples::{ADDERS, BINARY, DECIMAL, EISENSTEIN, ONLY_CONVERTS};
use crate::support::Scratch;

#[test]
fn adders_preserve_the_value_of_random_sums() {
    let (scratch, random) = (Scratch::new(), &mut ChaCha8Rng::seed_from_u64(5));
    for (name, flags) in ADDERS {
        let json = scratch.solve(name, flags);
        let (numeration, certificate) = (
            Numeration::of(&json),
            Certificate::from_json(&json.to_string()).unwrap(),
        );
        for trial in 0..40 {
            let most = if trial < 30 { 8 } else { 600 };
            let [x, y] = [(); 2].map(|()| {
                let (whole, fraction) =
                    (random.random_range(1..most), random.random_range(0..most));
                numeration.random(random, whole, fraction)
            });
            let sum = certificate.add(&x, &y, &Budget::default()).unwrap();
            assert!(
                numeration.is_sum(&x, &y, &sum),
                "{name}, trial {trial}: {x} + {y} gave {sum}"
            );
            let again = certificate.add(&sum, &x, &Budget::default()).unwrap();
            assert!(
                numeration.is_sum(&sum, &x, &again),
                "{name}, trial {trial}: {sum} + {x} gave {again}"
            );
        }
    }
}

#[test]
fn long_operands_come_from_files() {
    let (scratch, random) = (Scratch::new(), &mut ChaCha8Rng::seed_from_u64(6));
    let numeration = Numeration::of(&scratch.solve("e", EISENSTEIN));
    let (x, y) = (
        numeration.random(random, 50_000, 7),
        numeration.random(random, 40_000, 0),
    );
    scratch.write("x.txt", &x);
    scratch.write(
        "y",
        y.replace(' ', "\r\n")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    assert!(numeration.is_sum(&x, &y, &scratch.paradd("add e.json @x.txt @y").ok()));
    scratch
        .paradd("add e.json x.txt y")
        .fails(2, "write @x.txt");
}

#[test]
fn the_working_has_sums_carries_and_exact_values() {
    let scratch = Scratch::new();
    scratch.solve("d", DECIMAL);
    assert_eq!(scratch.paradd("add d.json 66.6 -1,6.5").ok(), "6 3 . 1\n");
    assert_eq!(scratch.paradd("add d.json 1.1 -1.-1").ok(), "0\n");
    let working = scratch.paradd("add d.json 66.6 -1,6.5 --explain").ok();
    let squeezed = working.split_whitespace().collect::<Vec<_>>().join(" ");
    for line in [
        "digit sum 0 5 12 11",
        "carry out 0 0 1 1",
        "result 0 6 3 1",
        "= 333/5",
        "= -7/2",
        "= 631/10",
    ] {
        assert!(squeezed.contains(line), "no {line:?} in\n{working}");
    }
    // 1/(omega - 1) = (-omega - 2)/3.
    scratch.solve("e", EISENSTEIN);
    let json: Value =
        serde_json::from_str(&scratch.paradd("add e.json 0.1 1,0 --json --explain").ok()).unwrap();
    assert_eq!(
        [&json["x_value"], &json["y_value"], &json["sum_value"]],
        ["(-omega - 2)/3", "omega - 1", "(2*omega - 5)/3"]
    );
    assert_eq!(json["passes"][0]["fraction"], 1);
}

#[test]
fn only_a_right_adder_adds() {
    let scratch = Scratch::new();
    let mut certificate = scratch.solve("b", BINARY);
    scratch
        .paradd("add b.json 1,2,1 1")
        .fails(2, "X: digit 2: `2` is not in the alphabet");
    scratch.solve("c", ONLY_CONVERTS);
    scratch.paradd("add c.json 1 1").fails(2, "only converts");
    certificate["memory"] = 1.into();
    scratch.write("wrong.json", certificate.to_string());
    for command in ["add wrong.json 1 1", "export wrong.json --format python"] {
        assert_eq!(
            scratch
                .paradd(command)
                .fails(1, "the certificate is wrong")
                .out,
            ""
        );
    }
    let wrong = Certificate::from_json(&certificate.to_string()).unwrap();
    assert!(matches!(
        wrong.add("1", "1", &Budget::default()),
        Err(AddError::Unverified(_))
    ));
}

#[test]
fn verify_checks_every_file_and_gives_the_highest_status() {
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
    let unfinished = scratch
        .paradd("verify b.json --time-limit 0.000000001")
        .fails(3, "not checked to the end");
    assert!(!unfinished.out.contains("WRONG"));
    scratch
        .paradd("verify b.json --base 2 --alphabet -1..1")
        .ok();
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
        ("wrong-digit", 1, "writes -4, which is not in the alphabet"),
        ("wrong-memory", 1, "depends on more than the last"),
        ("wrong-obstruction", 1, "the carry 0 survives"),
        ("wrong-ripple-carry", 1, "arbitrarily far to the right"),
    ] {
        let path = format!(
            "{}/tests/export/certificates/{name}.json",
            env!("CARGO_MANIFEST_DIR")
        );
        scratch.write("sample.json", std::fs::read(path).unwrap());
        scratch.paradd("verify sample.json").fails(status, verdict);
    }
}
