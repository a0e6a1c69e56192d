//! A Python module that adds: the code of `adder.py`, with this adder's data.

use std::io::{self, Write};

use num_bigint::BigInt;

use super::error::ExportError;
use super::escape::string_literal;
use super::subject::Subject;
use super::template::split_at;
use crate::algebra::Element;
use crate::budget::Meter;
use crate::certificate::{Adder, Algorithm, Machine, Rounding, Verdict};
use crate::system::Conversion;

/// With their indent, lines of data stay within 100 columns.
const LINE_ROOM: usize = 96;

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

pub fn write_module(
    subject: &Subject,
    meter: &mut Meter,
    out: &mut dyn Write,
) -> Result<(), ExportError> {
    // A certificate that only converts still makes a module, whose `add` refuses.
    let only_converts = matches!(subject.verdict, Verdict::Adder { passes: None, .. });
    let adder = if only_converts {
        None
    } else {
        Some(subject.adder(meter).map_err(ExportError::no_adder)?)
    };
    let algorithm = subject.algorithm();
    let (algorithm, memory) = algorithm.expect("a proof of impossibility gives no adder");

    let (head, rest) = split_at(include_str!("adder.py"), "# DATA");
    let (_sample_data, tail) = split_at(rest, "\n# END OF DATA");
    out.write_all(head.as_bytes())?;
    subject.write_comment("#", out)?;
    write_system(subject, memory, adder.as_ref(), out)?;
    write_blocks(&subject.conversion().alphabet, adder.as_ref(), out)?;
    match algorithm {
        Algorithm::Machine(machine) => write_machine(machine, out)?,
        Algorithm::Formula(formula) => write_formula(formula, subject.conversion(), out)?,
    }
    Ok(out.write_all(tail.as_bytes())?)
}

fn write_system(
    subject: &Subject,
    memory: usize,
    adder: Option<&Adder>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let conversion = subject.conversion();
    let (base, alphabet, block) = subject.certificate.unblocked();
    let name = subject.certificate.labels.name.as_deref().unwrap_or("");
    let polynomial = tuple(conversion.ring.polynomial().coefficients());
    // The module takes 0 passes to mean that it cannot add.
    let passes = adder.map_or(0, |adder| adder.passes.len());

    writeln!(out, "\nNAME: str = {}", string_literal(name))?;
    let comment = "The minimal polynomial of omega, from the constant term up.";
    writeln!(out, "# {comment}\nRING: Vector = {polynomial}")?;
    writeln!(out, "BASE: Vector = {}", vector(base))?;
    writeln!(out, "BLOCK: int = {block}")?;
    writeln!(out, "ANTICIPATION: int = {}", conversion.anticipation)?;
    writeln!(out, "MEMORY: int = {memory}")?;
    writeln!(out, "PASSES: int = {passes}")?;
    writeln!(out, "# The digits.")?;
    write_list("ALPHABET: list[Vector]", alphabet.iter().map(vector), out)?;
    writeln!(out, "# The sums that one pass converts.")?;
    let input = conversion.input.iter().map(vector);
    write_list("INPUT: list[Vector]", input, out)
}

/// Only adding needs these two tables, so they are empty without an adder.
fn write_blocks(blocks: &[Element], adder: Option<&Adder>, out: &mut dyn Write) -> io::Result<()> {
    let mut spellings = Vec::new();
    let mut increments = Vec::new();
    if let Some(adder) = adder {
        for (index, block) in blocks.iter().enumerate() {
            let key = vector(block);
            let digits = adder.spellings[index].iter().rev();
            spellings.push(format!("{key}: {}", list(digits)));
            let parts = adder.increments[index].iter();
            let parts = parts.map(|&increment| vector(&blocks[increment]));
            increments.push(format!("{key}: {}", list(parts)));
        }
    }
    writeln!(out, "# Each block digit as indices into ALPHABET.")?;
    write_dict("SPELLING: dict[Vector, list[int]]", spellings, out)?;
    writeln!(out, "# What each pass adds for a block digit.")?;
    write_dict("STEPS: dict[Vector, list[Vector]]", increments, out)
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

fn write_list(
    declaration: &str,
    items: impl Iterator<Item = String>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "{declaration} = [")?;
    write_items(items, out)?;
    writeln!(out, "\n]")
}

fn write_dict(declaration: &str, items: Vec<String>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{declaration} = {{")?;
    write_items(items.into_iter(), out)?;
    writeln!(out, "\n}}")
}

/// Starts a new line, on which short items stand together.
fn write_items(items: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    let mut room = 0;
    for item in items {
        let length = item.len() + " ,".len();
        if length > room {
            write!(out, "\n   ")?;
            room = LINE_ROOM;
        }
        write!(out, " {item},")?;
        room = room.saturating_sub(length);
    }
    Ok(())
}

fn vector(element: &Element) -> String {
    tuple(&element.big())
}

fn tuple(integers: &[BigInt]) -> String {
    match integers {
        [only] => format!("({only},)"),
        _ => format!("({})", joined(integers)),
    }
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", joined(items))
}

fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}
