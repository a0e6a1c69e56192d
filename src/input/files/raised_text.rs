//! Raised and lowered text in a workbook, which calamine would run together: 2² as 22.

use std::io::{Cursor, Read, Write};

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const ELEMENT: &str = "vertAlign";

/// The same workbook with such text written out, as `2^(2)`. `None` if it has none.
pub fn written_out(workbook: &[u8]) -> ZipResult<Option<Vec<u8>>> {
    let mut archive = ZipArchive::new(Cursor::new(workbook))?;
    let mut changed = Vec::new();
    for index in 0..archive.len() {
        let mut xml = String::new();
        // A member that is not UTF-8 is a picture or the like.
        let is_text = archive.by_index(index)?.read_to_string(&mut xml).is_ok();
        changed.push(Some(xml).filter(|xml| is_text && xml.contains(ELEMENT)));
    }
    if changed.iter().all(Option::is_none) {
        return Ok(None);
    }
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (index, xml) in changed.into_iter().enumerate() {
        let member = archive.by_index(index)?;
        match xml {
            Some(xml) => {
                copy.start_file(member.name()?, options)?;
                copy.write_all(with_marks(&xml).as_bytes())?;
            }
            None => copy.raw_copy_file(member)?,
        }
    }
    Ok(Some(copy.finish()?.into_inner()))
}

/// A run of text is `<r><rPr>…<vertAlign val="superscript"/>…</rPr><t>TEXT</t></r>`.
fn with_marks(xml: &str) -> String {
    let mut marked = String::with_capacity(xml.len());
    let mut mark = None;
    // In XML, `<` only ever starts a tag.
    for (index, piece) in xml.split('<').enumerate() {
        marked += if index > 0 { "<" } else { "" };
        let (tag, text) = piece.split_once('>').unwrap_or((piece, ""));
        let name = tag
            .split([' ', '/'])
            .find(|part| !part.is_empty())
            .unwrap_or("");
        match (name.rsplit(':').next(), mark) {
            (Some(ELEMENT), _) if tag.contains("superscript") => mark = Some('^'),
            (Some(ELEMENT), _) if tag.contains("subscript") => mark = Some('_'),
            (Some("r"), _) => mark = None,
            (Some("t"), Some(mark)) if !text.trim().is_empty() && !tag.starts_with('/') => {
                marked += &format!("{tag}>{mark}({text})");
                continue;
            }
            _ => {}
        }
        marked += piece;
    }
    marked
}
