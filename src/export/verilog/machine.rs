//! A pass for an adder machine, which is unrolled into one table for each digit sum of the window.

use std::io::{self, Write};

use num_bigint::BigInt;

use super::Design;
use super::coding::{bits_for, write_case, write_function};
use crate::algebra::Element;
use crate::export::windows::Stage;

pub fn write_pass(
    design: &Design,
    stages: &[Stage],
    carries: &[Element],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (conversion, packed) = (&design.adder.certificate.conversion, &design.packed);
    let template = design.fill(include_str!("machine.v"));
    let (before, after) = template.split_once("@ENTERING@\n").unwrap_or_default();
    out.write_all(before.as_bytes())?;
    if conversion.anticipation == 0 {
        writeln!(
            out,
            "  function [V-1:0] entering(input [V-1:0] digit);\n    entering = digit;\n  endfunction"
        )?;
    } else {
        let rows = conversion
            .input
            .iter()
            .zip(conversion.entering())
            .map(|(w, e)| (packed.code(w), packed.code(&e)));
        write_function(out, "entering", packed.bits, packed.bits, rows)?;
    }
    out.write_all(after.as_bytes())?;
    write_tables(design, stages, carries, out)?;
    writeln!(out, "endmodule")
}

fn write_tables(
    design: &Design,
    stages: &[Stage],
    carries: &[Element],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (conversion, packed) = (&design.adder.certificate.conversion, &design.packed);
    let keys: Vec<_> = conversion
        .input
        .iter()
        .map(|digit| packed.code(digit))
        .collect();
    writeln!(out, "  wire state0 = 1'b0;")?;
    for (depth, stage) in stages.iter().enumerate() {
        let (name, next) = (format!("read{depth}"), depth + 1);
        let (from, to) = (
            bits_for(stage.len()),
            bits_for(stages.get(next).map_or(carries.len(), Vec::len)),
        );
        writeln!(
            out,
            "  function [{}:0] {name}(input [{}:0] state, input [V-1:0] digit);",
            to - 1,
            from - 1
        )?;
        writeln!(out, "    case (state)")?;
        for (state, row) in stage.iter().enumerate() {
            match state + 1 == stage.len() {
                true => writeln!(out, "      default:")?,
                false => writeln!(out, "      {from}'d{state}:")?,
            }
            let rows = keys
                .iter()
                .cloned()
                .zip(row.iter().map(|&target| target.into()));
            write_case(out, 8, ("digit", packed.bits), (&name, to), rows)?;
        }
        writeln!(out, "    endcase\n  endfunction")?;
        writeln!(
            out,
            "  wire [{}:0] state{next} = {name}(state{depth}, window[{depth}*V +: V]);\n",
            to - 1
        )?;
    }
    for (port, factor) in [
        ("carry", &conversion.ring.integer(1)),
        ("scaled", &conversion.base),
    ] {
        let times = conversion.ring.multiplier(factor);
        let rows = carries
            .iter()
            .enumerate()
            .map(|(at, carry)| (BigInt::from(at), packed.code(&times.apply(carry))));
        write_function(
            out,
            &format!("{port}_of"),
            bits_for(carries.len()),
            packed.bits,
            rows,
        )?;
        writeln!(out, "  assign {port} = {port}_of(state{});", stages.len())?;
    }
    Ok(())
}
