//! The file that `paradd store export` writes: a header, then one result a line with its
//! certificate.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::entry::StoredResult;
use super::error::{ARCHIVE_HEADER, At, StoreError, UnusablePath};
use super::limit::Limit;
use super::packing::MAX_CERTIFICATE_BYTES;
use super::reader::ResultReader;
use super::selection::Selection;
use crate::sweep::Record;

/// Room for the largest certificate and its record. A longer line is not read whole.
const MAX_LINE_BYTES: usize = 2 * MAX_CERTIFICATE_BYTES;

/// Every line but the first.
#[derive(Serialize, Deserialize)]
pub struct ArchiveLine {
    pub result: Record,
    pub limit: Option<Limit>,
    pub certificate: Option<Box<RawValue>>,
}

impl ArchiveLine {
    pub fn of(result: &StoredResult, reader: &mut ResultReader) -> Result<Self, StoreError> {
        let certificate = reader.certificate(result)?.map(|certificate| {
            RawValue::from_string(certificate.to_json()).expect("a certificate is written as JSON")
        });
        Ok(Self {
            result: reader.record(result)?,
            limit: result.entry.limit,
            certificate,
        })
    }
}

#[derive(Debug, thiserror::Error)]
pub enum ArchiveError {
    #[error(transparent)]
    Store(#[from] StoreError),
    /// Only the caller knows where the archive was going.
    #[error(transparent)]
    Output(#[from] io::Error),
}

pub fn write_archive(selection: &mut Selection, out: &mut impl Write) -> Result<(), ArchiveError> {
    writeln!(out, "{ARCHIVE_HEADER}")?;
    for result in &selection.matches {
        let line = ArchiveLine::of(result, &mut selection.reader)?;
        serde_json::to_writer(&mut *out, &line).map_err(io::Error::from)?;
        writeln!(out)?;
    }
    Ok(out.flush()?)
}

pub struct ArchiveReader {
    file: BufReader<File>,
    path: PathBuf,
}

impl ArchiveReader {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let file = File::open(path).map_err(|cause| UnusablePath::CannotOpen {
            path: path.into(),
            cause,
        })?;
        let mut reader = Self {
            file: BufReader::new(file),
            path: path.into(),
        };
        let header = reader.read_line(ARCHIVE_HEADER.len() + "\r\n".len())?;
        if header.trim_ascii() != ARCHIVE_HEADER.as_bytes() {
            return Err(UnusablePath::NoArchive(reader.path).into());
        }
        Ok(reader)
    }

    /// The next line that is not blank. One that cannot be parsed costs no other.
    pub fn next_line(&mut self) -> Result<Option<serde_json::Result<ArchiveLine>>, StoreError> {
        loop {
            let line = self.read_line(MAX_LINE_BYTES)?;
            if line.is_empty() {
                return Ok(None);
            }
            if !line.trim_ascii().is_empty() {
                return Ok(Some(serde_json::from_slice(&line)));
            }
        }
    }

    /// A line with its end, or nothing at the end of the file.
    fn read_line(&mut self, max_bytes: usize) -> Result<Vec<u8>, StoreError> {
        let mut line = Vec::new();
        let mut limited = (&mut self.file).take(max_bytes as u64);
        limited.read_until(b'\n', &mut line).at(&self.path)?;
        Ok(line)
    }
}
