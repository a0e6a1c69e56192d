//! Tables of a weight function, for base 2 on the input digits −2..2.

use std::collections::BTreeSet;

use rand::seq::IteratorRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use super::samples::{BINARY_INPUT, assert_wrong, binary_machine, elements, read, with};
use crate::budget::Budget;
use crate::certificate::error::VerifyError;
use crate::certificate::verify::{Verdict, WeightTable, WindowForm, verify_tables};
use crate::system::{Anticipation, Base, System};

/// A window, most significant digit first, and its carry.
type Row = (Vec<i64>, i64);

/// Even digits settle at once, and odd ones by the sign of the next digit.
fn binary_rows() -> Vec<Row> {
    let mut rows = vec![(vec![-2], -1), (vec![0], 0), (vec![2], 1)];
    for next in BINARY_INPUT {
        rows.push((vec![1, next], i64::from(next > 0)));
        rows.push((vec![-1, next], -i64::from(next < 0)));
    }
    rows
}

/// The alphabet is −reach..reach.
fn verify_rows(rows: &[Row], reach: i64) -> Result<Verdict, VerifyError> {
    verify_delayed_rows(rows, (-reach..=reach).collect(), 0)
}

fn verify_delayed_rows(
    rows: &[Row],
    alphabet: BTreeSet<i64>,
    delay: usize,
) -> Result<Verdict, VerifyError> {
    let alphabet = json!({"alphabet": elements(alphabet)});
    let conversion = read(&with(binary_machine(), alphabet)).conversion;
    let ring = &conversion.ring;
    let (form, anticipation) = match delay {
        0 => (WindowForm::AsInSystem, Anticipation::NONE),
        _ => (WindowForm::Delayed(delay), Anticipation::Any),
    };
    let mut table = WeightTable::new(&conversion, form);
    for (line, (window, carry)) in (1..).zip(rows) {
        let window: Vec<_> = window.iter().map(|&digit| [ring.integer(digit)]).collect();
        table.insert(line, &window, &ring.integer(*carry))?;
    }
    assert_eq!(table.row_count(), rows.len());
    let base = Base::new(ring.clone(), conversion.base.clone()).unwrap();
    let input = Some(conversion.input.clone());
    let system = System::new(base, conversion.alphabet.clone(), input, 1, anticipation);
    verify_tables(&[table], &system.unwrap(), &mut Budget::default().start())
}

fn meets_the_definition(rows: &[Row], reach: i64) -> bool {
    let carry = |digits: [i64; 2]| {
        let row = rows.iter().find(|(window, _)| digits.starts_with(window));
        row.unwrap().1
    };
    let is_legal = |a, b, c| (a + carry([b, c]) - 2 * carry([a, b])).abs() <= reach;
    let for_all_digits = |holds: &dyn Fn(i64) -> bool| BINARY_INPUT.into_iter().all(holds);
    carry([0, 0]) == 0
        && for_all_digits(&|a| for_all_digits(&|b| for_all_digits(&|c| is_legal(a, b, c))))
}

#[test]
fn altered_tables_pass_exactly_if_they_meet_the_definition() {
    let verdict = verify_rows(&binary_rows(), 1).unwrap();
    assert_eq!(verdict.to_string(), "adder: adds at once, memory 2");
    let mut passed = 0;
    for reach in 1..=4 {
        for row in 0..binary_rows().len() {
            for carry in -2..=2 {
                let mut rows = binary_rows();
                rows[row].1 = carry;
                let is_right = meets_the_definition(&rows, reach);
                assert_eq!(verify_rows(&rows, reach).is_ok(), is_right, "{rows:?}");
                passed += usize::from(is_right);
            }
        }
    }
    assert!((60..200).contains(&passed), "{passed}");
}

/// Rows for all inputs that begin with `window`, none longer than three digits.
fn random_rows(window: Vec<i64>, random: &mut ChaCha8Rng) -> Vec<Row> {
    if window.len() == 3 || (!window.is_empty() && random.random_bool(0.7)) {
        let is_zeros = window.iter().all(|&digit| digit == 0);
        return vec![(window, random.random_range(-9..=9) * i64::from(!is_zeros))];
    }
    let longer = BINARY_INPUT.map(|digit| [&window[..], &[digit]].concat());
    longer.map(|window| random_rows(window, random)).concat()
}

#[test]
fn a_table_with_a_delay_passes_exactly_if_the_alphabet_holds_all_that_it_writes() {
    let random = &mut ChaCha8Rng::seed_from_u64(0);
    for _ in 0..200 {
        let rows = random_rows(Vec::new(), random);
        let carry = |digits: &[i64]| {
            rows.iter()
                .find(|row| digits.starts_with(&row.0))
                .unwrap()
                .1
        };
        let delay = random.random_range(1..=4);
        let mut written = BTreeSet::new();
        for number in 0..5_usize.pow(5) {
            let digits = [1, 5, 25, 125, 625].map(|power| BINARY_INPUT[number / power % 5]);
            written.insert(digits[delay] + carry(&digits[1..]) - 2 * carry(&digits));
        }
        assert!(
            verify_delayed_rows(&rows, written.clone(), delay).is_ok(),
            "{rows:?}"
        );
        let missing = *written.iter().filter(|&&z| z != 0).choose(random).unwrap();
        written.remove(&missing);
        assert_wrong(
            verify_delayed_rows(&rows, written, delay),
            "not in the alphabet",
        );
    }
}

#[test]
fn the_altered_row_is_the_one_that_is_named() {
    for row in 0..binary_rows().len() {
        let mut rows = binary_rows();
        rows[row].1 = 7;
        let named = format!("= 7 on line {} fails", row + 1);
        assert_wrong(verify_rows(&rows, 1), &named);
    }
}

#[test]
fn every_input_must_begin_with_exactly_one_window() {
    assert_wrong(verify_rows(&[], 1), "give them as `input`");
    for row in 0..binary_rows().len() {
        let mut rows = binary_rows();
        rows.remove(row);
        assert_wrong(verify_rows(&rows, 1), "has a gap");
    }
    for (window, cause) in [
        (vec![2], "overlaps the row on line 3"),
        (vec![2, 0], "overlaps the row on line 3"),
        (vec![1], "overlaps the row on line 4"),
        (vec![-1, 2], "overlaps the row on line 13"),
        (vec![], "overlaps"),
        (vec![3], "3 is not an input digit"),
    ] {
        let rows = [binary_rows(), vec![(window, 1)]].concat();
        assert_wrong(verify_rows(&rows, 1), cause);
    }
}
