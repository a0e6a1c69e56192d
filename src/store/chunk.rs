//! Rows of the tables, which are compressed some dozens at a time, and the records that a reader
//! has taken from them.

use std::ops::Range;

use prost::bytes::{Buf, BufMut};
use rustc_hash::FxHashMap;

use super::entry::{Place, StoredResult};
use super::packing::decompress;
use super::tags::Tags;

/// A reader that holds this much takes any further records from the journal.
const MAX_HELD_BYTES: usize = 128 << 20;
/// Results that are close in a sweep's order lie in one chunk of each of 256 buckets at worst.
const CACHED_CHUNKS: usize = 1024;

pub struct Row {
    pub result: StoredResult,
    pub tags: Tags,
    /// Where the record's JSON lies in the chunk.
    pub record: Range<u32>,
}

pub fn encode_row(result: &StoredResult, tags: Tags, record_json: &[u8], out: &mut Vec<u8>) {
    result.encode(out);
    out.put_slice(&tags.name);
    out.put_slice(&tags.alphabet);
    out.put_u32_le(record_json.len() as u32);
    out.put_slice(record_json);
}

/// `None` if the bytes are no rows.
pub fn decode_rows(chunk: &[u8]) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    let mut rest = chunk;
    while !rest.is_empty() {
        let result = StoredResult::decode(rest.split_off(..StoredResult::BYTES)?)?;
        let name = *rest.split_off(..8)?.first_chunk()?;
        let alphabet = *rest.split_off(..8)?.first_chunk()?;
        let length = rest.try_get_u32_le().ok()?;
        let start = (chunk.len() - rest.len()) as u32;
        rest.split_off(..length as usize)?;
        rows.push(Row {
            result,
            tags: Tags { name, alphabet },
            record: start..start + length,
        });
    }
    Some(rows)
}

/// Records that were copied out of sled, so that a slow reader does not keep the database.
#[derive(Default)]
pub struct HeldRecords {
    compressed: Vec<Vec<u8>>,
    bytes: usize,
    /// The index of the chunk, and where in it.
    records: FxHashMap<Place, (u32, Range<u32>)>,
    decompressed: FxHashMap<u32, Vec<u8>>,
}

impl HeldRecords {
    pub fn has_room(&self) -> bool {
        self.bytes < MAX_HELD_BYTES
    }

    /// Keeps the records of these rows of a chunk.
    pub fn hold(&mut self, compressed: &[u8], rows: &[Row]) {
        if rows.is_empty() {
            return;
        }
        let index = self.compressed.len() as u32;
        self.compressed.push(compressed.into());
        self.bytes += compressed.len();
        let place_and_record = |row: &Row| (row.result.place, (index, row.record.clone()));
        self.records.extend(rows.iter().map(place_and_record));
    }

    pub fn json(&mut self, place: Place) -> Option<&[u8]> {
        let (index, record) = self.records.get(&place)?;
        if self.decompressed.len() == CACHED_CHUNKS && !self.decompressed.contains_key(index) {
            self.decompressed.clear();
        }
        let chunk = self.decompressed.entry(*index).or_insert_with(|| {
            decompress(&self.compressed[*index as usize]).expect("its rows were read from it")
        });
        Some(&chunk[record.start as usize..record.end as usize])
    }
}
