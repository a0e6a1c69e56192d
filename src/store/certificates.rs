//! The file of certificates. They share one file because clusters ration inodes.

use std::fs::File;
use std::path::{Path, PathBuf};

use prost::bytes::{Buf, BufMut};

use super::entry::Entry;
use super::error::{At, StoreError};
use super::folder::open_or_empty;
use super::journal::read_whole;
use super::key::JobKey;
use super::packing::MAX_CERTIFICATE_BYTES;

/// The length and the checksum.
const HEADER_BYTES: usize = 8;

/// The checksum covers the job too, so that no entry can ever point at another job's certificate.
fn checksum(job: &JobKey, packed: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&job.content);
    hasher.update(packed);
    hasher.finalize()
}

pub fn encode_certificate(job: &JobKey, packed: &[u8], out: &mut Vec<u8>) {
    out.put_u32_le(packed.len() as u32);
    out.put_u32_le(checksum(job, packed));
    out.put_slice(packed);
}

pub struct CertificateFile {
    file: File,
    path: PathBuf,
}

impl CertificateFile {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        Ok(Self {
            file: open_or_empty(path)?,
            path: path.into(),
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn length(&self) -> Result<u64, StoreError> {
        Ok(self.file.metadata().at(&self.path)?.len())
    }

    /// Whether the entry's certificate can be read, if it has one.
    pub fn bears_out(&self, entry: &Entry) -> Result<bool, StoreError> {
        match entry.certificate {
            Some(start) => Ok(self.read(&entry.key.job, start)?.is_some()),
            None => Ok(true),
        }
    }

    /// The job's packed certificate at offset `start`, unless it is damaged.
    pub fn read(&self, job: &JobKey, start: u64) -> Result<Option<Vec<u8>>, StoreError> {
        let mut header = [0; HEADER_BYTES];
        let has_header = read_whole(&self.file, start, &mut header).at(&self.path)?;
        let mut fields = &header[..];
        let length = fields.get_u32_le() as usize;
        let expected_checksum = fields.get_u32_le();
        if !has_header || length > MAX_CERTIFICATE_BYTES {
            return Ok(None);
        }
        let mut packed = vec![0; length];
        let packed_start = start + HEADER_BYTES as u64;
        let is_whole = read_whole(&self.file, packed_start, &mut packed).at(&self.path)?;
        let is_intact = is_whole && checksum(job, &packed) == expected_checksum;
        Ok(is_intact.then_some(packed))
    }
}
