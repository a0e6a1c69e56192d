//! JSON Lines, a JSON array of systems, or one JSON object.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::Arc;

use serde_json::value::RawValue;

use super::json_object::{entries, system, without_nan};
use super::listing::{Listed, Listing};
use crate::input::error::InputError;
use crate::input::text::{is_longer_than, without_mark};

/// Larger lists are read from the disk line by line, so that a million systems take no more memory
/// than a few.
const STREAM_FROM_BYTES: u64 = 8 << 20;
/// Keeps a file without line ends from filling the memory.
const MAX_LINE_BYTES: u64 = 16 << 20;
const BUFFER_BYTES: usize = 1 << 16;

/// `may_be_one` says that a lone object on one line is one system, and not a list of one.
pub fn read(text: String, may_be_one: bool) -> Result<Listing, InputError> {
    let without_nan = without_nan(&text);
    let whole = without_nan.trim();
    if whole.starts_with('[')
        && let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(whole)
    {
        let numbered = items.iter().zip(1u64..);
        let systems = numbered.map(|(item, number)| system(format!("system {number}"), item.get()));
        return Ok(Listing::of(systems.collect()));
    }
    match entries(&without_nan) {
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
    Ok(listing_of_lines(move || Cursor::new(bytes.clone())))
}

fn listing_of_lines<R: BufRead + Send + 'static>(
    from_start: impl Fn() -> R + Clone + Send + Sync + 'static,
) -> Listing {
    let for_count = from_start.clone();
    Listing::lazy(move || Box::new(JsonLines::new(from_start())))
        .counted_by(move || JsonLines::new(for_count()).count_unread())
}

/// A lazy listing, if this is a large file of JSON Lines in UTF-8. Any other file is read whole,
/// and that reports why it cannot be opened.
///
/// It reads a private copy, so that nothing that happens to the file can change a running sweep.
pub fn stream(path: &Path) -> Result<Option<Listing>, InputError> {
    if !is_longer_than(path, STREAM_FROM_BYTES) {
        return Ok(None);
    }
    let Ok(mut file) = File::open(path) else {
        return Ok(None);
    };
    let first = JsonLines::new(BufReader::new(&file).take(MAX_LINE_BYTES)).next();
    if first.is_none_or(|first| first.fault.is_some()) {
        return Ok(None);
    }
    let copy = Arc::new(private_copy(&mut file).map_err(cannot_copy)?);
    Ok(Some(listing_of_lines(move || {
        let file = copy.clone();
        BufReader::with_capacity(BUFFER_BYTES, SharedFile { file, offset: 0 })
    })))
}

/// It has no name, so it is gone when the process ends, however that ends.
fn private_copy(file: &mut File) -> io::Result<File> {
    let mut copy = tempfile::tempfile()?;
    file.rewind()?;
    io::copy(file, &mut copy)?;
    Ok(copy)
}

fn cannot_copy(error: io::Error) -> InputError {
    let folder = std::env::temp_dir();
    InputError::new(format!(
        "a list this long is read from a copy, which cannot be made in {}: {error}; set TMPDIR to \
         a folder with room for it",
        folder.display()
    ))
}

/// One of several readers of one open file.
struct SharedFile {
    file: Arc<File>,
    offset: u64,
}

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read_at(buffer, self.offset)?;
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

    /// The text of the next line that is not blank or a comment, or why it cannot be had.
    fn next_text(&mut self) -> Option<Result<&str, InputError>> {
        while !self.has_failed {
            if let Err(error) = self.read_line() {
                self.has_failed = true;
                let cause = format!("cannot read the rest of the file: {error}");
                return Some(Err(InputError::new(cause)));
            }
            if self.line.is_empty() {
                break;
            }
            let is_empty =
                |text: &str| text.is_empty() || text.starts_with('#') || text.starts_with("//");
            if !self.text().is_ok_and(is_empty) {
                return Some(self.text());
            }
        }
        None
    }

    fn text(&self) -> Result<&str, InputError> {
        if self.is_line_too_long() {
            let cause = format!("past the limit of {} MB", MAX_LINE_BYTES >> 20);
            return Err(InputError::past_limit(cause));
        }
        match str::from_utf8(&self.line) {
            Ok(text) => Ok(without_mark(text).trim()),
            Err(_) => Err(InputError::new("the text is not UTF-8")),
        }
    }

    fn count_unread(mut self) -> usize {
        std::iter::from_fn(|| self.next_text().map(drop)).count()
    }
}

impl<R: BufRead> Iterator for JsonLines<R> {
    type Item = Listed;

    fn next(&mut self) -> Option<Listed> {
        // Lines cut from an array end with a comma.
        let read = |text: &str| system(String::new(), text.strip_suffix(',').unwrap_or(text));
        let listed = self.next_text()?.map(read);
        Some(Listed {
            place: self.place(),
            ..listed.unwrap_or_else(|fault| Listed::faulty(String::new(), fault))
        })
    }
}
