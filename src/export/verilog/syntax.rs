//! Numbers and tables in the syntax of Verilog.

use std::collections::BTreeMap;
use std::io::{self, Write};

use num_bigint::BigInt;
use num_traits::Signed;

/// With short keys, a line of a `case` then fits a screen.
const KEYS_PER_LINE: usize = 12;

/// A wire, an argument or the result of a function.
#[derive(Clone, Copy)]
pub struct Signal<'a> {
    pub name: &'a str,
    pub bits: usize,
}

/// A signed literal of any size.
pub fn signed_literal(n: &BigInt) -> String {
    let sign = if n.is_negative() { "-" } else { "" };
    format!("{sign}{}'sd{}", n.bits() + 1, n.abs())
}

/// A function that looks its argument up among `rows`, which are pairs of a key and a value.
pub fn write_function(
    function: Signal,
    key_bits: usize,
    rows: impl Iterator<Item = (BigInt, BigInt)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let key = Signal {
        name: "key",
        bits: key_bits,
    };
    writeln!(
        out,
        "  function [{}:0] {}(input [{}:0] key);",
        function.bits - 1,
        function.name,
        key.bits - 1
    )?;
    write_case("    ", key, function, rows, out)?;
    writeln!(out, "  endfunction")
}

/// A `case` that sets `target`. Keys with one value share a line, and the commonest value is the
/// default.
pub fn write_case(
    indent: &str,
    selector: Signal,
    target: Signal,
    rows: impl Iterator<Item = (BigInt, BigInt)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rows_by_key: BTreeMap<_, _> = rows.collect();
    let mut keys_by_value = BTreeMap::<BigInt, Vec<String>>::new();
    for (key, value) in rows_by_key {
        let keys = keys_by_value.entry(value).or_default();
        keys.push(format!("{}'d{key}", selector.bits));
    }
    let default = commonest_value(&keys_by_value).clone();
    keys_by_value.remove(&default);

    let Signal { name, bits } = target;
    if keys_by_value.is_empty() {
        return writeln!(out, "{indent}{name} = {bits}'d{default};");
    }
    writeln!(out, "{indent}case ({})", selector.name)?;
    for (value, keys) in keys_by_value {
        for line in keys.chunks(KEYS_PER_LINE) {
            let line = line.join(", ");
            writeln!(out, "{indent}  {line}: {name} = {bits}'d{value};")?;
        }
    }
    writeln!(out, "{indent}  default: {name} = {bits}'d{default};")?;
    writeln!(out, "{indent}endcase")
}

/// The least of the values that have the most keys.
fn commonest_value(keys_by_value: &BTreeMap<BigInt, Vec<String>>) -> &BigInt {
    // Of equal maxima, `max_by_key` gives the last.
    let falling = keys_by_value.iter().rev();
    let commonest = falling.max_by_key(|(_, keys)| keys.len());
    let (value, _) = commonest.expect("every table has a row for 0");
    value
}
