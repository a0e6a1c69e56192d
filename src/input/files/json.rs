//! JSON Lines, a JSON array of systems, or one JSON object.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::value::RawValue;

use super::json_object::{entries, system};
use super::listing::{Listed, Listing};
use crate::input::error::InputError;
use crate::input::text::{is_longer_than, without_mark};

/// Larger lists are read from the disk line by line, so that a million systems take no more memory
/// than a few.
const STREAM_FROM_BYTES: u64 = 8 << 20;
/// Keeps a file without line ends from filling the memory.
const MAX_LINE_BYTES: u64 = 16 << 20;
/// Each read takes a lock and a seek, so it should be large.
const BUFFER_BYTES: usize = 1 << 16;

/// `may_be_one` says that a lone object on one line is one system, and not a list of one.
pub fn read(text: String, may_be_one: bool) -> Result<Listing, InputError> {
    let whole = text.trim();
    if whole.starts_with('[')
        && let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(whole)
    {
        let numbered = items.iter().zip(1u64..);
        let systems = numbered.map(|(item, number)| system(format!("system {number}"), item.get()));
        return Ok(Listing::of(systems.collect()));
    }
    match entries(&text) {
        Ok(_) if may_be_one || whole.contains('\n') => {
            return Ok(Listing::of_one_system(vec![system(String::new(), &text)]));
        }
        Err(error) if !whole.lines().any(|line| entries(line).is_ok()) => {
            return Err(InputError::new(format!(
                "no line is a JSON object, and the file is not one either: {error}"
            )));
        }
        _ => {}
    }
    let bytes: Arc<[u8]> = text.into_bytes().into();
    Ok(Listing::lazy(move || {
        Box::new(JsonLines::new(Cursor::new(bytes.clone())))
    }))
}

/// A lazy listing, if this is a large file of JSON Lines in UTF-8. Any other file is read whole,
/// and that reports why it cannot be opened.
pub fn stream(path: &Path) -> Option<Listing> {
    if !is_longer_than(path, STREAM_FROM_BYTES) {
        return None;
    }
    let file = Arc::new(Mutex::new(File::open(path).ok()?));
    let from_start = move || {
        let file = file.clone();
        BufReader::with_capacity(BUFFER_BYTES, SharedFile { file, offset: 0 })
    };
    let first = JsonLines::new(from_start().take(MAX_LINE_BYTES)).next()?;
    if first.fault.is_some() {
        return None;
    }
    Some(Listing::lazy(move || {
        Box::new(JsonLines::new(from_start()))
    }))
}

/// One of several readers of a file that stays open, so that replacing the file does not disturb a
/// running sweep.
struct SharedFile {
    file: Arc<Mutex<File>>,
    offset: u64,
}

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Every read seeks first, so a panic in another reader leaves nothing wrong.
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.offset))?;
        let count = file.read(buffer)?;
        self.offset += count as u64;
        Ok(count)
    }
}

/// One system for each line that is not blank or a comment.
struct JsonLines<R> {
    reader: R,
    has_failed: bool,
    /// The current line, and its number.
    line: Vec<u8>,
    number: u64,
}

impl<R: BufRead> JsonLines<R> {
    fn new(reader: R) -> Self {
        Self {
            reader,
            has_failed: false,
            line: Vec::new(),
            number: 0,
        }
    }

    /// Leaves the line empty at the end of the file. Of one past the limit, it keeps the start.
    fn read_line(&mut self) -> io::Result<()> {
        self.line.clear();
        self.number += 1;
        let mut limited = (&mut self.reader).take(MAX_LINE_BYTES + 1);
        limited.read_until(b'\n', &mut self.line)?;
        if self.is_line_too_long() && !self.line.ends_with(b"\n") {
            self.reader.skip_until(b'\n')?;
        }
        Ok(())
    }

    fn is_line_too_long(&self) -> bool {
        self.line.len() as u64 > MAX_LINE_BYTES
    }

    fn place(&self) -> String {
        format!("line {}", self.number)
    }

    /// `None` for a blank line or a comment.
    fn system_on_line(&self) -> Option<Listed> {
        if self.is_line_too_long() {
            let cause = format!("past the limit of {} MB", MAX_LINE_BYTES >> 20);
            return Some(Listed::faulty(self.place(), InputError::past_limit(cause)));
        }
        let Ok(text) = std::str::from_utf8(&self.line) else {
            let fault = InputError::new("the text is not UTF-8");
            return Some(Listed::faulty(self.place(), fault));
        };
        let text = without_mark(text).trim();
        if text.is_empty() || text.starts_with('#') || text.starts_with("//") {
            return None;
        }
        // Lines cut from an array end with a comma.
        Some(system(self.place(), text.strip_suffix(',').unwrap_or(text)))
    }
}

impl<R: BufRead> Iterator for JsonLines<R> {
    type Item = Listed;

    fn next(&mut self) -> Option<Listed> {
        while !self.has_failed {
            if let Err(error) = self.read_line() {
                self.has_failed = true;
                let cause = format!("cannot read the rest of the file: {error}");
                return Some(Listed::faulty(self.place(), InputError::new(cause)));
            }
            if self.line.is_empty() {
                break;
            }
            if let Some(listed) = self.system_on_line() {
                return Some(listed);
            }
        }
        None
    }
}
