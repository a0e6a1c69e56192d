//! The results as sled keeps them for queries: by base, by alphabet, by name, and those solved.
//!
//! Opening sled takes time for each of its pages, and a key for each result would make too many. So
//! each table is cut into 256 *buckets* by a hash, and a bucket is a list of `chunk`s that only
//! grows. A query for a base or an alphabet reads one bucket, which holds whole results. The table
//! of names holds only the chunk by base in which each result lies.
//!
//! Like the journal, a table holds every version of a result.

use std::collections::hash_map::Entry::{Occupied, Vacant};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::alphabets::tag_of;
use super::chunk::{HeldRecords, Row, decode_rows, encode_row};
use super::database::{Database, DatabaseKind};
use super::entry::{Entry, StoredResult};
use super::error::{At, StoreError};
use super::filter::Filter;
use super::folder::StoreFolder;
use super::lock::try_lock_tables;
use super::packing::{compress, decompress};
use super::room::is_safe_to_write;
use super::tags::{Tag, Tags, name_tag};
use crate::bug::catch_bug;
use crate::search::Outcome;

pub const TABLES: DatabaseKind = DatabaseKind {
    folder_name: "results.sled",
};

/// A chunk takes no further row once it has this many bytes, before compression.
const FULL_CHUNK_BYTES: usize = 32 << 10;
/// Names do not compress.
const FULL_CHUNK_OF_NAMES_BYTES: usize = 4 << 10;

/// It lies before the key of every chunk.
const COUNTS_KEY: [u8; 1] = [0];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    ByBase = 1,
    ByAlphabet,
    ByName,
    Solved,
}

/// A table, and the first byte of a hash.
type Bucket = [u8; 2];
/// A bucket, and the chunk's number in it.
type ChunkKey = [u8; 6];

const NAME_ROW_BYTES: usize = size_of::<Tag>() + size_of::<ChunkKey>();

/// Of the results that stand.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    pub outcomes: BTreeMap<Outcome, u64>,
    pub barriers: u64,
}

impl Counts {
    pub fn of(results: &[StoredResult]) -> Self {
        let mut counts = Self::default();
        for result in results {
            counts.add(&result.entry);
        }
        counts
    }

    fn add(&mut self, entry: &Entry) {
        *self.outcomes.entry(entry.outcome).or_default() += 1;
        self.barriers += u64::from(entry.has_barrier);
    }

    fn remove(&mut self, entry: &Entry) {
        self.outcomes.entry(entry.outcome).and_modify(|it| *it -= 1);
        self.outcomes.retain(|_, &mut count| count > 0);
        self.barriers -= u64::from(entry.has_barrier);
    }
}

#[derive(Clone)]
pub struct ResultTables {
    database: Database,
    unwritten: Arc<Mutex<Unwritten>>,
}

struct Unwritten {
    /// The last chunk of each bucket that has been added to.
    chunks: FxHashMap<Bucket, OpenChunk>,
    counts: Counts,
}

#[derive(Default)]
struct OpenChunk {
    number: u32,
    rows: Vec<u8>,
    is_changed: bool,
}

impl OpenChunk {
    fn key(&self, [table, hash]: Bucket) -> ChunkKey {
        let [a, b, c, d] = self.number.to_be_bytes();
        [table, hash, a, b, c, d]
    }

    fn write(&mut self, bucket: Bucket, database: &Database) -> Result<(), StoreError> {
        if std::mem::take(&mut self.is_changed) {
            let insertion = database.sled.insert(self.key(bucket), compress(&self.rows));
            insertion.at(&database.path)?;
        }
        Ok(())
    }
}

impl ResultTables {
    pub fn new(database: Database) -> Result<Self, StoreError> {
        let counts = match database.sled.get(COUNTS_KEY).at(&database.path)? {
            Some(json) => serde_json::from_slice(&json).map_err(|_| database.damaged())?,
            None => Counts::default(),
        };
        let chunks = FxHashMap::default();
        Ok(Self {
            database,
            unwritten: Arc::new(Mutex::new(Unwritten { chunks, counts })),
        })
    }

