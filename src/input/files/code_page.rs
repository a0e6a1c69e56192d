//! Lists that were saved in one of Windows' code pages.
//!
//! A file does not say which. They agree in ASCII and in `±`, so a wrong guess can spoil a name or
//! have a formula refused, but cannot change a system.

use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

/// Czech and Slovak letters. In Windows-1252 these bytes are rare letters or none.
const CENTRAL_EUROPEAN_BYTES: [u8; 5] = [0xF8, 0xEC, 0xF9, 0x9D, 0x8D];
/// Cyrillic letters start here, and only whole words of them have so many in a row.
const FIRST_CYRILLIC_BYTE: u8 = 0xC0;
const CYRILLIC_RUN: usize = 4;

/// The text in UTF-8, and a warning. `None` if it is Unicode, whole or damaged, or is no text.
pub fn recode(bytes: &[u8]) -> Option<(Vec<u8>, String)> {
    let has_unicode = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    let is_binary = |byte: &u8| byte.is_ascii_control() && !b"\t\n\r\x1a".contains(byte);
    if bytes.is_ascii() || has_unicode || bytes.iter().any(is_binary) {
        return None;
    }
    let page = likely_page(bytes);
    let (text, _) = page.decode_without_bom_handling(bytes);
    let warning = format!("the file is not UTF-8, and is read as {}", page.name());
    Some((text.into_owned().into_bytes(), warning))
}

fn likely_page(bytes: &[u8]) -> &'static Encoding {
    let is_cyrillic = |run: &[u8]| run.iter().all(|&byte| byte >= FIRST_CYRILLIC_BYTE);
    if bytes.windows(CYRILLIC_RUN).any(is_cyrillic) {
        return WINDOWS_1251;
    }
    let (text, _) = WINDOWS_1250.decode_without_bom_handling(bytes);
    let text = text.to_lowercase();
    let has_central_word = ["pravda", "prawda", "fałsz", "hamis"]
        .iter()
        .any(|word| text.contains(word));
    if has_central_word
        || bytes
            .iter()
            .any(|byte| CENTRAL_EUROPEAN_BYTES.contains(byte))
    {
        WINDOWS_1250
    } else {
        WINDOWS_1252
    }
}
