//! `paradd add` and `Certificate::add`.

use paradd::{AddError, Budget};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::arithmetic::Numeration;
use super::samples::{ADDERS, BINARY, DECIMAL, EISENSTEIN, ONLY_CONVERTS, as_certificate, utf16};
use crate::support::{Scratch, assert_says, column};

/// A number with fewer than `limit` digits on each side of the point.
fn random_number(numeration: &Numeration, random: &mut impl Rng, limit: usize) -> String {
    let whole = random.random_range(1..limit);
    let fraction = random.random_range(0..limit);
    numeration.random(random, whole, fraction)
}

#[test]
fn adders_preserve_the_value_of_random_sums() {
    let scratch = Scratch::new();
    let random = &mut ChaCha8Rng::seed_from_u64(5);
    for (name, source) in ADDERS {
        let json = scratch.solve(name, source);
        let numeration = Numeration::of(&json);
        let certificate = as_certificate(&json);
        let checked_sum = |x: &str, y: &str| {
            let sum = certificate.add(x, y, &Budget::default()).unwrap();
            assert!(
                numeration.is_sum(x, y, &sum),
                "{name}: {x} + {y} gave {sum}"
            );
            sum
        };
        for trial in 0..40 {
            let limit = if trial < 30 { 8 } else { 600 };
            let x = random_number(&numeration, random, limit);
            let y = random_number(&numeration, random, limit);
            let sum = checked_sum(&x, &y);
            // A sum reads back as an operand.
            checked_sum(&sum, &x);
        }
    }
}

#[test]
fn long_operands_come_from_files() {
    let scratch = Scratch::new();
    let random = &mut ChaCha8Rng::seed_from_u64(6);
    let numeration = Numeration::of(&scratch.solve("e", EISENSTEIN));
    let x = numeration.random(random, 50_000, 7);
    let y = numeration.random(random, 40_000, 0);
    scratch.write("x.txt", &x);
    scratch.write("y", utf16(&y.replace(' ', "\r\n")));
    let sum = scratch.paradd("add e.json @x.txt @y").ok();
    assert!(numeration.is_sum(&x, &y, &sum));

    let without_at = scratch.paradd("add e.json x.txt y");
    without_at.fails(2, "write @x.txt");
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
}

#[test]
fn the_working_says_how_each_converter_anticipates() {
    let scratch = Scratch::new();
    scratch.adder("shifted-and-classes");
    let command = "add shifted-and-classes.json 2,-2.1 2,-1 --explain";
    let working = scratch.paradd(command).ok();
    let shifted = "Pass 2 of 4, by converter 1\nresult = (3/2)^2 * digit sum";
    assert_says(&working, shifted);
    let delayed = "by converter 2\nThe carry out of position j reads the digit sums up to j + 1.";
    assert_says(&working, delayed);

    let json: Value = serde_json::from_str(&scratch.run(&format!("{command} --json"))).unwrap();
    assert_eq!(json["sum_value"], "11/3");
    let passes = json["passes"].as_array().unwrap();
    assert_eq!(column(passes, "converter"), ["1", "1", "2", "2"]);
    assert_eq!(column(passes, "shift"), ["2", "2", "0", "0"]);
}

#[test]
fn a_long_sum_with_a_delay_is_right_across_its_pieces() {
    let scratch = Scratch::new();
    let random = &mut ChaCha8Rng::seed_from_u64(4);
    for name in ["golden-classes", "golden-formula"] {
        let json = scratch.adder(name);
        let numeration = Numeration::of(&json);
        let [x, y] = [(); 2].map(|()| numeration.random(random, 35_000, 3));
        let sum = as_certificate(&json).add(&x, &y, &Budget::default());
        assert!(numeration.is_sum(&x, &y, &sum.unwrap()), "{name}");
    }
}

#[test]
fn json_has_exact_values_and_the_passes() {
    let scratch = Scratch::new();
    scratch.solve("e", EISENSTEIN);
    let printed = scratch.paradd("add e.json 0.1 1,0 --json --explain").ok();
    let json: Value = serde_json::from_str(&printed).unwrap();
    // 1/(omega - 1) = (-omega - 2)/3.
    assert_eq!(json["x_value"], "(-omega - 2)/3");
    assert_eq!(json["y_value"], "omega - 1");
    assert_eq!(json["sum_value"], "(2*omega - 5)/3");
    assert_eq!(json["passes"][0]["fraction"], 1);
}

#[test]
fn a_foreign_digit_or_a_mere_converter_is_refused() {
    let scratch = Scratch::new();
    scratch.solve("b", BINARY);
    let foreign = scratch.paradd("add b.json 1,2,1 1");
    foreign.fails(2, "X: digit 2: `2` is not in the alphabet");
    scratch.solve("c", ONLY_CONVERTS);
    scratch.paradd("add c.json 1 1").fails(2, "only converts");
}

#[test]
fn a_wrong_certificate_is_not_used() {
    let scratch = Scratch::new();
    let mut wrong = scratch.solve("b", BINARY);
    wrong["memory"] = 1.into();
    scratch.write("wrong.json", wrong.to_string());
    for command in ["add wrong.json 1 1", "export wrong.json --format python"] {
        let refused = scratch.paradd(command).fails(1, "the certificate is wrong");
        assert_eq!(refused.out, "");
    }
    let sum = as_certificate(&wrong).add("1", "1", &Budget::default());
    assert!(matches!(sum, Err(AddError::Unverified(_))));
}

#[test]
fn a_long_string_of_sums_is_converted_its_anticipation_late() {
    let scratch = Scratch::new();
    let random = &mut ChaCha8Rng::seed_from_u64(3);
    for (name, anticipation) in [("golden-classes", 2), ("golden-formula", 7)] {
        let json = scratch.adder(name);
        let converter = as_certificate(&json).converter(&Budget::default()).unwrap();
        let digits = converter.input_digits();
        let digit = |_| random.random_range(0..digits.len() as u8);
        // This is more than one thread takes at a time.
        let mut input: Vec<u8> = (0..75_000).map(digit).collect();
        let zero = digits.iter().position(|digit| digit == "0").unwrap();
        input.extend(vec![zero as u8; converter.memory()]);
        let mut output = vec![0; input.len()];
        converter.convert(&input, &mut output).unwrap();

        let spell = |string: &[u8], digits: &[String]| {
            String::from_iter(
                string
                    .iter()
                    .rev()
                    .map(|&it| format!("{} ", digits[usize::from(it)])),
            )
        };
        let (fraction, whole) = output.split_at(anticipation);
        let alphabet = converter.alphabet();
        let written = format!(
            "{}. {}",
            spell(whole, &alphabet),
            spell(fraction, &alphabet)
        );
        assert!(
            Numeration::of(&json).is_sum(&spell(&input, &digits), "0", &written),
            "{name}"
        );
    }
}
