//! A combinational adder of any width in Verilog-2005, with a test bench.
//!
//! Each position has its own copy of the logic that finds a carry from the last few digit sums. No signal passes
//! along the word, so the depth does not depend on the width.

mod bench;
mod coding;
mod formula;
mod machine;

use std::io::Write;

use self::coding::{Codes, Packed, write_function};
use super::windows::stages;
use super::{ExportError, Subject};
use crate::certificate::{Adder, Algorithm};

/// What the modules of one design share.
struct Design<'a> {
    name: &'a str,
    adder: Adder<'a>,
    codes: Codes,
    packed: Packed,
    /// How many digit sums a carry reads.
    window: usize,
    /// How many blocks longer a number gets in each pass.
    growth: usize,
}

impl Design<'_> {
    /// Fills the keys that every template may use.
    fn fill(&self, template: &str) -> String {
        let Adder {
            block,
            passes,
            certificate,
            ..
        } = self.adder;
        let numbers = [
            ("@DIGIT_BITS@", self.codes.bits),
            ("@PACKED_BITS@", self.packed.bits),
            ("@BLOCK@", block),
            ("@WINDOW@", self.window),
            ("@GROWTH@", self.growth),
            ("@EXTRA@", passes * self.growth),
            (
                "@FRACTION@",
                passes * block * certificate.conversion.anticipation,
            ),
        ];
        let named = template.replace("@NAME@", self.name);
        numbers.iter().fold(named, |text, (key, number)| {
            text.replace(key, &number.to_string())
        })
    }
}

/// Whether `name` can start the names of the modules.
pub fn is_module_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub fn write(
    subject: &Subject,
    name: &str,
    limit: u64,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    let (adder, conversion) = (subject.adder()?, subject.conversion());
    let window = adder.memory.max(1);
    let (codes, packed) = (Codes::new(adder.digits), Packed::new(conversion));
    let design = Design {
        name,
        codes,
        packed,
        window,
        growth: window.max(conversion.anticipation),
        adder,
    };
    let write_top = |out: &mut dyn Write| {
        subject.write_comment("//", out)?;
        design.codes.write_legend(design.adder.digits, out)?;
        write_adder(&design, out)
    };
    if let Algorithm::Formula(formula) = design.adder.algorithm {
        write_top(out)?;
        formula::write_pass(&design, formula, out)?;
    } else {
        let machine = subject.machine("Verilog")?;
        let stages = stages(machine, window)?;
        let rows = stages
            .iter()
            .map(|stage| stage.len() * machine.width)
            .sum::<usize>();
        if rows as u64 > limit {
            return Err(ExportError::TooLarge {
                size: format!("the circuit's tables have {rows} rows"),
                limit,
            });
        }
        write_top(out)?;
        machine::write_pass(&design, &stages, &machine.carries, out)?;
    }
    Ok(bench::write(&design, out)?)
}

fn write_adder(design: &Design, out: &mut dyn Write) -> std::io::Result<()> {
    let Design {
        adder,
        codes,
        packed,
        name,
        ..
    } = design;
    let conversion = &adder.certificate.conversion;
    let template = design.fill(include_str!("adder.v"));
    let (before, after) = template.split_once("@BODY@\n").unwrap_or_default();
    out.write_all(before.as_bytes())?;
    for place in 0..adder.block {
        let shift = adder.ring.multiplier(&adder.ring.power(adder.base, place));
        let value = |(index, digit)| (codes.code(index), packed.code(&shift.apply(digit)));
        write_function(
            out,
            &format!("place{place}"),
            codes.bits,
            packed.bits,
            adder.digits.iter().enumerate().map(value),
        )?;
    }
    let places: Vec<_> = (0..adder.block)
        .map(|place| format!("place{place}(digits[{place}*D +: D])"))
        .collect();
    writeln!(
        out,
        "  function [V-1:0] block_value(input [K*D-1:0] digits);"
    )?;
    writeln!(
        out,
        "    block_value = {};\n  endfunction",
        places.join(" + ")
    )?;
    let blocks = || conversion.alphabet.iter().map(|digit| packed.code(digit));
    let spellings = adder
        .spellings
        .iter()
        .map(|digits| codes.string(bytemuck::cast_slice(digits)));
    write_function(
        out,
        "block_digits",
        packed.bits,
        codes.bits * adder.block,
        blocks().zip(spellings),
    )?;
    for pass in 0..adder.passes {
        let mut addend = "y_blocks[j*V +: V]".to_string();
        if adder.passes > 1 {
            let steps = adder
                .increments
                .iter()
                .map(|steps| packed.code(&conversion.alphabet[steps[pass]]));
            write_function(
                out,
                &format!("step{pass}"),
                packed.bits,
                packed.bits,
                blocks().zip(steps),
            )?;
            addend = format!("step{pass}({addend})");
        }
        let (next, shift) = (pass + 1, pass * conversion.anticipation);
        let (length, growth) = (format!("LENGTH{pass}"), design.growth);
        let (earlier, moved) = match pass {
            0 => ("BLOCKS".into(), String::new()),
            _ => (
                format!("LENGTH{} + {growth}", pass - 1),
                format!(" << {shift}*V"),
            ),
        };
        write!(
            out,
            "
  // Pass {next}: digit sums, then their conversion.
  localparam {length} = {earlier};
  wire [BLOCKS*V-1:0] addend{pass};
  wire [{length}*V-1:0] aligned{pass} = addend{pass}{moved};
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
  {name}_pass #(.N({length})) pass{pass} (.sums(sums{pass}), .written(partial{next}));
"
        )?;
    }
    out.write_all(
        after
            .replace("@PASSES@", &adder.passes.to_string())
            .as_bytes(),
    )
}
