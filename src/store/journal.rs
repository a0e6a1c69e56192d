//! The journal: frames of results, one after another.
//!
//! A frame is a header, its entries, and its records compressed together. Each part has its own checksum, so that a
//! reader can skip what it does not need, and a damaged frame costs no other.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use prost::bytes::{Buf, BufMut};

use super::entry::{Entry, StoredResult};
use super::error::{At, StoreError};
use super::key::BaseKey;
use super::packing::{compress, decompress};

/// No UTF-8 text holds these bytes, so no name or note can pass for a frame.
const MAGIC: [u8; 4] = [0xff, b'p', b'j', 0xfe];
const HEADER_BYTES: usize = 56;
const FRAME_RESULTS: usize = 128;
const FRAME_BYTES: usize = 128 << 10;

/// A Bloom filter of the bases in a frame.
#[derive(Clone, Copy, Default)]
struct Bases([u8; 32]);

impl Bases {
    fn insert(&mut self, base: &BaseKey) {
        base[..2]
            .iter()
            .for_each(|bit| self.0[usize::from(bit >> 3)] |= 1 << (bit & 7));
    }

    fn may_hold(&self, base: &BaseKey) -> bool {
        base[..2]
            .iter()
            .all(|bit| self.0[usize::from(bit >> 3)] & 1 << (bit & 7) != 0)
    }
}

/// Lays results out in frames that are to be written at offset `start`.
pub fn frames(start: u64, mut results: &[(Entry, &[u8])]) -> (Vec<u8>, Vec<StoredResult>) {
    let (mut out, mut located) = (Vec::new(), Vec::with_capacity(results.len()));
    while !results.is_empty() {
        let (mut entries, mut records, mut bases, mut count) =
            (Vec::new(), Vec::new(), Bases::default(), 0);
        while count < FRAME_RESULTS && records.len() < FRAME_BYTES && count < results.len() {
            let (entry, record) = results[count];
            entry.encode(&mut entries);
            bases.insert(&entry.key.job.base);
            records.put_u32_le(record.len() as u32);
            records.put_slice(record);
            located.push(StoredResult {
                entry,
                frame: start + out.len() as u64,
                position: count as u32,
            });
            count += 1;
        }
        results = &results[count..];
        let (records, header_start) = (compress(&records), out.len());
        out.put_slice(&MAGIC);
        for number in [
            count as u32,
            records.len() as u32,
            crc32fast::hash(&entries),
            crc32fast::hash(&records),
        ] {
            out.put_u32_le(number);
        }
        out.put_slice(&bases.0);
        out.put_u32_le(crc32fast::hash(&out[header_start..]));
        out.put_slice(&entries);
        out.put_slice(&records);
    }
    (out, located)
}

/// A checked header.
pub struct Frame {
    start: u64,
    entry_bytes: usize,
    record_bytes: usize,
    entry_checksum: u32,
    record_checksum: u32,
    bases: Bases,
}

impl Frame {
    fn end(&self) -> u64 {
        self.start + (HEADER_BYTES + self.entry_bytes + self.record_bytes) as u64
    }

    pub fn may_hold(&self, base: &BaseKey) -> bool {
        self.bases.may_hold(base)
    }
}

/// What a pass over the journal met.
#[derive(Default)]
pub struct Survey {
    /// The end of the last whole frame. What follows is a write that is under way or was cut short.
    pub end: u64,
    pub damaged_stretches: u64,
}

