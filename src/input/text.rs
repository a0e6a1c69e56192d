//! The one place where the bytes of a user's file become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::InputError;

/// The largest file that is read into memory whole.
pub const MAX_FILE_BYTES: u64 = 256 << 20;

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    let too_large = || {
        InputError::new(format!(
            "the file is past the limit of {} MB",
            MAX_FILE_BYTES >> 20
        ))
    };
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = File::open(path).map_err(InputError::new)?;
        if file
            .metadata()
            .is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES)
        {
            return Err(too_large());
        }
        Box::new(file)
    };
    let mut bytes = Vec::new();
    source
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(InputError::new)?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

/// Any text file, or standard input for `-`, as `decode_text` gives it. Errors name the file.
pub fn read_text(path: &Path) -> Result<String, InputError> {
    read_bytes(path)
        .and_then(decode_text)
        .map_err(|error| error.at(path.display()))
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Every line end becomes `\n`.
pub fn decode_text(bytes: Vec<u8>) -> Result<String, InputError> {
    let mut text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => from_utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => from_utf32(&bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => from_utf16(&bytes, encoding_rs::UTF_16LE)?,
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => from_utf16(&bytes, encoding_rs::UTF_16BE)?,
        _ => String::from_utf8(bytes)
            .map_err(|error| not_utf8(error.as_bytes(), error.utf8_error().valid_up_to()))?,
    };
    // Old editors end a file with Ctrl-Z, and some programs pad it with zeros.
    text.truncate(text.trim_end_matches(['\0', '\u{1a}']).len());
    if text.contains('\0') {
        return Err(InputError::new(
            "this is not a text file: it holds zero bytes",
        ));
    }
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    Ok(text)
}

fn from_utf16(
    bytes: &[u8],
    encoding: &'static encoding_rs::Encoding,
) -> Result<String, InputError> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(Into::into)
        .ok_or_else(|| InputError::new("the file starts as UTF-16, but is damaged or cut short"))
}

fn from_utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> Result<String, InputError> {
    let text: Option<String> = bytes
        .chunks(4)
        .map(|unit| char::from_u32(read(unit.try_into().ok()?)))
        .collect();
    text.ok_or_else(|| InputError::new("the file starts as UTF-32, but is damaged or cut short"))
}

/// A file does not say which legacy code page it is in, so we do not guess.
fn not_utf8(bytes: &[u8], offset: usize) -> InputError {
    let line = 1 + bytes[..offset]
        .iter()
        .filter(|&&byte| byte == b'\n')
        .count();
    InputError::new(format!(
        "line {line}: the byte 0x{:02X} is not UTF-8, so the file is binary or in a legacy encoding such as \
         Windows-1252; save it as UTF-8",
        bytes[offset]
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_reads_alike() {
        for text in ["a ±ω\r\nb\r", "\u{feff}a ±ω\nb\n"] {
            let encodings: [Vec<u8>; 5] = [
                text.into(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars()
                    .flat_map(|c| u32::from(c).to_le_bytes())
                    .collect(),
                text.chars()
                    .flat_map(|c| u32::from(c).to_be_bytes())
                    .collect(),
            ];
            encodings
                .into_iter()
                .for_each(|bytes| assert_eq!(decode_text(bytes).unwrap(), "a ±ω\nb\n"));
        }
    }

    #[test]
    fn a_legacy_code_page_is_named_with_its_line() {
        let error = decode_text(b"base\n\xB11".to_vec())
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("line 2: the byte 0xB1 is not UTF-8"),
            "{error}"
        );
    }
}
