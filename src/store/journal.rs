//! The journal: frames of results, one after another.
//!
//! A frame is a header, its entries, and its records compressed together. Each part has its own
//! checksum, so that a reader can skip what it does not need, and a damaged frame costs no other.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use prost::bytes::{Buf, BufMut};

use super::entry::{Entry, Place, StoredResult};
use super::error::{At, StoreError};
use super::folder::open_or_empty;
use super::key::BaseKey;
use super::packing::{compress, decompress};

/// No UTF-8 text holds these bytes, so no name or note can pass for a frame.
const MAGIC: [u8; 4] = [0xff, b'p', b'j', 0xfe];
const HEADER_BYTES: usize = 56;
const CHECKSUM_BYTES: usize = 4;

/// Frames are small, since damage loses a whole one and reading one record unpacks a whole one.
const MAX_FRAME_RESULTS: usize = 128;
/// A frame takes no further record once its records have this many bytes.
const FULL_FRAME_BYTES: usize = 128 << 10;

/// How much is read at a time while looking for the next frame after damage.
const SCAN_BYTES: usize = 64 << 10;

/// A Bloom filter of the bases in a frame. Each of the first two bytes of a key names one bit.
#[derive(Clone, Copy, Default)]
struct BaseFilter([u8; 32]);

impl BaseFilter {
    /// Each as the index of a byte and a mask.
    fn bits(base: &BaseKey) -> [(usize, u8); 2] {
        [base[0], base[1]].map(|bit| (usize::from(bit / 8), 1 << (bit % 8)))
    }

    fn insert(&mut self, base: &BaseKey) {
        for (byte, mask) in Self::bits(base) {
            self.0[byte] |= mask;
        }
    }

    fn may_hold(&self, base: &BaseKey) -> bool {
        let bits = Self::bits(base);
        bits.iter().all(|&(byte, mask)| self.0[byte] & mask != 0)
    }
}

/// A frame that is being filled.
#[derive(Default)]
struct OpenFrame {
    count: usize,
    entries: Vec<u8>,
    records: Vec<u8>,
    bases: BaseFilter,
}

impl OpenFrame {
    fn push(&mut self, entry: &Entry, record_json: &[u8]) {
        self.count += 1;
        entry.encode(&mut self.entries);
        self.bases.insert(&entry.key.job.base);
        self.records.put_u32_le(record_json.len() as u32);
        self.records.put_slice(record_json);
    }

    fn is_full(&self) -> bool {
        self.count == MAX_FRAME_RESULTS || self.records.len() >= FULL_FRAME_BYTES
    }

    fn encode(self, out: &mut Vec<u8>) {
        let records = compress(&self.records);
        let header_start = out.len();
        out.put_slice(&MAGIC);
        out.put_u32_le(self.count as u32);
        out.put_u32_le(records.len() as u32);
        out.put_u32_le(crc32fast::hash(&self.entries));
        out.put_u32_le(crc32fast::hash(&records));
        out.put_slice(&self.bases.0);
        out.put_u32_le(crc32fast::hash(&out[header_start..]));
        out.put_slice(&self.entries);
        out.put_slice(&records);
    }
}

/// Lays entries and their records out in frames that are to be written at offset `start`. Gives
/// the bytes, and where each result will then lie.
pub fn encode_frames(start: u64, results: &[(Entry, &[u8])]) -> (Vec<u8>, Vec<StoredResult>) {
    let mut bytes = Vec::new();
    let mut stored = Vec::with_capacity(results.len());
    let mut frame = OpenFrame::default();
    for &(entry, record_json) in results {
        stored.push(StoredResult {
            entry,
            place: Place {
                frame_start: start + bytes.len() as u64,
                index_in_frame: frame.count as u32,
            },
        });
        frame.push(&entry, record_json);
        if frame.is_full() || stored.len() == results.len() {
            std::mem::take(&mut frame).encode(&mut bytes);
        }
    }
    (bytes, stored)
}

/// A stretch of the journal under one checksum.
struct Section {
    start: u64,
    length: usize,
    checksum: u32,
}

impl Section {
    fn end(&self) -> u64 {
        self.start + self.length as u64
    }
}

/// A header whose checksum is right.
pub struct FrameHeader {
    start: u64,
    entries: Section,
    records: Section,
    bases: BaseFilter,
}

impl FrameHeader {
    fn decode(start: u64, header: &[u8; HEADER_BYTES]) -> Option<Self> {
        let (covered, mut checksum) = header.split_at(HEADER_BYTES - CHECKSUM_BYTES);
        let mut fields = covered.strip_prefix(&MAGIC)?;
        if crc32fast::hash(covered) != checksum.get_u32_le() {
            return None;
        }
        let count = fields.get_u32_le() as usize;
        let record_bytes = fields.get_u32_le() as usize;
        let entries = Section {
            start: start + HEADER_BYTES as u64,
            length: count * Entry::BYTES,
            checksum: fields.get_u32_le(),
        };
        let records = Section {
            start: entries.end(),
            length: record_bytes,
            checksum: fields.get_u32_le(),
        };
        let mut bases = BaseFilter::default();
        fields.copy_to_slice(&mut bases.0);
        Some(Self {
            start,
            entries,
            records,
            bases,
        })
    }

