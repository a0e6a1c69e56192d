//! JSON Lines, a JSON array of systems, or one JSON object.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Arc, Mutex};

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Listed, Listing, Systems};
use crate::input::description::{KEYS, RESULT_KEYS, normal_key};
use crate::input::{Description, InputError};

/// Larger lists are read from the disk line by line, so that a million systems take no more memory than a few.
const STREAM_FROM_BYTES: u64 = 8 << 20;
const MAX_LINE_BYTES: u64 = 16 << 20;

/// `may_be_one` says that a lone object is one system and not a list of one.
pub fn read(text: String, may_be_one: bool) -> Result<Listing, InputError> {
    let whole = text.trim();
    if whole.starts_with('[')
        && let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(whole)
    {
        let item = |(index, item): (usize, &&RawValue)| {
            system(format!("system {}", index + 1), item.get())
        };
        return Ok(Listing::of(items.iter().enumerate().map(item).collect()));
    }
    let document = entries(&text).map(drop);
    if document.is_ok() && (may_be_one || whole.contains('\n')) {
        return Ok(Listing::single(system(String::new(), &text)));
    }
    if !whole.lines().any(|line| entries(line).is_ok()) {
        let cause = document
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default();
        return Err(InputError::new(format!(
            "no line is a JSON object, and the file is not one either: {cause}"
        )));
    }
    let bytes: Arc<[u8]> = text.into_bytes().into();
    Ok(Listing::lazy(move || lines(Cursor::new(bytes.clone()))))
}

/// A lazy listing, if this is a large file of JSON Lines in UTF-8.
pub fn stream(path: &Path) -> Option<Listing> {
    std::fs::metadata(path)
        .ok()
        .filter(|metadata| metadata.len() > STREAM_FROM_BYTES)?;
    let file = Arc::new(Mutex::new(File::open(path).ok()?));
    let open = move || {
        BufReader::with_capacity(
            1 << 16,
            SharedFile {
                file: file.clone(),
                offset: 0,
            },
        )
    };
    let is_list = lines(open().take(MAX_LINE_BYTES))
        .take(1)
        .any(|listed| listed.fault.is_none());
    is_list.then(|| Listing::lazy(move || lines(open())))
}

/// One of several readers of a file that stays open, so that replacing the file does not disturb a running sweep.
struct SharedFile {
    file: Arc<Mutex<File>>,
    offset: u64,
}

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self
            .file
            .lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.offset))?;
        file.read(buffer)
            .inspect(|&count| self.offset += count as u64)
    }
}

fn lines(reader: impl BufRead + Send + 'static) -> Systems {
    let (mut reader, mut line, mut number) = (Some(reader), Vec::new(), 0u64);
    Box::new(std::iter::from_fn(move || {
        loop {
            number += 1;
            let place = format!("line {number}");
            let fault = match next_line(reader.as_mut()?, &mut line)
                .map(|()| std::str::from_utf8(&line))
            {
                Ok(Ok("")) => return None,
                Ok(_) if line.len() as u64 > MAX_LINE_BYTES => {
                    format!("past the limit of {} MB", MAX_LINE_BYTES >> 20)
                }
                Ok(Ok(text)) => match text.trim_start_matches('\u{feff}').trim() {
                    text if text.is_empty() || text.starts_with('#') || text.starts_with("//") => {
                        continue;
                    }
                    text => return Some(system(place, text.strip_suffix(',').unwrap_or(text))),
                },
                Ok(Err(_)) => "the text is not UTF-8".into(),
                Err(error) => {
                    reader = None;
                    format!("cannot read the rest of the file: {error}")
                }
            };
            return Some(Listed {
                fault: Some(InputError::new(fault)),
                ..Listed::new(place)
            });
        }
    }))
}

fn next_line(reader: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<()> {
    line.clear();
    if reader.take(MAX_LINE_BYTES + 1).read_until(b'\n', line)? as u64 > MAX_LINE_BYTES
        && !line.ends_with(b"\n")
    {
        reader.skip_until(b'\n')?;
    }
    Ok(())
}

pub fn system(place: String, object: &str) -> Listed {
    let mut listed = Listed::new(place);
    let entries = entries(object).unwrap_or_else(|error| {
        let cause = error.to_string().replace(" at line 1 column", " at column");
        listed.fault = Some(InputError::new(format!("not a JSON object: {cause}")));
        Vec::new()
    });
    let mut seen = [false; KEYS.len()];
    for (key, value) in entries {
        let key = if KEYS.contains(&key.as_str()) {
            key
        } else {
            normal_key(&key)
        };
        let index = KEYS.iter().position(|known| *known == key);
        let outcome = if index.is_some_and(|index| std::mem::replace(&mut seen[index], true)) {
            Err(InputError::new("the key is given twice").at(&key))
        } else {
            set(&mut listed.description, &key, value)
        };
        listed.record(outcome);
    }
    listed
}

fn set(description: &mut Description, key: &str, value: &RawValue) -> Result<(), InputError> {
    let json = value.get();
    if !KEYS.contains(&key) {
        return if RESULT_KEYS.contains(&key) {
            Ok(())
        } else {
            description.set(key, "")
        };
    }
    if key == "note" && json != "null" {
        // In JSON a line end can only be white space, and a result must stay on one line.
        description.note = RawValue::from_string(json.replace(['\n', '\r'], " ")).ok();
        return Ok(());
    }
    let text = if json.starts_with('[') && matches!(key, "alphabet" | "input") {
        digits(json)
    } else {
        scalar(json)
    };
    description.set(key, &text.map_err(|error| error.at(key))?)
}

fn digits(json: &str) -> Result<Cow<'_, str>, InputError> {
    let items: Vec<&RawValue> = serde_json::from_str(json).map_err(InputError::new)?;
    let items: Vec<_> = items
        .iter()
        .map(|item| scalar(item.get()))
        .collect::<Result<_, _>>()?;
    if items.is_empty() {
        Err(InputError::new("the list is empty"))
    } else {
        Ok(items.join(", ").into())
    }
}

/// Numbers keep their text, since they may pass 64 bits.
fn scalar(json: &str) -> Result<Cow<'_, str>, InputError> {
    match json.as_bytes() {
        [b'"', inside @ .., b'"'] if !inside.contains(&b'\\') => Ok(json[1..json.len() - 1].into()),
        [b'"', ..] => serde_json::from_str::<String>(json)
            .map(Into::into)
            .map_err(InputError::new),
        [b'[' | b'{', ..] => Err(InputError::new(
            "expected text such as \"omega - 1\" or a number, not a list or table",
        )),
        b"null" => Ok("".into()),
        _ => Ok(json.into()),
    }
}

/// An object's entries in order, with repeated keys kept.
fn entries(object: &str) -> serde_json::Result<Vec<(String, &RawValue)>> {
    struct Entries;
    impl<'a> Visitor<'a> for Entries {
        type Value = Vec<(String, &'a RawValue)>;

        fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
            out.write_str("a system in braces")
        }

        fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    let mut reader = serde_json::Deserializer::from_str(object);
    let entries = reader.deserialize_map(Entries)?;
    reader.end().map(|()| entries)
}

impl Description {
    /// Reads one JSON object: a line of a list, or a result.
    pub fn from_json(object: &str) -> Result<Self, InputError> {
        let listed = system(String::new(), object);
        listed.fault.map_or(Ok(listed.description), Err)
    }
}
