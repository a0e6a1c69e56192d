//! `paradd query`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::failure::{Done, Ending, Failure};
use super::filter::FilterFlags;
use super::output::{CertificateFolder, Palette, json_line, tell};
use super::rows::{ResultTable, write_csv_header, write_csv_row};
use super::source::{Source, SourceFlags, warn_of_damage};
use crate::cluster::remote_query;
use crate::export::latex;
use crate::store::{Filter, Selection, unpack};
use crate::sweep::Record;

const EXAMPLES: &str = "Examples:
  paradd query --store results --best
  paradd query --store results --outcome solved --minimal --format csv
  paradd query --store results --base i-1 --size 5..7 --out certificates";

/// List a store's results, also while a sweep runs
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// csv and jsonl hold every key, and `paradd solve` reads them back
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Write the certificate of each match to DIR/NAME.json
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    filter: FilterFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Csv,
    Jsonl,
    Latex,
}

enum Printer {
    Table(ResultTable),
    Csv,
    Jsonl,
    Latex,
}

impl Printer {
    fn start(format: Format, best: bool, out: &mut impl Write) -> io::Result<Self> {
        match format {
            Format::Table if best => Ok(Self::Table(ResultTable::best(Palette::stdout()))),
            Format::Table => Ok(Self::Table(ResultTable::all(Palette::stdout()))),
            Format::Csv => write_csv_header(out).map(|()| Self::Csv),
            Format::Jsonl => Ok(Self::Jsonl),
            Format::Latex => latex::begin_results(out).map(|()| Self::Latex),
        }
    }

    fn print(&mut self, record: &Record, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Table(table) => table.push(record, out),
            Self::Csv => write_csv_row(out, record),
            Self::Jsonl => json_line(out, record),
            Self::Latex => latex::write_result(record, out),
        }
    }

    fn finish(self, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Table(mut table) => table.finish(out)?,
            Self::Latex => latex::end_results(out)?,
            Self::Csv | Self::Jsonl => {}
        }
        out.flush()
    }
}

pub fn run(arguments: Arguments) -> Ending {
    let (source, filter) = (arguments.source.source()?, arguments.filter.filter()?);
    if let Source::Store(store) = &source {
        crate::store::Folder::open(store)?;
    }
    let mut folder = arguments
        .out
        .as_deref()
        .map(CertificateFolder::create)
        .transpose()?;
    let out = &mut BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let (mut printer, mut matched) = (Printer::start(arguments.format, filter.best, out)?, false);
    for_each_match(source, filter, folder.is_some(), |mut record, packed| {
        if let (Some(folder), Some(packed)) = (&mut folder, packed) {
            let unreadable =
                |error| Failure::Other(format!("the certificate of {}: {error}", record.name));
            let mut certificate = unpack(&packed).map_err(unreadable)?;
            certificate.labels.name = Some(record.name.clone());
            record.certificate =
                Some(folder.write(&record.name, certificate.to_json().as_bytes())?);
        }
        matched = true;
        Ok(printer.print(&record, out)?)
    })?;
    printer.finish(out)?;
    if !matched {
        tell("no result matches");
    }
    Ok(Done::Yes)
}

/// Shows each match to `visit`, with its packed certificate if `certificates` asks for them.
fn for_each_match(
    source: Source,
    filter: Filter,
    certificates: bool,
    mut visit: impl FnMut(Record, Option<Vec<u8>>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let Selection {
        matches,
        mut reader,
        damage,
    } = match source {
        Source::Store(store) => Selection::open(&store, &filter)?,
        Source::Coordinator(target) => return remote_query(&target, filter, certificates, visit),
    };
    warn_of_damage(damage);
    matches.iter().try_for_each(|result| {
        let packed = if certificates {
            reader.packed_certificate(result)?
        } else {
            None
        };
        visit(reader.record(result)?, packed)
    })
}
