//! Exporting a store as one text file, and merging stores or such files into another.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::claim::check_claim;
use super::entry::{Entry, Limit, Order, StoredResult};
use super::error::{At, StoreError};
use super::key::Key;
use super::packing::{MAX_CERTIFICATE_BYTES, pack};
use super::progress::{Progress, State};
use super::results::{Filter, ResultReader, Selection};
use super::writer::{Addition, Store};
use crate::budget::Budget;
use crate::certificate::Certificate;
use crate::search::Outcome;
use crate::sweep::Record;

const HEADER: &str = r#"{"format":"paradd-export/1"}"#;

/// A merge verifies and writes this many results at once, or as many as fill `BATCH_BYTES`.
const BATCH: usize = 4096;
const BATCH_BYTES: usize = 32 << 20;

/// Every line of an export but the first.
#[derive(Serialize, Deserialize)]
struct Line {
    result: Record,
    limit: Option<Limit>,
    certificate: Option<Box<RawValue>>,
}

impl Line {
    fn read(reader: &mut ResultReader, result: &StoredResult) -> Result<Self, StoreError> {
        let certificate = reader
            .certificate(result)?
            .and_then(|found| RawValue::from_string(found.to_json()).ok());
        Ok(Self {
            result: reader.record(result)?,
            limit: result.entry.limit,
            certificate,
        })
    }

    /// Trusts nothing: the key is worked out anew, and the certificate is verified.
    fn check(self, order: Order) -> Result<Addition, String> {
        let Self {
            result: record,
            limit,
            certificate,
        } = self;
        if record.outcome == Outcome::Rejected && record.base_polynomial.is_none() {
            return Ok(Addition::new(
                Entry::new(Key::of_rejected(&record), order, &record, None),
                &record,
                None,
            ));
        }
        let job = record
            .description()
            .job()
            .map_err(|error| error.to_string())?;
        let certificate = certificate
            .map(|json| Certificate::from_json(json.get()))
            .transpose();
        let packed = certificate
            .map_err(|error| error.to_string())?
            .and_then(pack);
        check_claim(&job.system, &record, packed.as_deref(), &Budget::default())
            .map_err(|error| error.to_string())?;
        let record = record.restated(&job);
        Ok(Addition::new(
            Entry::new(Key::of_job(&job), order, &record, limit),
            &record,
            packed,
        ))
    }
}

/// Writes the results with their certificates. The inner error is that of `out`.
pub fn export(results: &mut Selection, out: &mut impl Write) -> Result<io::Result<()>, StoreError> {
    let mut written = writeln!(out, "{HEADER}");
    for result in &results.matches {
        if written.is_err() {
            break;
        }
        let line = Line::read(&mut results.reader, result)?;
        written = serde_json::to_writer(&mut *out, &line)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(out));
    }
    Ok(written.and_then(|()| out.flush()))
}

#[derive(Default)]
pub struct Merged {
    pub added: u64,
    pub known: u64,
    pub refused: u64,
    /// Stretches of a source's journal that could not be read.
    pub damage: u64,
}

/// Adds what the store or export at `source` knows and `store` does not. `refuse` hears of each result that is wrong.
pub fn merge(
    store: &mut Store,
    source: &Path,
    refuse: impl Fn(String),
) -> Result<Merged, StoreError> {
    let mut merged = Merged::default();
    let mut lines: Box<dyn Iterator<Item = Result<Result<Line, String>, StoreError>>> =
        if source.is_dir() {
            let Selection {
                matches,
                mut reader,
                damage,
            } = Selection::open(source, &Filter::default())?;
            merged.damage = damage;
            Box::new(
                matches.into_iter().map(move |result| {
                    Ok(Line::read(&mut reader, &result).map_err(|e| e.to_string()))
                }),
            )
        } else {
            Box::new(exported_lines(source)?)
        };
    let (sweep, mut count) = (Progress::load(store.folder(), "").number, 0);
    loop {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while batch.len() < BATCH
            && bytes < BATCH_BYTES
            && let Some(line) = lines.next().transpose()?
        {
            bytes += line
                .as_ref()
                .ok()
                .and_then(|line| line.certificate.as_ref())
                .map_or(0, |json| json.get().len());
            count += 1;
            batch.push((
                line,
                Order {
                    sweep,
                    ladder: count,
                    step: 0,
                },
            ));
        }
        if batch.is_empty() {
            // The note keeps the number taken, so that later results are listed after these.
            let (id, file) = (
                format!("merge-{sweep}"),
                format!("a merge of {}", source.display()),
            );
            let note = Progress {
                id,
                number: sweep,
                file,
                state: State::Finished,
                ..Progress::default()
            };
            Progress {
                done: count,
                total: Some(count),
                ..note
            }
            .save(store.folder())?;
            return Ok(merged);
        }
        let check = |(line, order): (Result<Line, String>, Order)| {
            let line = line.map_err(|why| format!("result {}: {why}", order.ladder))?;
            let name = line.result.name.clone();
            line.check(order)
                .map_err(|why| format!("result {} ({name}): {why}", order.ladder))
        };
        let mut additions = Vec::new();
        for checked in batch.into_par_iter().map(check).collect::<Vec<_>>() {
            match checked {
                Ok(addition) => additions.push(addition),
                Err(why) => {
                    merged.refused += 1;
                    refuse(why);
                }
            }
        }
        for (_, is_new) in store.add(&additions)? {
            *if is_new {
                &mut merged.added
            } else {
                &mut merged.known
            } += 1;
        }
    }
}

fn exported_lines(
    path: &Path,
) -> Result<impl Iterator<Item = Result<Result<Line, String>, StoreError>>, StoreError> {
    let unusable = |why: String| StoreError::Unusable(format!("{}: {why}", path.display()));
    let mut file = BufReader::new(File::open(path).map_err(|error| unusable(error.to_string()))?);
    let mut next_line = move |limit: usize| {
        let mut line = Vec::new();
        (&mut file)
            .take(limit as u64)
            .read_until(b'\n', &mut line)
            .at(path)
            .map(|read| (read > 0).then_some(line))
    };
    if next_line(HEADER.len() + 2)?.is_none_or(|line| line.trim_ascii() != HEADER.as_bytes()) {
        return Err(unusable(format!(
            "not a store, and not an export of one, whose first line is {HEADER}"
        )));
    }
    let lines = std::iter::from_fn(move || next_line(2 * MAX_CERTIFICATE_BYTES).transpose());
    let lines = lines.filter(|line| !line.as_ref().is_ok_and(|line| line.trim_ascii().is_empty()));
    Ok(lines.map(|line| Ok(serde_json::from_slice(&line?).map_err(|error| error.to_string()))))
}
