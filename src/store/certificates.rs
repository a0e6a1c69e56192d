//! The file of certificates. They share one file because clusters ration inodes.

use std::fs::File;
use std::path::{Path, PathBuf};

use prost::bytes::{Buf, BufMut};

use super::entry::Entry;
use super::error::{At, StoreError};
use super::journal::read_whole;
use super::packing::MAX_CERTIFICATE_BYTES;

/// The checksum covers the job too, so that no entry can ever point at another job's certificate.
fn checksum(entry: &Entry, packed: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&entry.key.job.content);
    hasher.update(packed);
    hasher.finalize()
}

pub fn encode(entry: &Entry, packed: &[u8], out: &mut Vec<u8>) {
    out.put_u32_le(packed.len() as u32);
    out.put_u32_le(checksum(entry, packed));
    out.put_slice(packed);
}

pub struct Certificates {
    file: File,
    pub path: PathBuf,
}

impl Certificates {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        Ok(Self {
            file: File::open(path).at(path)?,
            path: path.into(),
        })
    }

    /// The packed certificate of an entry, unless it has none or that is damaged.
    pub fn read(&self, entry: &Entry) -> Result<Option<Vec<u8>>, StoreError> {
        let (Some(start), mut header) = (entry.certificate, [0; 8]) else {
            return Ok(None);
        };
        let whole = read_whole(&self.file, start, &mut header).at(&self.path)?;
        let (length, expected) = (
            (&header[..4]).get_u32_le() as usize,
            (&header[4..]).get_u32_le(),
        );
        if !whole || length > MAX_CERTIFICATE_BYTES {
            return Ok(None);
        }
        let mut packed = vec![0; length];
        let whole = read_whole(&self.file, start + 8, &mut packed).at(&self.path)?;
        Ok((whole && checksum(entry, &packed) == expected).then_some(packed))
    }
}
