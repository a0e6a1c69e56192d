//! The test bench. It knows the digits and the base, and nothing of how the adder works.

use std::io::{self, Write};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::design::Design;
use super::syntax::signed_literal;
use crate::algebra::{Element, Matrix, common_denominator};
use crate::export::template::{fill, split_at, with_lines_if};
use crate::input::spell_digit;
use crate::system::DigitId;

/// Room for a sign, and for the sum of the three numbers that the bench compares.
const SPARE_BITS: u64 = 4;

pub fn write_bench(design: &Design, out: &mut dyn Write) -> io::Result<()> {
    let adder = design.adder;
    let degree = adder.ring.degree();
    let denominator = adder.base.denominator();
    let is_fraction = !adder.base.is_whole();
    let times_base = adder.ring.multiplier(&adder.base.times(&denominator));
    let mut base_bits = growth_bits(&times_base, degree);
    if is_fraction {
        // The powers of the numerator and of the denominator can add up.
        base_bits = base_bits.max(denominator.bits()) + 1;
    }
    // Multiplying all digits by one factor leaves a right sum right, and a wrong one wrong.
    let factor = common_denominator(adder.digits);
    let whole_digits: Vec<_> = adder.digits.iter().map(|it| it.times(&factor)).collect();
    let spellings: Vec<_> = adder.digits.iter().map(spell_digit).collect();
    let longest_spelling = spellings.iter().map(String::len).fold(0, usize::max);
    let coordinates = whole_digits.iter().flat_map(Element::big);
    let coordinate_bits = coordinates.map(|c| c.bits()).fold(0, u64::max);
    let template = with_lines_if(include_str!("bench.v"), "@IF_FRACTION@", is_fraction);
    let text = fill(
        &design.fill(&template),
        &[
            ("@DIGITS@", &adder.digits.len()),
            ("@DEGREE@", &degree),
            ("@BASE_BITS@", &base_bits),
            ("@SCALED@", &if is_fraction { "scale * " } else { "" }),
            ("@DENOMINATOR@", &signed_literal(&denominator)),
            ("@COORDINATE_BITS@", &(coordinate_bits + SPARE_BITS)),
            ("@SPELLING_LENGTH@", &longest_spelling),
        ],
    );
    let (before, after) = split_at(&text, "@DATA@\n");
    out.write_all(before.as_bytes())?;
    for (digit, spelling) in DigitId::all(spellings.len()).zip(&spellings) {
        write_digit(design, digit, &whole_digits[digit], spelling, out)?;
    }
    write_base(&times_base, degree, out)?;
    out.write_all(after.as_bytes())
}

/// How many bits longer a coordinate can get in one multiplication by the base.
fn growth_bits(times_base: &Matrix, degree: usize) -> u64 {
    let mut bits = 0;
    for row in 0..degree {
        let sizes = (0..degree).map(|column| times_base.entry(row, column).abs());
        bits = bits.max(sizes.sum::<BigInt>().bits());
    }
    bits
}

/// The bench starts with all coordinates 0, so only the others are set.
fn write_digit(
    design: &Design,
    digit: DigitId,
    value: &Element,
    spelling: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let bits = design.digit_codes.bits;
    let code = design.digit_codes.code(digit);
    write!(out, "    code[{digit}] = {bits}'d{code};")?;
    write!(out, " spelling[{digit}] = \"{spelling}\";")?;
    let coordinates = value.big();
    let first_place = digit.index() * coordinates.len();
    for (place, coordinate) in (first_place..).zip(&coordinates) {
        if !coordinate.is_zero() {
            let literal = signed_literal(coordinate);
            write!(out, " coordinate[{place}] = {literal};")?;
        }
    }
    writeln!(out)
}

/// The entries other than 0 of the base's matrix, row by row.
fn write_base(times_base: &Matrix, degree: usize, out: &mut dyn Write) -> io::Result<()> {
    for place in 0..degree * degree {
        let entry = times_base.entry(place / degree, place % degree);
        if !entry.is_zero() {
            writeln!(out, "    times_base[{place}] = {};", signed_literal(entry))?;
        }
    }
    Ok(())
}
