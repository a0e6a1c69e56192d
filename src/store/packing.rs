//! Certificates in compact form, as workers send them and stores keep them.
//!
//! The first byte says what follows, compressed. Most certificates are small, and are kept as JSON.
//! A machine's tables are kept in binary, since printing and reading them can cost as much as the
//! search. Before them comes the JSON of an outline: the certificate with one state for each
//! distinct carry. docs/store.md gives the layout.

use prost::bytes::{Buf, BufMut};

use crate::certificate::{Certificate, Machine, StateId, VerifyError};
use crate::system::CarryId;

/// The most bytes of a certificate: packed, as JSON, or as the tables of a machine.
pub const MAX_CERTIFICATE_BYTES: usize = 1 << 30;
const MAX_TABLE_ENTRIES: usize = MAX_CERTIFICATE_BYTES / size_of::<StateId>();

// The values of the first byte.
const JSON: u8 = 1;
const TABLES: u8 = 2;

/// Three numbers of four bytes: the outline's length, the states, and the bytes of an index.
const HEADER_BYTES: usize = 12;

/// LZ4 cannot shrink data by more than this, so a larger claim would only waste memory.
const MAX_COMPRESSION_RATIO: usize = 255;

/// `None` if the certificate is past the limit.
pub fn pack(mut certificate: Certificate) -> Option<Vec<u8>> {
    let (kind, bytes) = match certificate.proof.machine_mut().map(take_tables) {
        Some(tables) => (TABLES, tables.encode(&certificate.to_json())?),
        None => (JSON, certificate.to_json().into_bytes()),
    };
    (bytes.len() <= MAX_CERTIFICATE_BYTES).then(|| [&[kind][..], &compress(&bytes)].concat())
}

/// The certificate proves nothing until it is verified.
pub fn unpack(packed: &[u8]) -> Result<Certificate, VerifyError> {
    let garbled = || VerifyError::Malformed("it cannot be unpacked".into());
    let read_json = |json| Certificate::from_json(str::from_utf8(json).map_err(|_| garbled())?);
    let (&kind, compressed) = packed.split_first().ok_or_else(garbled)?;
    let bytes = decompress(compressed).ok_or_else(garbled)?;
    match kind {
        JSON => read_json(&bytes),
        TABLES => {
            let (mut header, rest) = bytes.split_at_checked(HEADER_BYTES).ok_or_else(garbled)?;
            let outline_bytes = header.get_u32_le() as usize;
            let states = header.get_u32_le() as usize;
            let index_bytes = header.get_u32_le() as usize;
            let (outline, tables) = rest.split_at_checked(outline_bytes).ok_or_else(garbled)?;
            let mut certificate = read_json(outline)?;
            let machine = certificate.proof.machine_mut().ok_or_else(garbled)?;
            fill_outline(machine, states, index_bytes, tables).ok_or_else(garbled)?;
            Ok(certificate)
        }
        _ => Err(garbled()),
    }
}

struct Tables {
    carry_count: usize,
    shown: Vec<CarryId>,
    next: Vec<StateId>,
}

/// Takes a machine's tables out, and leaves its outline.
fn take_tables(machine: &mut Machine) -> Tables {
    let carry_count = machine.carries.len();
    let one_state_each = CarryId::all(carry_count).collect();
    let blank_rows = vec![StateId::START; carry_count * machine.width];
    Tables {
        carry_count,
        shown: std::mem::replace(&mut machine.shown, one_state_each),
        next: std::mem::replace(&mut machine.next, blank_rows),
    }
}

