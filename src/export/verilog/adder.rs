//! The top module. It turns digits into the values of blocks, adds in one or more passes, and turns
//! the blocks of the sum back into digits.

use std::io::{self, Write};

use super::design::{Design, PassModule};
use super::syntax::{Signal, write_function};
use crate::export::template::split_at;
use crate::system::DigitId;

/// Each earlier pass has made the partial sum longer, and its anticipation has moved the point.
struct PassStart {
    /// An expression for the number of blocks.
    length: String,
    /// How many of those lie right of the point.
    fraction: usize,
}

pub fn write_adder(design: &Design, out: &mut dyn Write) -> io::Result<()> {
    let text = design.fill(include_str!("adder.v"));
    let (before, after) = split_at(&text, "@BODY@\n");
    out.write_all(before.as_bytes())?;
    write_block_value(design, out)?;
    write_block_digits(design, out)?;
    let mut start = PassStart {
        length: "BLOCKS".into(),
        fraction: 0,
    };
    for (pass, module) in design.passes().enumerate() {
        let mut addend = "y_blocks[j*V +: V]".to_string();
        if design.adder.passes.len() > 1 {
            let function = format!("step{pass}");
            write_increment(design, pass, &function, out)?;
            addend = format!("{function}({addend})");
        }
        write_pass_instance(design, pass, module, &start, &addend, out)?;
        start.length = format!("LENGTH{pass} + {}", module.growth);
        start.fraction += module.converter.anticipation();
    }
    out.write_all(after.as_bytes())
}

/// The value of a block is a sum, with one table for each of its places.
fn write_block_value(design: &Design, out: &mut dyn Write) -> io::Result<()> {
    let Design {
        adder,
        digit_codes,
        value_codes,
        ..
    } = design;
    let mut terms = Vec::new();
    for place in 0..adder.block {
        let name = format!("place{place}");
        let shift = adder.ring.multiplier(&adder.ring.power(adder.base, place));
        let rows = DigitId::all(adder.digits.len()).map(|digit| {
            let value = shift.apply(&adder.digits[digit]);
            (digit_codes.code(digit).clone(), value_codes.code(&value))
        });
        write_function(value_codes.signal(&name), digit_codes.bits, rows, out)?;
        terms.push(format!("{name}(digits[{place}*D +: D])"));
    }
    writeln!(
        out,
        "  function [V-1:0] block_value(input [K*D-1:0] digits);"
    )?;
    writeln!(out, "    block_value = {};", terms.join(" + "))?;
    writeln!(out, "  endfunction")
}

/// The digits that spell each value of a block.
fn write_block_digits(design: &Design, out: &mut dyn Write) -> io::Result<()> {
    let Design {
        adder,
        digit_codes,
        value_codes,
        ..
    } = design;
    let function = Signal {
        name: "block_digits",
        bits: digit_codes.bits * adder.block,
    };
    let blocks = design.conversion.alphabet.iter().zip(&adder.spellings);
    let rows = blocks.map(|(block, digits)| (value_codes.code(block), digit_codes.string(digits)));
    write_function(function, value_codes.bits, rows, out)
}

/// The increment that this pass adds for each block of y.
fn write_increment(
    design: &Design,
    pass: usize,
    name: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let codes = &design.value_codes;
    let alphabet = &design.conversion.alphabet;
    let blocks = alphabet.iter().zip(&design.adder.increments);
    let rows = blocks.map(|(block, increments)| {
        let increment = &alphabet[increments[pass]];
        (codes.code(block), codes.code(increment))
    });
    write_function(codes.signal(name), codes.bits, rows, out)
}

/// Adds `addend`, an expression for block j, to the partial sum, and converts the digit sums.
fn write_pass_instance(
    design: &Design,
    pass: usize,
    module: &PassModule,
    start: &PassStart,
    addend: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let prefix = design.prefix;
    let PassModule { suffix, growth, .. } = module;
    let next = pass + 1;
    let length = format!("LENGTH{pass}");
    let length_value = &start.length;
    let mut aligned = format!("addend{pass}");
    if pass > 0 {
        aligned += &format!(" << {}*V", start.fraction);
    }
    write!(
        out,
        "
  // Pass {next}: digit sums, then their conversion.
  localparam {length} = {length_value};
  wire [BLOCKS*V-1:0] addend{pass};
  wire [{length}*V-1:0] aligned{pass} = {aligned};
  wire [{length}*V-1:0] sums{pass};
  wire [({length} + {growth})*V-1:0] partial{next};
  generate
    for (j = 0; j < BLOCKS; j = j + 1) begin : split{pass}
      assign addend{pass}[j*V +: V] = {addend};
    end
    for (j = 0; j < {length}; j = j + 1) begin : add{pass}
      assign sums{pass}[j*V +: V] = partial{pass}[j*V +: V] + aligned{pass}[j*V +: V];
    end
  endgenerate
  {prefix}_pass{suffix} #(.N({length})) pass{pass} (.sums(sums{pass}), .written(partial{next}));
"
    )
}
