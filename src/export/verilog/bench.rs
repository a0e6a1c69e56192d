//! The test bench. It knows the digits and the base, and nothing of how the adder works.

use std::io::{self, Write};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::Design;
use super::coding::signed;
use crate::input::spell_digit;

pub fn write(design: &Design, out: &mut dyn Write) -> io::Result<()> {
    let (adder, codes) = (&design.adder, &design.codes);
    let (degree, times_base) = (adder.ring.degree(), adder.ring.multiplier(adder.base));
    let spellings: Vec<_> = adder.digits.iter().map(spell_digit).collect();
    let row_sum = |row| {
        (0..degree)
            .map(|column| times_base.entry(row, column).abs())
            .sum::<BigInt>()
            .bits()
    };
    let digit_bits = adder
        .digits
        .iter()
        .flat_map(|digit| digit.big())
        .map(|c| c.bits())
        .max()
        .unwrap_or(0);
    let numbers = [
        ("@DIGITS@", adder.digits.len()),
        ("@DEGREE@", degree),
        (
            "@BASE_BITS@",
            (0..degree).map(row_sum).max().unwrap_or(1) as usize,
        ),
        ("@COORDINATE_BITS@", digit_bits as usize + 4),
        (
            "@SPELLING_LENGTH@",
            spellings.iter().map(String::len).max().unwrap_or(1),
        ),
    ];
    let template = design.fill(include_str!("bench.v"));
    let text = numbers.iter().fold(template, |text, (key, number)| {
        text.replace(key, &number.to_string())
    });
    let (before, after) = text.split_once("@DATA@\n").unwrap_or_default();
    out.write_all(before.as_bytes())?;
    for (index, (digit, spelling)) in adder.digits.iter().zip(&spellings).enumerate() {
        write!(
            out,
            "    code[{index}] = {}'d{}; spelling[{index}] = \"{spelling}\";",
            codes.bits,
            codes.code(index)
        )?;
        for (k, c) in digit.big().iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            write!(out, " coordinate[{}] = {};", index * degree + k, signed(c))?;
        }
        writeln!(out)?;
    }
    for at in 0..degree * degree {
        let entry = times_base.entry(at / degree, at % degree);
        if !entry.is_zero() {
            writeln!(out, "    times_base[{at}] = {};", signed(entry))?;
        }
    }
    out.write_all(after.as_bytes())
}
