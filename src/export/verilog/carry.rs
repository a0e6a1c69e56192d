//! The module that finds one position's carry from its window of digit sums.

use std::io::{self, Write};

use num_bigint::BigInt;

use super::Design;
use super::coding::{bits_for, write_case, write_function};
use crate::algebra::Element;
use crate::export::windows::{Stage, stages};
use crate::export::{ExportError, Subject};

pub enum Logic<'a> {
    /// A machine, unrolled into one table for each digit of the window.
    Tables { stages: Vec<Stage>, carries: &'a [Element] },
}

impl<'a> Logic<'a> {
    pub fn new(subject: &'a Subject, window: usize, limit: u64) -> Result<Self, ExportError> {
        let machine = subject.machine("Verilog")?;
        let stages = stages(machine, window)?;
        let rows = stages.iter().map(|stage| stage.len() * machine.width).sum::<usize>();
        if rows as u64 > limit {
            return Err(ExportError::TooLarge { size: format!("the circuit's tables have {rows} rows"), limit });
        }
        Ok(Self::Tables { stages, carries: &machine.carries })
    }

    pub fn write(&self, design: &Design, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(design.fill(HEAD).as_bytes())?;
        match self {
            Self::Tables { stages, carries } => write_tables(design, stages, carries, out)?,
        }
        writeln!(out, "endmodule")
    }
}

const HEAD: &str = "
// The carry out of the window's highest digit sum, and that carry times the base.
module @NAME@_carry (window, carry, scaled);
  localparam V = @PACKED_BITS@;

  input [@WINDOW@*V-1:0] window;
  output [V-1:0] carry;
  output [V-1:0] scaled;

";

fn write_tables(design: &Design, stages: &[Stage], carries: &[Element], out: &mut dyn Write) -> io::Result<()> {
    let (conversion, packed) = (&design.adder.certificate.conversion, &design.packed);
    let keys: Vec<_> = conversion.input.iter().map(|digit| packed.code(digit)).collect();
    writeln!(out, "  wire state0 = 1'b0;")?;
    for (depth, stage) in stages.iter().enumerate() {
        let (name, next) = (format!("read{depth}"), depth + 1);
        let (from, to) = (bits_for(stage.len()), bits_for(stages.get(next).map_or(carries.len(), Vec::len)));
        writeln!(out, "  function [{}:0] {name}(input [{}:0] state, input [V-1:0] digit);", to - 1, from - 1)?;
        writeln!(out, "    case (state)")?;
        for (state, row) in stage.iter().enumerate() {
            match state + 1 == stage.len() {
                true => writeln!(out, "      default:")?,
                false => writeln!(out, "      {from}'d{state}:")?,
            }
            let rows = keys.iter().cloned().zip(row.iter().map(|&target| target.into()));
            write_case(out, 8, ("digit", packed.bits), (&name, to), rows)?;
        }
        writeln!(out, "    endcase\n  endfunction")?;
        writeln!(out, "  wire [{}:0] state{next} = {name}(state{depth}, window[{depth}*V +: V]);\n", to - 1)?;
    }
    for (port, factor) in [("carry", &conversion.ring.integer(1)), ("scaled", &conversion.base)] {
        let times = conversion.ring.multiplier(factor);
        let rows = carries.iter().enumerate().map(|(at, carry)| (BigInt::from(at), packed.code(&times.apply(carry))));
        write_function(out, &format!("{port}_of"), bits_for(carries.len()), packed.bits, rows)?;
        writeln!(out, "  assign {port} = {port}_of(state{});", stages.len())?;
    }
    Ok(())
}
