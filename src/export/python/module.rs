//! What the modules of all formats hold: a template around the system and its tables for adding.

use std::io::{self, Write};

use super::syntax::{list, tuple, vector, write_dict, write_list};
use super::{converters, one_sided};
use crate::algebra::Element;
use crate::budget::Meter;
use crate::certificate::{Adder, Verdict};
use crate::export::error::ExportError;
use crate::export::escape::string_literal;
use crate::export::subject::Subject;
use crate::export::template::split_at;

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
        Some(subject.adder(meter)?)
    };
    let passes = adder.as_ref().map_or(&[][..], |adder| &adder.passes);
    let all = subject.converters();
    let is_one_sided = subject.certificate.is_one_sided();
    let template = if is_one_sided {
        include_str!("one_sided.py")
    } else {
        include_str!("converters.py")
    };

    let (head, rest) = split_at(template, "# DATA");
    let (_sample_data, tail) = split_at(rest, "\n# END OF DATA");
    out.write_all(head.as_bytes())?;
    subject.write_comment("#", out)?;
    write_base(subject, out)?;
    if is_one_sided {
        one_sided::write_figures(all[0], passes.len(), out)?;
        write_alphabet(subject, out)?;
        one_sided::write_input(all[0], out)?;
        write_blocks(&subject.conversion().alphabet, adder.as_ref(), out)?;
        one_sided::write_algorithm(all[0], out)?;
    } else {
        write_alphabet(subject, out)?;
        write_blocks(&subject.conversion().alphabet, adder.as_ref(), out)?;
        converters::write_converters(&all, passes, out)?;
    }
    Ok(out.write_all(tail.as_bytes())?)
}

fn write_base(subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
    let (base, _, block) = subject.certificate.unblocked();
    let name = subject.certificate.labels.name.as_deref().unwrap_or("");
    let polynomial = tuple(subject.conversion().ring.polynomial().coefficients());
    writeln!(out, "\nNAME: str = {}", string_literal(name))?;
    let comment = "The minimal polynomial of omega, from the constant term up.";
    writeln!(out, "# {comment}\nRING: Vector = {polynomial}")?;
    writeln!(out, "BASE: Vector = {}", vector(base))?;
    writeln!(out, "BLOCK: int = {block}")
}

fn write_alphabet(subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
    let (_, alphabet, _) = subject.certificate.unblocked();
    writeln!(out, "# The digits.")?;
    write_list("ALPHABET: list[Vector]", alphabet.iter().map(vector), out)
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
