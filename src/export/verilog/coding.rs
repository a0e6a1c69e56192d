//! Digits and ring elements as bits, and tables as Verilog functions.

use std::collections::BTreeMap;
use std::io::{self, Write};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::algebra::Element;
use crate::system::Conversion;

pub fn wrapped(n: &BigInt, bits: usize) -> BigInt {
    n.mod_floor(&(BigInt::from(1) << bits))
}

/// A signed literal of any size.
pub fn signed(n: &BigInt) -> String {
    format!(
        "{}{}'sd{}",
        if n.is_negative() { "-" } else { "" },
        n.bits() + 1,
        n.abs()
    )
}

/// Bits for the numbers below `count`.
pub fn bits_for(count: usize) -> usize {
    (count.next_power_of_two().trailing_zeros() as usize).max(1)
}

/// The digits at the ports: integers as themselves, and other alphabets numbered. Either way, 0 has the code 0.
pub struct Codes {
    pub bits: usize,
    codes: Vec<BigInt>,
    kind: &'static str,
}

impl Codes {
    pub fn new(digits: &[Element]) -> Self {
        let Some(integers) = digits
            .iter()
            .map(Element::as_integer)
            .collect::<Option<Vec<_>>>()
        else {
            let mut counter = 1..;
            let number = |digit: &Element| {
                if digit.is_zero() {
                    0
                } else {
                    counter.next().unwrap_or(0)
                }
            };
            let codes = digits.iter().map(number).map(BigInt::from).collect();
            return Self {
                bits: bits_for(digits.len()),
                codes,
                kind: "numbered",
            };
        };
        let negative = integers.iter().any(|&n| n < 0);
        let magnitude = integers
            .iter()
            .map(|&n| 64 - n.max(!n).leading_zeros() as usize)
            .max()
            .unwrap_or(0);
        let bits = (magnitude + usize::from(negative)).max(1);
        let codes = integers.iter().map(|&n| wrapped(&n.into(), bits)).collect();
        Self {
            bits,
            codes,
            kind: if negative {
                "in two's complement"
            } else {
                "unsigned"
            },
        }
    }

    pub fn code(&self, digit: usize) -> BigInt {
        self.codes[digit].clone()
    }

    /// Several digits side by side, the first in the lowest bits.
    pub fn string(&self, digits: &[u32]) -> BigInt {
        digits.iter().rev().fold(BigInt::zero(), |high, &digit| {
            (high << self.bits) + &self.codes[digit as usize]
        })
    }

    pub fn write_legend(&self, digits: &[Element], out: &mut dyn Write) -> io::Result<()> {
        let Self { bits, kind, .. } = self;
        writeln!(
            out,
            "//\n// A digit has {bits} bits and is {kind}. Other codes are not valid input."
        )?;
        self.codes
            .iter()
            .zip(digits)
            .try_for_each(|(code, digit)| writeln!(out, "//   {bits}'b{code:0bits$b} = {digit}"))
    }
}

/// A linear map from the ring to the integers modulo 2^bits, which tells all digits and digit sums apart. Each
/// coordinate gets a field as wide as its range among them. Carries may overflow: the digit written comes out right.
pub struct Packed {
    pub bits: usize,
    /// Where each coordinate's field starts, unless that coordinate is 0 in every digit.
    offsets: Vec<Option<usize>>,
}

impl Packed {
    pub fn new(conversion: &Conversion) -> Self {
        let digits: Vec<_> = conversion
            .alphabet
            .iter()
            .chain(&conversion.input)
            .map(Element::big)
            .collect();
        let mut bits = 0;
        let field = |k: usize| {
            let values = || digits.iter().map(|digit| &digit[k]);
            let width = (values().max()? - values().min()?).bits() as usize;
            bits += width;
            (width > 0).then_some(bits - width)
        };
        let offsets = (0..conversion.ring.degree()).map(field).collect();
        Self {
            bits: bits.max(1),
            offsets,
        }
    }

    pub fn code(&self, x: &Element) -> BigInt {
        let fields = x
            .big()
            .into_iter()
            .zip(&self.offsets)
            .filter_map(|(c, &offset)| Some(c << offset?));
        wrapped(&fields.sum(), self.bits)
    }
}

/// A `case` that sets `target`. Keys with one value share a line, and the commonest value is the default.
pub fn write_case(
    out: &mut dyn Write,
    indent: usize,
    (selector, selector_bits): (&str, usize),
    (target, target_bits): (&str, usize),
    rows: impl Iterator<Item = (BigInt, BigInt)>,
) -> io::Result<()> {
    let mut groups = BTreeMap::<BigInt, Vec<String>>::new();
    for (key, value) in rows.collect::<BTreeMap<_, _>>() {
        groups
            .entry(value)
            .or_default()
            .push(format!("{selector_bits}'d{key}"));
    }
    let commonest = groups
        .iter()
        .rev()
        .max_by_key(|(_, keys)| keys.len())
        .map(|(value, _)| value.clone());
    let (default, space) = (commonest.unwrap_or_default(), " ".repeat(indent));
    groups.remove(&default);
    if groups.is_empty() {
        return writeln!(out, "{space}{target} = {target_bits}'d{default};");
    }
    writeln!(out, "{space}case ({selector})")?;
    for (value, keys) in groups {
        for keys in keys.chunks(12) {
            writeln!(
                out,
                "{space}  {}: {target} = {target_bits}'d{value};",
                keys.join(", ")
            )?;
        }
    }
    writeln!(
        out,
        "{space}  default: {target} = {target_bits}'d{default};\n{space}endcase"
    )
}

pub fn write_function(
    out: &mut dyn Write,
    name: &str,
    key_bits: usize,
    value_bits: usize,
    rows: impl Iterator<Item = (BigInt, BigInt)>,
) -> io::Result<()> {
    writeln!(
        out,
        "  function [{}:0] {name}(input [{}:0] key);",
        value_bits - 1,
        key_bits - 1
    )?;
    write_case(out, 4, ("key", key_bits), (name, value_bits), rows)?;
    writeln!(out, "  endfunction")
}
