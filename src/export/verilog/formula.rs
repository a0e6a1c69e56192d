//! A pass for a rounding formula: sums of products and a shift, with no table.

use std::io::{self, Write};

use num_bigint::BigInt;

use super::Design;
use super::coding::wrapped;
use crate::algebra::Element;
use crate::certificate::Rounding;

/// The terms factor[i]·signal(i), one on a line, each added or each subtracted.
fn terms(factors: &[i64], signal: impl Fn(usize) -> String, subtract: bool) -> String {
    let term = |(lag, &factor): (usize, &i64)| {
        let (sign, size) = (
            if (factor < 0) == subtract { '+' } else { '-' },
            factor.unsigned_abs(),
        );
        format!(
            "\n        {sign} {}'d{size} * {}",
            u64::BITS - size.leading_zeros(),
            signal(lag)
        )
    };
    factors
        .iter()
        .enumerate()
        .filter(|(_, factor)| **factor != 0)
        .map(term)
        .collect()
}

pub fn write_pass(design: &Design, formula: &Rounding, out: &mut dyn Write) -> io::Result<()> {
    let Rounding {
        rule,
        weights,
        offset,
        shift,
    } = formula;
    let (bits, input) = (
        design.packed.bits,
        &design.adder.certificate.conversion.input,
    );
    let least = input
        .iter()
        .filter_map(Element::as_integer)
        .min()
        .unwrap_or(0);
    let constant = weights
        .iter()
        .map(|&weight| BigInt::from(weight) * least)
        .sum::<BigInt>()
        + offset;
    let wide = bits + *shift as usize;
    let raised = |lag: usize| {
        format!(
            "{{w[{}*V +: V] + {bits}'d{}}}",
            weights.len() - 1 - lag,
            least.unsigned_abs()
        )
    };
    let keys = [
        ("@SHIFT@", shift.to_string()),
        ("@TAPS@", weights.len().to_string()),
        (
            "@ESTIMATE@",
            format!(
                "{wide}'d{}{}",
                wrapped(&constant, wide),
                terms(weights, raised, false)
            ),
        ),
        (
            "@CORRECTION@",
            terms(rule, |lag| format!("k[j-{lag}]"), true),
        ),
    ];
    let text = keys.iter().fold(
        design.fill(include_str!("formula.v")),
        |text, (key, value)| text.replace(key, value),
    );
    out.write_all(text.as_bytes())
}
