//! Certificates in compact form, as workers send them and stores keep them.

use prost::bytes::{Buf, BufMut};

use crate::certificate::{Certificate, Machine, Proof, VerifyError};

/// The most bytes of a certificate: packed, as JSON, or as the tables of a machine.
pub const MAX_CERTIFICATE_BYTES: usize = 1 << 30;

/// The first byte of a packed certificate. Compressed JSON follows.
const JSON: u8 = 1;
/// A machine's tables follow in binary, since printing and reading them can cost as much as the search. Before them
/// comes the JSON of an outline: the certificate with one state for each distinct carry.
const TABLES: u8 = 2;

/// `None` if the certificate is past the limit.
pub fn pack(mut certificate: Certificate) -> Option<Vec<u8>> {
    let (kind, bytes) = match &mut certificate.proof {
        Proof::Adder(machine)
            if 4 * (machine.next.len() + machine.shown.len()) > MAX_CERTIFICATE_BYTES =>
        {
            return None;
        }
        Proof::Adder(machine) => {
            let carries = machine.carries.len();
            let shown = std::mem::replace(&mut machine.shown, (0..carries as u32).collect());
            let next = std::mem::replace(&mut machine.next, vec![0; carries * machine.width]);
            let (outline, index_bytes) = (
                certificate.to_json(),
                if shown.len().max(carries) > 1 << 16 {
                    4
                } else {
                    2
                },
            );
            let mut bytes =
                Vec::with_capacity(12 + outline.len() + index_bytes * (shown.len() + next.len()));
            [outline.len(), shown.len(), index_bytes]
                .into_iter()
                .for_each(|number| bytes.put_u32_le(number as u32));
            bytes.put_slice(outline.as_bytes());
            for indices in [shown, next] {
                match index_bytes {
                    2 => bytes.extend(
                        indices
                            .into_iter()
                            .flat_map(|index| (index as u16).to_le_bytes()),
                    ),
                    _ => bytes.extend(indices.into_iter().flat_map(u32::to_le_bytes)),
                }
            }
            (TABLES, bytes)
        }
        _ => (JSON, certificate.to_json().into_bytes()),
    };
    (bytes.len() <= MAX_CERTIFICATE_BYTES).then(|| [&[kind][..], &compress(&bytes)].concat())
}

/// The certificate proves nothing until it is verified.
pub fn unpack(packed: &[u8]) -> Result<Certificate, VerifyError> {
    let garbled = || VerifyError::Malformed("it cannot be unpacked".into());
    let read = |json| Certificate::from_json(std::str::from_utf8(json).map_err(|_| garbled())?);
    let (&kind, compressed) = packed.split_first().ok_or_else(garbled)?;
    let bytes = decompress(compressed).ok_or_else(garbled)?;
    match (kind, bytes.split_at_checked(12)) {
        (JSON, _) => read(&bytes),
        (TABLES, Some((mut header, rest))) => {
            let [outline_bytes, states, index_bytes] =
                [(); 3].map(|()| header.get_u32_le() as usize);
            let (outline, tables) = rest.split_at_checked(outline_bytes).ok_or_else(garbled)?;
            let mut certificate = read(outline)?;
            let Proof::Adder(machine) = &mut certificate.proof else {
                return Err(garbled());
            };
            fill(machine, states, index_bytes, tables).ok_or_else(garbled)?;
            Ok(certificate)
        }
        _ => Err(garbled()),
    }
}

/// Gives an outline its tables. As for JSON, it is the verifier that checks the targets in `next`.
fn fill(machine: &mut Machine, states: usize, index_bytes: usize, tables: &[u8]) -> Option<()> {
    let entries = states
        .checked_mul(machine.width + 1)
        .filter(|&entries| entries <= MAX_CERTIFICATE_BYTES / 4)?;
    let (shown, next) = (matches!(index_bytes, 2 | 4) && tables.len() == entries * index_bytes)
        .then(|| tables.split_at(states * index_bytes))?;
    let indices = |bytes: &[u8]| -> Vec<u32> {
        match index_bytes {
            2 => bytes
                .as_chunks()
                .0
                .iter()
                .map(|&index| u16::from_le_bytes(index).into())
                .collect(),
            _ => bytes
                .as_chunks()
                .0
                .iter()
                .map(|&index| u32::from_le_bytes(index))
                .collect(),
        }
    };
    let shown = indices(shown)
        .into_iter()
        .map(|state| machine.shown.get(state as usize).copied());
    (machine.shown, machine.next) = (shown.collect::<Option<_>>()?, indices(next));
    Some(())
}

pub(super) fn compress(bytes: &[u8]) -> Vec<u8> {
    lz4_flex::compress_prepend_size(bytes)
}

pub(super) fn decompress(compressed: &[u8]) -> Option<Vec<u8>> {
    let (size, block) = lz4_flex::block::uncompressed_size(compressed).ok()?;
    // LZ4 cannot shrink by more than 255 times, so a larger claim would only waste memory.
    (size <= MAX_CERTIFICATE_BYTES.min(255 * block.len()))
        .then(|| lz4_flex::decompress(block, size).ok())?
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
        let Proof::Adder(machine) = &mut large.proof else {
            panic!("not a machine")
        };
        machine.shown.resize(70_000, 1);
        machine.next.resize(70_000 * machine.width, 69_999);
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