impl Tables {
    /// `None` if the tables are past the limit.
    fn encode(&self, outline: &str) -> Option<Vec<u8>> {
        let entries = self.shown.len() + self.next.len();
        if entries > MAX_TABLE_ENTRIES {
            return None;
        }
        let fits_two_bytes = self.shown.len().max(self.carry_count) <= 1 << u16::BITS;
        let index_bytes = if fits_two_bytes { 2 } else { 4 };
        let mut bytes = Vec::with_capacity(HEADER_BYTES + outline.len() + index_bytes * entries);
        bytes.put_u32_le(outline.len() as u32);
        bytes.put_u32_le(self.shown.len() as u32);
        bytes.put_u32_le(index_bytes as u32);
        bytes.put_slice(outline.as_bytes());
        let shown: &[u32] = bytemuck::cast_slice(&self.shown);
        let next: &[u32] = bytemuck::cast_slice(&self.next);
        for indices in [shown, next] {
            if fits_two_bytes {
                bytes.extend(indices.iter().flat_map(|&i| (i as u16).to_le_bytes()));
            } else {
                bytes.extend(indices.iter().flat_map(|i| i.to_le_bytes()));
            }
        }
        Some(bytes)
    }
}

/// Gives an outline its tables. As for JSON, it is the verifier that checks the states in `next`.
fn fill_outline(
    machine: &mut Machine,
    states: usize,
    index_bytes: usize,
    tables: &[u8],
) -> Option<()> {
    let entries = states.checked_mul(machine.width + 1)?;
    let is_well_sized = entries <= MAX_TABLE_ENTRIES
        && matches!(index_bytes, 2 | 4)
        && tables.len() == entries * index_bytes;
    if !is_well_sized {
        return None;
    }
    let (shown, next) = tables.split_at(states * index_bytes);
    // Each state names the state of the outline that shows its carry.
    let carry_of = |state: StateId| machine.shown.get(state.index()).copied();
    let shown = decode_states(shown, index_bytes).into_iter().map(carry_of);
    machine.shown = shown.collect::<Option<_>>()?;
    machine.next = decode_states(next, index_bytes);
    Some(())
}

fn decode_states(bytes: &[u8], index_bytes: usize) -> Vec<StateId> {
    if index_bytes == 2 {
        let state = |&index| StateId::new(u16::from_le_bytes(index).into());
        bytes.as_chunks().0.iter().map(state).collect()
    } else {
        let state = |&index| StateId::new(u32::from_le_bytes(index) as usize);
        bytes.as_chunks().0.iter().map(state).collect()
    }
}

pub(super) fn compress(bytes: &[u8]) -> Vec<u8> {
    lz4_flex::compress_prepend_size(bytes)
}

pub(super) fn decompress(compressed: &[u8]) -> Option<Vec<u8>> {
    let (size, block) = lz4_flex::block::uncompressed_size(compressed).ok()?;
    if size > MAX_CERTIFICATE_BYTES.min(MAX_COMPRESSION_RATIO * block.len()) {
        return None;
    }
    lz4_flex::decompress(block, size).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::input::Description;

    fn adder() -> Certificate {
        let job = Description {
            phase1: Some("1d".into()),
            ..Description::new("2", "-1..1")
        }
        .job()
        .unwrap();
        crate::search::solve(&job.system, &job.options, &Budget::default())
            .certificate
            .unwrap()
    }

    #[test]
    fn small_and_large_machines_come_back_the_same() {
        let mut large = adder();
        let Some(machine) = large.proof.machine_mut() else {
            panic!("not a machine")
        };
        machine.shown.resize(70_000, CarryId::new(1));
        machine
            .next
            .resize(70_000 * machine.width, StateId::new(69_999));
        for certificate in [adder(), large] {
            assert!(
                unpack(&pack(certificate.clone()).unwrap())
                    .unwrap()
                    .to_json()
                    == certificate.to_json()
            );
        }
    }

    #[test]
    fn no_changed_byte_causes_a_panic() {
        let bytes = decompress(&pack(adder()).unwrap()[1..]).unwrap();
        let mut refused = 0;
        for (position, flip) in
            (0..bytes.len()).flat_map(|position| [(position, 1), (position, 0x80)])
        {
            let mut changed = bytes.clone();
            changed[position] ^= flip;
            let certificate = unpack(&[&[TABLES][..], &compress(&changed)].concat());
            refused += usize::from(
                certificate
                    .and_then(|found| found.verify(&Budget::default()))
                    .is_err(),
            );
        }
        assert!(refused > bytes.len());
    }
}