pub struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        Ok(Self {
            file: File::open(path).at(path)?,
            path: path.into(),
        })
    }

    /// Shows each whole frame to `visit`, which says whether it found the frame intact.
    pub fn survey(
        &self,
        mut visit: impl FnMut(&Frame) -> Result<bool, StoreError>,
    ) -> Result<Survey, StoreError> {
        let length = self.file.metadata().at(&self.path)?.len();
        let (mut survey, mut start) = (Survey::default(), 0);
        while start + HEADER_BYTES as u64 <= length {
            match self.frame(start)? {
                Some(frame) if frame.end() > length => break,
                Some(frame) => {
                    survey.damaged_stretches +=
                        u64::from(start != survey.end) + u64::from(!visit(&frame)?);
                    (survey.end, start) = (frame.end(), frame.end());
                }
                None => start = self.next_magic(start + 1, length)?,
            }
        }
        Ok(survey)
    }

    pub fn entries(&self, frame: &Frame) -> Result<Option<Vec<StoredResult>>, StoreError> {
        let bytes = self.checked(
            frame.start + HEADER_BYTES as u64,
            frame.entry_bytes,
            frame.entry_checksum,
        )?;
        let locate = |(entry, position): (Option<_>, _)| {
            Some(StoredResult {
                entry: entry?,
                frame: frame.start,
                position,
            })
        };
        Ok(bytes.and_then(|bytes| {
            bytes
                .chunks_exact(Entry::BYTES)
                .map(Entry::decode)
                .zip(0..)
                .map(locate)
                .collect()
        }))
    }

    pub fn compressed_records(&self, frame: &Frame) -> Result<Option<Vec<u8>>, StoreError> {
        self.checked(
            frame.end() - frame.record_bytes as u64,
            frame.record_bytes,
            frame.record_checksum,
        )
    }

    /// The records of the frame at `start`, as JSON, unless it is damaged.
    pub fn records(&self, start: u64) -> Result<Option<Vec<Vec<u8>>>, StoreError> {
        let Some(frame) = self.frame(start)? else {
            return Ok(None);
        };
        let Some(bytes) = self
            .compressed_records(&frame)?
            .and_then(|bytes| decompress(&bytes))
        else {
            return Ok(None);
        };
        let (mut rest, mut records) = (&bytes[..], Vec::new());
        while let Ok(length) = rest.try_get_u32_le() {
            let Some(record) = rest.split_off(..length as usize) else {
                return Ok(None);
            };
            records.push(record.to_vec());
        }
        Ok(Some(records))
    }

    fn frame(&self, start: u64) -> Result<Option<Frame>, StoreError> {
        let mut header = [0; HEADER_BYTES];
        let whole = read_whole(&self.file, start, &mut header).at(&self.path)?;
        let (covered, mut checksum) = header.split_at(HEADER_BYTES - 4);
        if !whole
            || !covered.starts_with(&MAGIC)
            || crc32fast::hash(covered) != checksum.get_u32_le()
        {
            return Ok(None);
        }
        let mut fields = &covered[MAGIC.len()..];
        Ok(Some(Frame {
            start,
            entry_bytes: fields.get_u32_le() as usize * Entry::BYTES,
            record_bytes: fields.get_u32_le() as usize,
            entry_checksum: fields.get_u32_le(),
            record_checksum: fields.get_u32_le(),
            bases: Bases(std::array::from_fn(|i| fields[i])),
        }))
    }

    fn checked(
        &self,
        start: u64,
        length: usize,
        checksum: u32,
    ) -> Result<Option<Vec<u8>>, StoreError> {
        let mut bytes = vec![0; length];
        let whole = read_whole(&self.file, start, &mut bytes).at(&self.path)?;
        Ok((whole && crc32fast::hash(&bytes) == checksum).then_some(bytes))
    }

    fn next_magic(&self, mut start: u64, length: u64) -> Result<u64, StoreError> {
        let mut window = vec![0; 1 << 16];
        loop {
            let read = self.file.read_at(&mut window, start).at(&self.path)?;
            if read < HEADER_BYTES {
                return Ok(length);
            }
            match window[..read]
                .windows(MAGIC.len())
                .position(|bytes| bytes == MAGIC)
            {
                Some(offset) => return Ok(start + offset as u64),
                None => start += (read - MAGIC.len()) as u64,
            }
        }
    }
}

/// Fills `bytes`, or says that the file ends too soon.
pub fn read_whole(file: &File, start: u64, bytes: &mut [u8]) -> io::Result<bool> {
    match file.read_exact_at(bytes, start) {
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => Ok(false),
        other => other.map(|()| true),
    }
}
