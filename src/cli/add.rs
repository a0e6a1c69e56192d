//! `paradd add`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::failure::{Done, Ending, Failure};
use super::output::json_line;
use super::verify::read_verified;
use crate::algebra::Element;
use crate::budget::Budget;
use crate::certificate::{AddError, Adder, Numeral, Pass};
use crate::input::{InputError, parse_numeral, read_text, spell_digit, spell_numeral};

/// The working is cut into strips of at most this many characters.
const STRIP_WIDTH: usize = 100;

const EXAMPLES: &str = "\
Examples:
  paradd add decimal.json 256.4 6,-3,1.5
  paradd add penney.json '1 i -1 . i' 'i 0 1' --explain
  paradd add decimal.json @x.txt @y.txt > sum.txt

Digits go most significant first, separated by commas or spaces, with a point before any fraction. \
Digits of one figure may also stand side by side. The sum is printed in a spelling that reads back.";

/// Add two numbers with a certificate's adder
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// An adder's certificate, which is verified first
    certificate: PathBuf,
    /// A string of digits, or @FILE to read it from a file (@- for standard input)
    #[arg(allow_hyphen_values = true)]
    x: String,
    /// The second number, in the same way
    #[arg(allow_hyphen_values = true)]
    y: String,
    /// Show the working: digit sums, carries, result and exact values
    #[arg(long, visible_alias = "working")]
    explain: bool,
    /// Print one JSON object, with the exact values
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> Ending {
    let Some(subject) = read_verified(&arguments.certificate)? else {
        return Ok(Done::No);
    };
    let refused = |error: AddError| {
        Failure::BadInput(format!("{}: {error}", arguments.certificate.display()))
    };
    let adder = subject.adder().map_err(refused)?;
    let (x, y) = (
        operand("X", &arguments.x, &adder)?,
        operand("Y", &arguments.y, &adder)?,
    );
    let mut passes = Vec::new();
    let sum = adder.add(
        &x,
        &y,
        arguments.explain.then_some(&mut passes),
        &mut Budget::default().start(),
    );
    let numbers = [("x", x), ("y", y), ("sum", sum.map_err(refused)?)];
    let out = &mut BufWriter::new(io::stdout().lock());
    match (arguments.json, arguments.explain) {
        (true, _) => json_line(out, &as_json(&adder, &numbers, &passes))?,
        (false, true) => write_working(&adder, &numbers, &passes, out)?,
        (false, false) => writeln!(out, "{}", spell_numeral(&numbers[2].1, adder.digits))?,
    }
    out.flush()?;
    Ok(Done::Yes)
}

fn operand(name: &str, argument: &str, adder: &Adder) -> Result<Numeral, InputError> {
    let parse = |text: &str| parse_numeral(text, adder.ring, adder.digits, "the alphabet");
    match argument.strip_prefix('@') {
        Some(path) => parse(&read_text(Path::new(path))?).map_err(|error| error.at(path)),
        None => parse(argument).map_err(|error| match Path::new(argument).is_file() {
            true => InputError::new(format!(
                "{name}: to read a number from a file, write @{argument}"
            )),
            false => error.at(name),
        }),
    }
}

fn rows(pass: &Pass) -> [(&'static str, &[Element]); 5] {
    let Pass {
        first,
        second,
        sums,
        carries,
        written,
        ..
    } = pass;
    [
        ("first", first),
        ("second", second),
        ("digit_sums", sums),
        ("carries", carries),
        ("result", written),
    ]
}

fn as_json(adder: &Adder, numbers: &[(&str, Numeral)], passes: &[Pass]) -> Value {
    let mut object = json!({});
    for (name, number) in numbers {
        object[name] = spell_numeral(number, adder.digits).into();
        object[format!("{name}_value")] = adder.value(number).map(|value| value.to_string()).into();
    }
    let pass_as_json = |pass: &Pass| {
        let mut object = json!({ "fraction": pass.fraction });
        for (key, digits) in rows(pass) {
            object[key] = digits.iter().rev().map(spell_digit).collect();
        }
        object
    };
    if !passes.is_empty() {
        object["passes"] = passes.iter().map(pass_as_json).collect();
    }
    object
}

fn write_working(
    adder: &Adder,
    numbers: &[(&str, Numeral)],
    passes: &[Pass],
    out: &mut impl Write,
) -> io::Result<()> {
    let conversion = &adder.certificate.conversion;
    if adder.ring.degree() > 1 {
        writeln!(
            out,
            "omega is the root of {} near {}.",
            adder.ring.polynomial(),
            adder.ring.root_spelling()
        )?;
    }
    if adder.block > 1 {
        writeln!(
            out,
            "Each column is a block of {} digits, in base {}.",
            adder.block, conversion.base
        )?;
    }
    match conversion.anticipation {
        0 => writeln!(
            out,
            "result = digit sum + carry in - ({}) * carry out",
            conversion.base
        )?,
        t => writeln!(
            out,
            "result = ({base})^{t} * digit sum + carry in - ({base}) * carry out, and belongs at position j - {t}",
            base = conversion.base
        )?,
    }
    for (index, pass) in passes.iter().enumerate() {
        let mut operands = ["x", "y"];
        if passes.len() > 1 {
            writeln!(out, "\nPass {} of {}", index + 1, passes.len())?;
            operands = [if index == 0 { "x" } else { "so far" }, "part of y"];
        }
        write_pass(pass, operands, out)?;
    }
    writeln!(out)?;
    for (name, number) in numbers {
        let value = adder
            .value(number)
            .map_or("(too long to work out)".into(), |value| value.to_string());
        writeln!(
            out,
            "{name:3} = {}\n    = {value}",
            spell_numeral(number, adder.digits)
        )?;
    }
    Ok(())
}

fn write_pass(pass: &Pass, [first, second]: [&str; 2], out: &mut impl Write) -> io::Result<()> {
    let labels = [
        "position j",
        first,
        second,
        "digit sum",
        "carry in",
        "carry out",
        "result",
    ];
    let column = |j: usize| {
        let [x, y, sum, carry, written] = rows(pass).map(|(_, digits)| spell_digit(&digits[j]));
        let carry_in = j
            .checked_sub(1)
            .map_or("0".into(), |right| spell_digit(&pass.carries[right]));
        let cells = [
            (j as i64 - pass.fraction as i64).to_string(),
            x,
            y,
            sum,
            carry_in,
            carry,
            written,
        ];
        let width = cells.iter().map(String::len).max().unwrap_or(0);
        cells.map(|cell| format!("  {cell:>width$}"))
    };
    let mut columns = (0..pass.sums.len()).rev().map(column).peekable();
    while columns.peek().is_some() {
        let mut lines = labels.map(|label| format!("{label:10}"));
        while let Some(cells) = columns
            .next_if(|cells| lines[0].len() == 10 || lines[0].len() + cells[0].len() <= STRIP_WIDTH)
        {
            lines
                .iter_mut()
                .zip(cells)
                .for_each(|(line, cell)| line.push_str(&cell));
        }
        writeln!(out, "\n{}", lines.join("\n"))?;
    }
    Ok(())
}
