//! `paradd export`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::destination::write_to;
use super::failure::{Done, Ending, Failure};
use super::output::tell;
use super::verify::read_verified;
use crate::export::svg::{Choices, Picture};
use crate::export::{ExportError, Subject, csv, latex, python, svg, verilog, walnut};
use crate::input::parse_numeral;
use crate::search::{Norm, Phase1};

const EXAMPLES: &str = "\
Examples:
  paradd export eisenstein.json --format csv > weights.csv
  paradd export eisenstein.json --format svg --picture narrowing --along '2, omega, 1' --out narrowing.svg
  paradd export decimal.json --format verilog --out adder.v && iverilog -o bench adder.v && vvp bench +print";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// The weight function, in the layout of Legerský and Svobodová's program
    Csv,
    /// The local conversion, in the same layout
    ConversionCsv,
    /// A summary of the system
    Latex,
    /// A combinational adder with a parameter WIDTH, and a test bench
    Verilog,
    /// A word automaton that shows the carry
    Walnut,
    /// A transducer that writes the output digits
    WalnutTransducer,
    /// A module with add(x, y), which also loads in Sage
    #[value(alias = "sage")]
    Python,
    /// Pictures of the digits, the growth of Q, and the narrowing of the carry sets
    Svg,
}

/// Write a certificate as a table, a program, a circuit or pictures
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A certificate, which is verified first; - for standard input
    certificate: PathBuf,
    /// What to write
    #[arg(long, ignore_case = true)]
    format: Format,
    /// Write to FILE, whole or not at all [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Refuse a table with more rows
    #[arg(long, value_name = "N", default_value_t = 10_000_000)]
    max_rows: u64,
    /// Write a table of any size
    #[arg(long, conflicts_with = "max_rows")]
    force: bool,
    /// latex: leave out the preamble, for \input
    #[arg(long)]
    fragment: bool,
    /// verilog: name the modules PREFIX_adder, PREFIX_bench, ... [default: paradd]
    #[arg(long, value_parser = module_prefix)]
    prefix: Option<String>,
    /// svg: draw just this picture [default: all that the certificate allows]
    #[arg(long)]
    picture: Option<Picture>,
    /// svg: the input digits to narrow along, most significant first [default: some that need the whole memory]
    #[arg(long, value_name = "DIGITS", allow_hyphen_values = true)]
    along: Option<String>,
    /// svg: the method that grows Q [default: the certificate's, or 1d]
    #[arg(long, value_name = "METHOD")]
    phase1: Option<Phase1>,
    /// svg: the norm for that method, beta or sage [default: one that gives the certificate's carries]
    #[arg(long)]
    norm: Option<Norm>,
}

fn module_prefix(text: &str) -> Result<String, &'static str> {
    verilog::is_module_name(text)
        .then(|| text.into())
        .ok_or("expected a letter, then letters, figures and _")
}

impl Arguments {
    fn check_options(&self) -> Result<(), Failure> {
        let options = [
            ("--fragment", self.fragment, Format::Latex),
            ("--prefix", self.prefix.is_some(), Format::Verilog),
            ("--picture", self.picture.is_some(), Format::Svg),
            ("--along", self.along.is_some(), Format::Svg),
            ("--phase1", self.phase1.is_some(), Format::Svg),
            ("--norm", self.norm.is_some(), Format::Svg),
        ];
        match options
            .into_iter()
            .find(|&(_, given, format)| given && format != self.format)
        {
            Some((flag, _, format)) => {
                let format = format.to_possible_value().unwrap_or_default();
                Err(Failure::BadInput(format!(
                    "{flag} applies only to --format {}",
                    format.get_name()
                )))
            }
            None => Ok(()),
        }
    }

    fn write(&self, subject: &Subject, out: &mut dyn Write) -> Result<(), ExportError> {
        let max_rows = if self.force { u64::MAX } else { self.max_rows };
        match self.format {
            Format::Csv => csv::weight_function(subject, max_rows, out),
            Format::ConversionCsv => csv::local_conversion(subject, max_rows, out),
            Format::Latex => Ok(latex::write_summary(subject, self.fragment, out)?),
            Format::Verilog => verilog::write(
                subject,
                self.prefix.as_deref().unwrap_or("paradd"),
                max_rows,
                out,
            ),
            Format::Walnut | Format::WalnutTransducer => {
                walnut::write(subject, self.format != Format::Walnut, out)
            }
            Format::Python => python::write(subject, out),
            Format::Svg => {
                let conversion = subject.conversion();
                let read = |text| {
                    parse_numeral(
                        text,
                        &conversion.ring,
                        &conversion.input,
                        "the input digits",
                    )
                };
                let along = self.along.as_deref().map(read).transpose();
                let along =
                    along.map_err(|error| ExportError::Unsuitable(format!("--along: {error}")))?;
                let along = along.map(|window| {
                    window
                        .digits
                        .into_iter()
                        .rev()
                        .map(bytemuck::cast)
                        .collect()
                });
                let choices = Choices {
                    picture: self.picture,
                    phase1: self.phase1,
                    norm: self.norm,
                    along,
                };
                let (sheet, omissions) = svg::sheet(subject, &choices)?;
                omissions
                    .iter()
                    .for_each(|why| tell(format_args!("warning: a picture is left out: {why}")));
                Ok(out.write_all(sheet.as_bytes())?)
            }
        }
    }
}

pub fn run(arguments: Arguments) -> Ending {
    arguments.check_options()?;
    let Some(subject) = read_verified(&arguments.certificate)? else {
        return Ok(Done::No);
    };
    write_to(arguments.out.as_deref(), |out| {
        arguments.write(&subject, out).map_err(|error| match error {
            ExportError::Io(error) => error.into(),
            ExportError::Stopped(stop) => Failure::Other(stop.to_string()),
            ExportError::Unsuitable(why) => Failure::BadInput(why),
            ExportError::TooLarge { .. } => Failure::BadInput(format!(
                "{error}; to write it anyway, raise --max-rows or give --force"
            )),
        })
    })?;
    Ok(Done::Yes)
}