    fn end(&self) -> u64 {
        self.records.end()
    }

    pub fn may_hold(&self, base: &BaseKey) -> bool {
        self.bases.may_hold(base)
    }
}

pub type ResultWithJson = (StoredResult, Vec<u8>);

/// What a pass over the journal met.
#[derive(Default)]
pub struct Survey {
    /// The end of the last whole frame.
    pub end: u64,
    pub damaged_stretches: u64,
}

/// Reads the journal. Where a method gives `None`, that part is damaged.
pub struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        Ok(Self {
            file: open_or_empty(path)?,
            path: path.into(),
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Shows each whole frame to `visit`, which says whether it found the frame intact.
    ///
    /// `acknowledged` is the length up to which results have been counted. What is missing before
    /// that is damage. What is unfinished after it is a write that is under way or was cut short.
    pub fn survey(
        &self,
        acknowledged: u64,
        mut visit: impl FnMut(&FrameHeader) -> Result<bool, StoreError>,
    ) -> Result<Survey, StoreError> {
        let length = self.file.metadata().at(&self.path)?.len();
        let mut survey = Survey::default();
        let mut start = 0;
        while start + HEADER_BYTES as u64 <= length {
            let Some(frame) = self.header(start)? else {
                start = self.next_magic(start + 1)?.unwrap_or(length);
                continue;
            };
            if frame.end() > length {
                break;
            }
            let follows_damage = start != survey.end;
            let is_intact = visit(&frame)?;
            survey.damaged_stretches += u64::from(follows_damage) + u64::from(!is_intact);
            survey.end = frame.end();
            start = frame.end();
        }
        survey.damaged_stretches += u64::from(survey.end < acknowledged);
        Ok(survey)
    }

    pub fn entries(&self, frame: &FrameHeader) -> Result<Option<Vec<StoredResult>>, StoreError> {
        let Some(bytes) = self.read(&frame.entries)? else {
            return Ok(None);
        };
        let mut results = Vec::with_capacity(bytes.len() / Entry::BYTES);
        for encoded in bytes.chunks_exact(Entry::BYTES) {
            let Some(entry) = Entry::decode(encoded) else {
                return Ok(None);
            };
            results.push(StoredResult {
                entry,
                place: Place {
                    frame_start: frame.start,
                    index_in_frame: results.len() as u32,
                },
            });
        }
        Ok(Some(results))
    }

    /// Each result of a frame, with its record as JSON.
    pub fn results(&self, frame: &FrameHeader) -> Result<Option<Vec<ResultWithJson>>, StoreError> {
        let both = self.entries(frame)?.zip(self.records(frame.start)?);
        Ok(both.map(|(results, records)| results.into_iter().zip(records).collect()))
    }

    pub fn has_intact_records(&self, frame: &FrameHeader) -> Result<bool, StoreError> {
        Ok(self.read(&frame.records)?.is_some())
    }

    /// The records of the frame at `start`, as JSON.
    pub fn records(&self, start: u64) -> Result<Option<Vec<Vec<u8>>>, StoreError> {
        let Some(frame) = self.header(start)? else {
            return Ok(None);
        };
        let compressed = self.read(&frame.records)?;
        Ok(compressed.as_deref().and_then(split_records))
    }

    fn header(&self, start: u64) -> Result<Option<FrameHeader>, StoreError> {
        let mut header = [0; HEADER_BYTES];
        if !read_whole(&self.file, start, &mut header).at(&self.path)? {
            return Ok(None);
        }
        Ok(FrameHeader::decode(start, &header))
    }

    fn read(&self, section: &Section) -> Result<Option<Vec<u8>>, StoreError> {
        let mut bytes = vec![0; section.length];
        let is_whole = read_whole(&self.file, section.start, &mut bytes).at(&self.path)?;
        let is_intact = is_whole && crc32fast::hash(&bytes) == section.checksum;
        Ok(is_intact.then_some(bytes))
    }

    /// Where the next frame may start, if any can.
    fn next_magic(&self, mut start: u64) -> Result<Option<u64>, StoreError> {
        let mut buffer = vec![0; SCAN_BYTES];
        loop {
            let read = self.file.read_at(&mut buffer, start).at(&self.path)?;
            if read < HEADER_BYTES {
                return Ok(None);
            }
            let mut candidates = buffer[..read].windows(MAGIC.len());
            match candidates.position(|bytes| bytes == MAGIC) {
                Some(offset) => return Ok(Some(start + offset as u64)),
                // Reads overlap, since the magic may lie across their border.
                None => start += (read - MAGIC.len()) as u64,
            }
        }
    }
}

fn split_records(compressed: &[u8]) -> Option<Vec<Vec<u8>>> {
    let bytes = decompress(compressed)?;
    let mut rest = &bytes[..];
    let mut records = Vec::new();
    while let Ok(length) = rest.try_get_u32_le() {
        records.push(rest.split_off(..length as usize)?.to_vec());
    }
    Some(records)
}

/// Fills `bytes`, or says that the file ends too soon.
pub fn read_whole(file: &File, start: u64, bytes: &mut [u8]) -> io::Result<bool> {
    match file.read_exact_at(bytes, start) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => Ok(false),
        Err(error) => Err(error),
    }
}
