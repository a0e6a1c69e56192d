//! The data of `one_sided.py`, which holds one converter.

use std::io::{self, Write};

use super::syntax::{list, vector, write_list};
use crate::certificate::{Algorithm, Machine, Rounding};
use crate::export::converter::VerifiedConverter;
use crate::system::Conversion;

const CARRIES_BY_MACHINE: &str = "

def _carries(sums: list[int]) -> list[Vector]:
    state, out = 0, []
    for w in sums:
        state = NEXT[state][w]
        out.append(CARRY[state])
    return out
";

const CARRIES_BY_FORMULA: &str = "

def _carries(sums: list[int]) -> list[Vector]:
    def convolved(factors: Sequence[int], xs: list[int]) -> list[int]:
        return [sum(f * xs[j - i] for i, f in enumerate(factors[: j + 1])) for j in range(len(xs))]

    k = [(OFFSET + total) >> SHIFT for total in convolved(WEIGHTS, [INPUT[w][0] for w in sums])]
    return list(zip(*(convolved(factors, k) for factors in zip(*FACTORS))))
";

/// The module takes 0 passes to mean that it cannot add.
pub fn write_figures(
    converter: VerifiedConverter,
    passes: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "ANTICIPATION: int = {}", converter.anticipation())?;
    writeln!(out, "MEMORY: int = {}", converter.memory)?;
    writeln!(out, "PASSES: int = {passes}")
}

pub fn write_input(converter: VerifiedConverter, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# The sums that one pass converts.")?;
    let input = converter.conversion.input.iter().map(vector);
    write_list("INPUT: list[Vector]", input, out)
}

pub fn write_algorithm(converter: VerifiedConverter, out: &mut dyn Write) -> io::Result<()> {
    match converter.algorithm {
        Algorithm::Machine(machine) => write_machine(machine, out),
        Algorithm::Formula(formula) => write_formula(formula, converter.conversion, out),
    }
}

fn write_machine(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# The carry that each state of the machine shows.")?;
    let carries = machine.states().map(|state| vector(machine.carry(state)));
    write_list("CARRY: list[Vector]", carries, out)?;
    writeln!(out, "# For each state, where each digit of INPUT leads.")?;
    let rows = machine.states().map(|state| list(machine.row(state)));
    write_list("NEXT: list[list[int]]", rows, out)?;
    out.write_all(CARRIES_BY_MACHINE.as_bytes())
}

fn write_formula(
    formula: &Rounding,
    conversion: &Conversion,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "OFFSET: int = {}", formula.offset)?;
    writeln!(out, "SHIFT: int = {}", formula.shift)?;
    writeln!(
        out,
        "# k[j] = (OFFSET + sum of WEIGHTS[i] * w[j - i]) >> SHIFT"
    )?;
    let weights = formula.weights.iter().map(ToString::to_string);
    write_list("WEIGHTS: list[int]", weights, out)?;
    writeln!(out, "# carry[j] = sum of FACTORS[i] * k[j - i]")?;
    let factors = formula.carry_factors(conversion);
    write_list("FACTORS: list[Vector]", factors.iter().map(vector), out)?;
    out.write_all(CARRIES_BY_FORMULA.as_bytes())
}