    fn unwritten(&self) -> MutexGuard<'_, Unwritten> {
        // After a panic the tables are not sealed, and so are made anew.
        self.unwritten
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    pub fn counts(&self) -> Counts {
        self.unwritten().counts.clone()
    }

    /// `replaced` is the result that stood under the same key.
    pub fn push(
        &self,
        result: &StoredResult,
        tags: Tags,
        record_json: &[u8],
        replaced: Option<&StoredResult>,
    ) -> Result<(), StoreError> {
        let entry = &result.entry;
        let Unwritten { chunks, counts } = &mut *self.unwritten();
        if let Some(replaced) = replaced {
            counts.remove(&replaced.entry);
        }
        if !entry.is_withdrawn {
            counts.add(entry);
        }

        let row = |out: &mut Vec<u8>| encode_row(result, tags, record_json, out);
        let by_base = self.append(chunks, Table::ByBase, entry.key.job.base[0], row)?;
        self.append(chunks, Table::ByAlphabet, tags.alphabet[0], row)?;
        if entry.outcome == Outcome::Solved {
            self.append(chunks, Table::Solved, 0, row)?;
        }
        let name_row = |out: &mut Vec<u8>| out.extend(tags.name.into_iter().chain(by_base));
        self.append(chunks, Table::ByName, tags.name[0], name_row)?;
        Ok(())
    }

    /// Gives the key of the chunk that took the row.
    fn append(
        &self,
        chunks: &mut FxHashMap<Bucket, OpenChunk>,
        table: Table,
        hash: u8,
        write_row: impl FnOnce(&mut Vec<u8>),
    ) -> Result<ChunkKey, StoreError> {
        let bucket = [table as u8, hash];
        let chunk = match chunks.entry(bucket) {
            Occupied(open) => open.into_mut(),
            Vacant(place) => place.insert(self.last_chunk(bucket)?),
        };
        let full_bytes = match table {
            Table::ByName => FULL_CHUNK_OF_NAMES_BYTES,
            _ => FULL_CHUNK_BYTES,
        };
        if chunk.rows.len() >= full_bytes {
            chunk.write(bucket, &self.database)?;
            chunk.number += 1;
            chunk.rows.clear();
        }
        write_row(&mut chunk.rows);
        chunk.is_changed = true;
        Ok(chunk.key(bucket))
    }

    fn last_chunk(&self, bucket: Bucket) -> Result<OpenChunk, StoreError> {
        let Some(last) = self.database.sled.scan_prefix(bucket).next_back() else {
            return Ok(OpenChunk::default());
        };
        let (key, compressed) = last.at(&self.database.path)?;
        let number = key.last_chunk().ok_or_else(|| self.database.damaged())?;
        Ok(OpenChunk {
            number: u32::from_be_bytes(*number),
            rows: self.decompress(&compressed)?,
            is_changed: false,
        })
    }

    fn write_open_chunks(&self) -> Result<(), StoreError> {
        let chunks = &mut self.unwritten().chunks;
        chunks
            .iter_mut()
            .try_for_each(|(&bucket, chunk)| chunk.write(bucket, &self.database))
    }

    /// Writes all that is left, so that the database can be closed.
    pub fn finish(&self) -> Result<(), StoreError> {
        self.write_open_chunks()?;
        let json = serde_json::to_vec(&self.counts()).expect("counts can be written as JSON");
        let insertion = self.database.sled.insert(COUNTS_KEY, json);
        insertion
            .and_then(|_| self.database.sled.flush())
            .map(drop)
            .at(&self.database.path)
    }

    pub fn into_database(self) -> Database {
        self.database
    }

