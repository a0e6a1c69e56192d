//! A Python module that adds: the code of `adder.py`, with this adder's data.

use std::io::{self, Write};

use super::escape::quoted;
use super::{ExportError, Subject};
use crate::algebra::Element;
use crate::certificate::{Adder, Algorithm, Machine, Rounding, Verdict};
use crate::system::DigitId;

fn tuple(x: &Element) -> String {
    let coordinates: Vec<_> = x.big().iter().map(ToString::to_string).collect();
    format!(
        "({}{})",
        coordinates.join(", "),
        if coordinates.len() == 1 { "," } else { "" }
    )
}

fn list(items: impl Iterator<Item = impl ToString>) -> String {
    format!(
        "[{}]",
        items
            .map(|item| item.to_string())
            .collect::<Vec<_>>()
            .join(", ")
    )
}

/// A list or a dictionary, with short items sharing lines.
fn write_items(
    out: &mut dyn Write,
    comment: &str,
    head: &str,
    items: impl Iterator<Item = String>,
) -> io::Result<()> {
    write!(out, "# {comment}\n{head}")?;
    let mut room = 0;
    for item in items {
        if item.len() + 2 > room {
            write!(out, "\n   ")?;
            room = 96;
        }
        write!(out, " {item},")?;
        room = room.saturating_sub(item.len() + 2);
    }
    writeln!(out, "\n{}", if head.ends_with('{') { '}' } else { ']' })
}

pub fn write(subject: &Subject, out: &mut dyn Write) -> Result<(), ExportError> {
    let conversion = subject.conversion();
    let only_converts = matches!(subject.verdict, Verdict::Adder { passes: None, .. });
    let adder = if only_converts {
        None
    } else {
        Some(subject.adder()?)
    };
    let (head, rest) = include_str!("adder.py")
        .split_once("# DATA")
        .unwrap_or_default();
    let (base, alphabet, block) = subject.certificate.unblocked();
    out.write_all(head.as_bytes())?;
    subject.write_comment("#", out)?;
    writeln!(
        out,
        "\nNAME: str = {}",
        quoted(
            subject
                .certificate
                .labels
                .name
                .as_deref()
                .unwrap_or_default()
        )
    )?;
    let polynomial = Element::from_big(conversion.ring.polynomial().coefficients().to_vec());
    writeln!(
        out,
        "# The minimal polynomial of omega, from the constant term up.\nRING: Vector = {}",
        tuple(&polynomial)
    )?;
    writeln!(out, "BASE: Vector = {}", tuple(base))?;
    let passes = adder.as_ref().map_or(0, |adder| adder.passes);
    for (key, number) in [
        ("BLOCK", block),
        ("ANTICIPATION", conversion.anticipation),
        ("MEMORY", subject.memory()),
        ("PASSES", passes),
    ] {
        writeln!(out, "{key}: int = {number}")?;
    }
    write_items(
        out,
        "The digits.",
        "ALPHABET: list[Vector] = [",
        alphabet.iter().map(tuple),
    )?;
    write_items(
        out,
        "The sums that one pass converts.",
        "INPUT: list[Vector] = [",
        conversion.input.iter().map(tuple),
    )?;
    write_blocks(&conversion.alphabet, adder.as_ref(), out)?;
    match subject.certificate.proof.algorithm() {
        Some(Algorithm::Formula(formula)) => {
            write_formula(formula, &formula.carry_factors(conversion), out)?
        }
        Some(Algorithm::Machine(_)) | None => write_machine(subject.machine("Python")?, out)?,
    }
    Ok(out.write_all(
        rest.split_once("\n# END OF DATA")
            .unwrap_or_default()
            .1
            .as_bytes(),
    )?)
}

fn write_blocks(blocks: &[Element], adder: Option<&Adder>, out: &mut dyn Write) -> io::Result<()> {
    let (spellings, steps) = adder
        .map(|adder| (&adder.spellings[..], &adder.increments[..]))
        .unwrap_or_default();
    let spelling = |(block, digits): (_, &Vec<DigitId>)| {
        format!("{}: {}", tuple(block), list(digits.iter().rev()))
    };
    let head = "SPELLING: dict[Vector, list[int]] = {";
    write_items(
        out,
        "Each block digit as indices into ALPHABET.",
        head,
        blocks.iter().zip(spellings).map(spelling),
    )?;
    let split = |(block, steps): (_, &Vec<DigitId>)| {
        format!(
            "{}: {}",
            tuple(block),
            list(steps.iter().map(|&step| tuple(&blocks[step])))
        )
    };
    let head = "STEPS: dict[Vector, list[Vector]] = {";
    write_items(
        out,
        "What each pass adds for a block digit.",
        head,
        blocks.iter().zip(steps).map(split),
    )
}

fn write_machine(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let states = || machine.states();
    let carries = states().map(|state| tuple(machine.carry(state)));
    write_items(
        out,
        "The carry that each state of the machine shows.",
        "CARRY: list[Vector] = [",
        carries,
    )?;
    let rows = states().map(|state| list(machine.row(state).iter()));
    write_items(
        out,
        "For each state, where each digit of INPUT leads.",
        "NEXT: list[list[int]] = [",
        rows,
    )?;
    out.write_all(
        b"

def _carries(sums: list[int]) -> list[Vector]:
    state, out = 0, []
    for w in sums:
        state = NEXT[state][w]
        out.append(CARRY[state])
    return out
",
    )
}

fn write_formula(formula: &Rounding, factors: &[Element], out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "OFFSET: int = {}\nSHIFT: int = {}",
        formula.offset, formula.shift
    )?;
    let comment = "k[j] = (OFFSET + sum of WEIGHTS[i] * w[j - i]) >> SHIFT";
    write_items(
        out,
        comment,
        "WEIGHTS: list[int] = [",
        formula.weights.iter().map(ToString::to_string),
    )?;
    write_items(
        out,
        "carry[j] = sum of FACTORS[i] * k[j - i]",
        "FACTORS: list[Vector] = [",
        factors.iter().map(tuple),
    )?;
    out.write_all(
        b"

def _carries(sums: list[int]) -> list[Vector]:
    def convolved(factors: Sequence[int], xs: list[int]) -> list[int]:
        return [sum(f * xs[j - i] for i, f in enumerate(factors[: j + 1])) for j in range(len(xs))]

    k = [(OFFSET + total) >> SHIFT for total in convolved(WEIGHTS, [INPUT[w][0] for w in sums])]
    return list(zip(*(convolved(factors, k) for factors in zip(*FACTORS))))
",
    )
}
