//! Certificates in compact form, as workers send them and stores keep them.

use crate::certificate::{Certificate, VerifyError};

/// The most bytes of a certificate, packed or not.
pub const MAX_CERTIFICATE_BYTES: usize = 1 << 30;

/// The first byte of a packed certificate: compressed JSON follows.
const JSON: u8 = 1;

/// `None` if the certificate is past the limit.
pub fn pack(certificate: &Certificate) -> Option<Vec<u8>> {
    let json = certificate.to_json();
    (json.len() <= MAX_CERTIFICATE_BYTES).then(|| [&[JSON][..], &compress(json.as_bytes())].concat())
}

/// The certificate proves nothing until it is verified.
pub fn unpack(packed: &[u8]) -> Result<Certificate, VerifyError> {
    let json = packed.strip_prefix(&[JSON]).and_then(decompress).and_then(|json| String::from_utf8(json).ok());
    Certificate::from_json(&json.ok_or_else(|| VerifyError::Malformed("it cannot be unpacked".into()))?)
}

pub(super) fn compress(bytes: &[u8]) -> Vec<u8> {
    lz4_flex::compress_prepend_size(bytes)
}

pub(super) fn decompress(compressed: &[u8]) -> Option<Vec<u8>> {
    let (size, block) = lz4_flex::block::uncompressed_size(compressed).ok()?;
    // LZ4 cannot shrink by more than 255 times, so a larger claim would only waste memory.
    (size <= MAX_CERTIFICATE_BYTES.min(255 * block.len())).then(|| lz4_flex::decompress(block, size).ok())?
}