    /// Every version of the results that have the base and the tags that the filter asks for. Their
    /// records go to `held`, as far as it has room.
    pub fn select(
        &self,
        filter: &Filter,
        held: &mut HeldRecords,
    ) -> Result<Vec<StoredResult>, StoreError> {
        self.write_open_chunks()?;
        let name = filter.name.as_deref().map(name_tag);
        let alphabet = filter.alphabet.as_ref().and_then(tag_of);
        let prefixes = match (name, filter.base_key(), alphabet) {
            (Some(name), _, _) => self.chunks_with_name(name)?,
            (_, Some(base), _) => vec![vec![Table::ByBase as u8, base[0]]],
            (_, _, Some(alphabet)) => vec![vec![Table::ByAlphabet as u8, alphabet[0]]],
            // No result of another outcome ever replaces a solved one.
            _ if filter.outcomes == [Outcome::Solved] && !filter.best => {
                vec![vec![Table::Solved as u8]]
            }
            _ => vec![vec![Table::ByBase as u8]],
        };
        let admits_base = filter.admits_base();
        let is_wanted = |row: &Row| {
            admits_base(&row.result.entry)
                && name.is_none_or(|name| row.tags.name == name)
                && alphabet.is_none_or(|alphabet| row.tags.alphabet == alphabet)
        };
        let mut results = Vec::new();
        for prefix in prefixes {
            self.scan(&prefix, |compressed, mut rows| {
                rows.retain(is_wanted);
                if held.has_room() {
                    held.hold(compressed, &rows);
                }
                results.extend(rows.iter().map(|row| row.result));
            })?;
        }
        Ok(results)
    }

    fn chunks_with_name(&self, name: Tag) -> Result<Vec<Vec<u8>>, StoreError> {
        let mut keys = BTreeSet::new();
        let bucket = [Table::ByName as u8, name[0]];
        for compressed in self.database.sled.scan_prefix(bucket).values() {
            let rows = self.decompress(&compressed.at(&self.database.path)?)?;
            let rows = rows.chunks_exact(NAME_ROW_BYTES);
            keys.extend(rows.filter_map(|row| Some(row.strip_prefix(&name)?.to_vec())));
        }
        Ok(Vec::from_iter(keys))
    }

    /// Shows each chunk whose key starts so, as it is stored and as rows.
    pub fn scan(
        &self,
        prefix: &[u8],
        mut visit: impl FnMut(&[u8], Vec<Row>),
    ) -> Result<(), StoreError> {
        for compressed in self.database.sled.scan_prefix(prefix).values() {
            let compressed = compressed.at(&self.database.path)?;
            let rows = decode_rows(&self.decompress(&compressed)?);
            visit(&compressed, rows.ok_or_else(|| self.database.damaged())?);
        }
        Ok(())
    }

    fn decompress(&self, compressed: &[u8]) -> Result<Vec<u8>, StoreError> {
        decompress(compressed).ok_or_else(|| self.database.damaged())
    }
}

/// Reads from the tables, for a process that is not the store's writer. `None` if they cannot be
/// had, or are out of date.
pub fn read_tables<T>(
    folder: &StoreFolder,
    read: impl FnOnce(&ResultTables) -> Result<T, StoreError>,
) -> Option<T> {
    let _lock = try_lock_tables(folder)?;
    TABLES
        .is_current(folder)
        .then(|| read_locked_tables(folder, read))?
}

/// The same for a caller that has the lock. The tables may be older or newer than the journal.
pub fn read_locked_tables<T>(
    folder: &StoreFolder,
    read: impl FnOnce(&ResultTables) -> Result<T, StoreError>,
) -> Option<T> {
    if !is_safe_to_write(folder.path()) {
        return None;
    }
    let store_stamp = TABLES.sealed_for(folder)?;
    let reading = catch_bug(|| -> Result<T, StoreError> {
        let database = TABLES.open_to_read(folder)?;
        let value = ResultTables::new(database.clone()).and_then(|tables| read(&tables));
        if database.close()? && value.is_ok() {
            TABLES.seal(folder, &store_stamp)?;
        }
        value
    });
    let value = reading.ok().and_then(Result::ok);
    if value.is_none() {
        // If the seal stays, the next reader meets the same fault, and uses the journal too.
        let _ = TABLES.break_seal(folder);
    }
    value
}
