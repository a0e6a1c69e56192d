//! The one place where the bytes of a user's file become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::error::InputError;

/// The largest file that is read into memory whole. Only lists and weight functions are larger, and
/// those are streamed.
pub const MAX_FILE_BYTES: u64 = 256 << 20;

/// Whether the file is known to have more than so many bytes. A pipe has no length, and a file that
/// is missing fails when it is opened.
pub fn is_longer_than(path: &Path, bytes: u64) -> bool {
    path.metadata().is_ok_and(|file| file.len() > bytes)
}

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    if path == Path::new("-") {
        return read_within_limit(std::io::stdin());
    }
    let file = File::open(path).map_err(InputError::new)?;
    if is_longer_than(path, MAX_FILE_BYTES) {
        return Err(too_large());
    }
    read_within_limit(file)
}

fn read_within_limit(source: impl Read) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    let mut limited = source.take(MAX_FILE_BYTES + 1);
    limited.read_to_end(&mut bytes).map_err(InputError::new)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    Ok(bytes)
}

fn too_large() -> InputError {
    let megabytes = MAX_FILE_BYTES >> 20;
    InputError::past_limit(format!("the file is past the limit of {megabytes} MB"))
}

/// Any text file, or standard input for `-`, as `decode_text` gives it. Errors name the file.
pub fn read_text(path: &Path) -> Result<String, InputError> {
    read_bytes(path)
        .and_then(decode_text)
        .map_err(|error| error.at(path.display()))
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Every line end becomes `\n`.
pub fn decode_text(bytes: Vec<u8>) -> Result<String, InputError> {
    // Without a mark, the zero bytes around a first character from ASCII show the encoding.
    let mut text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => from_utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => from_utf32(&bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => from_utf16(&bytes, encoding_rs::UTF_16LE)?,
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => from_utf16(&bytes, encoding_rs::UTF_16BE)?,
        _ => String::from_utf8(bytes).map_err(not_utf8)?,
    };
    // Old editors end a file with Ctrl-Z, and some programs pad it with zeros.
    text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
    if text.contains('\0') {
        let cause = "this is not a text file: it holds zero bytes";
        return Err(InputError::new(cause));
    }
    let mark_length = text.len() - without_mark(&text).len();
    text.drain(..mark_length);
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    Ok(text)
}

/// The text after any byte-order mark.
pub fn without_mark(text: &str) -> &str {
    text.trim_start_matches('\u{feff}')
}

fn from_utf16(
    bytes: &[u8],
    encoding: &'static encoding_rs::Encoding,
) -> Result<String, InputError> {
    match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => Ok(text.into()),
        None => Err(damaged("UTF-16")),
    }
}

fn from_utf32(bytes: &[u8], code: fn([u8; 4]) -> u32) -> Result<String, InputError> {
    let (units, rest) = bytes.as_chunks();
    let characters = units.iter().map(|&unit| char::from_u32(code(unit)));
    match characters.collect() {
        Some(text) if rest.is_empty() => Ok(text),
        _ => Err(damaged("UTF-32")),
    }
}

fn damaged(encoding: &str) -> InputError {
    InputError::new(format!(
        "the file starts as {encoding}, but is damaged or cut short"
    ))
}

/// A file does not say which legacy code page it is in, so we do not guess.
fn not_utf8(error: std::string::FromUtf8Error) -> InputError {
    let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
    let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
    let cause = format!(
        "the byte 0x{:02X} is not UTF-8, so the file is binary or in a legacy encoding such as \
         Windows-1252; save it as UTF-8",
        rest[0]
    );
    InputError::new(cause).at_line(line)
}

/// The formula between LaTeX's dollar signs, if it stands in a pair.
pub fn without_dollars(text: &str) -> &str {
    let text = text.trim();
    let inside = |dollars| text.strip_prefix(dollars)?.strip_suffix(dollars);
    inside("$$").or(inside("$")).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_reads_alike() {
        for text in ["a ±ω\r\nb\r", "\u{feff}a ±ω\nb\n"] {
            let codes = || text.chars().map(u32::from);
            let encodings: [Vec<u8>; 5] = [
                text.into(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                codes().flat_map(u32::to_le_bytes).collect(),
                codes().flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in encodings {
                assert_eq!(decode_text(bytes).unwrap(), "a ±ω\nb\n");
            }
        }
    }

    #[test]
    fn a_legacy_code_page_is_named_with_its_line() {
        let error = decode_text(b"base\n\xB11".to_vec()).unwrap_err();
        let start = "line 2: the byte 0xB1 is not UTF-8";
        assert!(error.sentence().starts_with(start), "{error}");
    }
}
