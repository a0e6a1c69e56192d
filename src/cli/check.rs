//! `paradd check`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::failure::{Done, Ending};
use super::flags::SystemFlags;
use super::output::{Palette, abridge, json_line, printable, write_fields};
use crate::input::{InputError, Job, Reading, spell_complex};
use crate::search::{Outcome, check_rule};
use crate::sweep::{Classes, Facts, Record};

const LIST_WIDTH: usize = 200;

const EXAMPLES: &str = "\
Examples:
  paradd check --base '(-3+sqrt(-3))/2' --alphabet '0, ±1'
  paradd check --base 'x^3 - 2' --alphabet smallest --json
  paradd check configs/paper.jsonl";

/// Report on a system without searching: its conjugates, residue classes and lower bound
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// One system or a list, as TOML, JSON Lines, CSV, xlsx or .sage; - for standard input
    file: Option<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    system: SystemFlags,
}

pub fn run(arguments: Arguments) -> Ending {
    let listing = arguments.system.listing(arguments.file.as_deref())?;
    let (out, palette) = (&mut io::stdout().lock(), Palette::stdout());
    for (index, listed) in listing.systems().enumerate() {
        if index > 0 && !arguments.json {
            writeln!(out)?;
        }
        match listed
            .read()
            .and_then(|(job, reading)| Ok((facts_of(&job)?, job, reading)))
        {
            Ok((facts, job, reading)) if arguments.json => write_json(out, &job, &facts, &reading)?,
            Ok((facts, job, reading)) => {
                writeln!(out, "{}", palette.bold(&printable(&job.name)))?;
                write_fields(out, &fields(&job, &facts, &reading))?;
            }
            Err(error) if listing.is_one_system => return Err(error.into()),
            Err(error) if arguments.json => json_line(out, &Record::for_fault(&listed, &error))?,
            Err(error) => {
                let name = palette.bold(&printable(&Record::for_fault(&listed, &error).name));
                writeln!(
                    out,
                    "{name}: {}",
                    palette.outcome(Outcome::Rejected, "rejected")
                )?;
                write_fields(out, &[("reason", error.to_string())])?;
            }
        }
    }
    Ok(Done::Yes)
}

fn facts_of(job: &Job) -> Result<Facts, InputError> {
    check_rule(&job.system, &job.options).map_err(|fault| InputError::new(fault).at("rule"))?;
    Facts::of(&job.system)
}

fn write_json(out: &mut impl Write, job: &Job, facts: &Facts, reading: &Reading) -> io::Result<()> {
    let read_as: Vec<&String> = reading.remarks.iter().chain(&reading.generated).collect();
    // Joined as text, since a note or a bound may hold numbers past 64 bits.
    let (system, facts) = (
        serde_json::to_string(&job.description())?,
        serde_json::to_string(facts)?,
    );
    let (system, facts) = (&system[..system.len() - 1], &facts[1..facts.len() - 1]);
    writeln!(out, "{system},{facts},\"read_as\":{}}}", json!(read_as))
}

fn fields(job: &Job, facts: &Facts, reading: &Reading) -> Vec<(&'static str, String)> {
    let (keys, ring) = (job.description(), job.system.ring());
    let list = |digits: Option<String>, size| {
        format!(
            "{} ({size} digits)",
            abridge(&digits.unwrap_or_default(), LIST_WIDTH)
        )
    };
    let conjugate = |c: &crate::sweep::Conjugate| {
        format!(
            "{}, of modulus {}",
            c.value,
            spell_complex(c.modulus.into())
        )
    };
    let formula = match facts.positive_real_conjugate {
        true => "max(|m(0)|, |m(1)| + 2), as a conjugate is real and positive",
        false => "max(|m(0)|, |m(1)|)",
    };
    let standing = match facts
        .lower_bound
        .get()
        .parse()
        .map_or(std::cmp::Ordering::Less, |bound| {
            facts.alphabet_size.cmp(&bound)
        }) {
        std::cmp::Ordering::Less => {
            "the alphabet is smaller; the bound holds for 1-blocks whose digits represent all of Z[beta]"
        }
        std::cmp::Ordering::Equal => "the alphabet meets it",
        std::cmp::Ordering::Greater => "the alphabet is larger",
    };
    let (block, remarks) = (
        job.system.block(),
        reading.remarks.iter().chain(&reading.generated),
    );
    let blocks = format!(
        "{} digits of {block} positions; the classes below are for beta^{block} and these",
        facts.block_digits
    );
    let fields = [
        (
            "ring",
            match ring.degree() {
                1 => "Z".into(),
                _ => format!(
                    "Z[omega], where omega = {} is a root of {}",
                    ring.root_spelling(),
                    ring.polynomial()
                ),
            },
        ),
        (
            "base",
            format!(
                "{}, a root of m = {}",
                job.system.base().element(),
                facts.base_polynomial
            ),
        ),
        (
            "conjugates",
            facts
                .conjugates
                .iter()
                .map(conjugate)
                .collect::<Vec<_>>()
                .join("\n"),
        ),
        ("alphabet", list(keys.alphabet, facts.alphabet_size)),
        ("blocks", if block > 1 { blocks } else { String::new() }),
        ("input", list(keys.input, facts.input_size)),
        ("read as", remarks.cloned().collect::<Vec<_>>().join("\n")),
        ("mod beta", classes(&facts.mod_base)),
        ("mod beta-1", classes(&facts.mod_base_minus_one)),
        (
            "lower bound",
            format!("{} = {formula}\n{standing}", facts.lower_bound),
        ),
    ];
    fields
        .into_iter()
        .filter(|(_, value)| !value.is_empty())
        .collect()
}

fn classes(
    Classes {
        classes,
        met,
        missing,
        unmatched_input,
    }: &Classes,
) -> String {
    let count = format!(
        "{classes} class{}",
        if classes.get() == "1" { "" } else { "es" }
    );
    if missing.is_empty() {
        return format!("{count}, none missing");
    }
    let more = if (met + missing.len()).to_string() == classes.get() {
        ""
    } else {
        ", …"
    };
    let input = unmatched_input
        .as_ref()
        .map(|digit| format!("\nno digit is congruent to the input digit {digit}"));
    format!(
        "{count}, {met} met; missing those of {}{more}{}",
        missing.join(", "),
        input.unwrap_or_default()
    )
}
