//! A pass for a rounding formula: sums of products and a shift, with no table.

use std::io::{self, Write};

use num_bigint::BigInt;

use super::codes::{bit_length, wrapped};
use super::design::Design;
use crate::algebra::Element;
use crate::certificate::Rounding;
use crate::export::template::fill;

pub fn write_pass(design: &Design, formula: &Rounding, out: &mut dyn Write) -> io::Result<()> {
    let correction = terms(Operation::Subtract, &formula.rule, |lag| {
        format!("k[j-{lag}]")
    });
    let text = fill(
        &design.fill(include_str!("formula.v")),
        &[
            ("@SHIFT@", &formula.shift),
            ("@TAPS@", &formula.weights.len()),
            ("@ESTIMATE@", &estimate(design, formula)),
            ("@CORRECTION@", &correction),
        ],
    );
    out.write_all(text.as_bytes())
}

/// offset + Σ weights[i]·w[j−i]. The least digit sum is taken from each w, which makes it unsigned,
/// and the constant term makes up for that.
fn estimate(design: &Design, formula: &Rounding) -> String {
    let input = design.conversion.input.iter();
    let least = input.filter_map(Element::as_integer).min();
    let least = least.expect("0 is an input digit");
    let weight_sum: BigInt = formula.weights.iter().sum();
    let constant = weight_sum * least + formula.offset;

    let value_bits = design.value_codes.bits;
    let raised_digit = |lag| {
        let place = formula.weights.len() - 1 - lag;
        let raise = least.unsigned_abs();
        format!("{{w[{place}*V +: V] + {value_bits}'d{raise}}}")
    };
    let products = terms(Operation::Add, &formula.weights, raised_digit);
    let bits = value_bits + formula.shift as usize;
    format!("{bits}'d{}{products}", wrapped(&constant, bits))
}

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Subtract,
}

/// Text that adds or subtracts factors[i]·signal(i) for each i, with one term on a line.
fn terms(operation: Operation, factors: &[i64], signal: impl Fn(usize) -> String) -> String {
    let mut text = String::new();
    for (lag, &factor) in factors.iter().enumerate() {
        if factor == 0 {
            continue;
        }
        let is_plus = match operation {
            Operation::Add => factor > 0,
            Operation::Subtract => factor < 0,
        };
        let sign = if is_plus { '+' } else { '-' };
        let size = factor.unsigned_abs();
        let bits = bit_length(size);
        text += &format!("\n        {sign} {bits}'d{size} * {}", signal(lag));
    }
    text
}
