//! Opens a file, tells its format, and hands it to the reader for that.

use std::path::Path;

use super::listing::Listing;
use super::watch::FileWatch;
use super::{code_page, csv, json, sage, toml, xlsx};
use crate::input::description::Description;
use crate::input::digits::check_syntax;
use crate::input::error::InputError;
use crate::input::named_field::NamedField;
use crate::input::text::{decode_text, read_bytes};

/// The first bytes of a zip archive, which an xlsx workbook is.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// The first bytes of the container that holds old and encrypted workbooks.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0";
/// A file of the authors' program names its ring early, so a long list need not be searched whole.
const LINES_LOOKED_AT: usize = 100;

/// What a file turned out to hold.
pub enum Contents {
    Systems(Box<Listing>),
    /// A sweep specification, which has the key `bases`.
    Specification(::toml::Table),
}

impl From<Listing> for Contents {
    fn from(listing: Listing) -> Self {
        Self::Systems(Box::new(listing))
    }
}

impl Listing {
    /// Reads a file as [`Contents::read`] does, where it must hold systems.
    pub fn read(path: &Path, flags: &Description) -> Result<Self, InputError> {
        match Contents::read(path, flags)? {
            Contents::Systems(listing) => Ok(*listing),
            Contents::Specification(_) => {
                let cause = "this is a sweep specification; run it with `paradd sweep`";
                Err(InputError::new(cause).at(path.display()))
            }
        }
    }
}

impl Contents {
    /// Reads a file, or standard input for `-`. `flags` override it, for every system in it.
    pub fn read(path: &Path, flags: &Description) -> Result<Self, InputError> {
        check_flags(flags)?;
        let in_file = |error: InputError| error.at(path.display());
        let watch = FileWatch::start(path);
        let mut contents = Self::open(path, flags).map_err(in_file)?;
        watch.check_unchanged()?;
        if let Self::Systems(listing) = &mut contents {
            listing.flags = flags.clone();
            check_listing(listing).map_err(in_file)?;
        }
        Ok(contents)
    }

    fn open(path: &Path, flags: &Description) -> Result<Self, InputError> {
        let named_format = TextFormat::of_extension(path);
        if named_format != Some(TextFormat::Json)
            && let Some(listing) = json::stream(path)?
        {
            return Ok(listing.into());
        }
        let bytes = read_bytes(path)?;
        if bytes.starts_with(ZIP_SIGNATURE) {
            return Ok(xlsx::read(&bytes)?.into());
        }
        if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
            let cause = "this workbook is in the old xls format or has a password; save it as xlsx";
            return Err(InputError::new(cause));
        }
        let (bytes, warning) = match code_page::recode(&bytes) {
            Some((recoded, warning)) => (recoded, Some(warning)),
            None => (bytes, None),
        };
        let text = decode_text(bytes)?;
        if text.trim().is_empty() {
            return Err(InputError::new("the file is empty"));
        }
        let format = named_format.unwrap_or_else(|| TextFormat::of_text(&text));
        let mut contents = Self::from_text(text, format, flags)?;
        if let Self::Systems(listing) = &mut contents {
            listing.warnings.extend(warning);
        }
        Ok(contents)
    }

    fn from_text(
        text: String,
        format: TextFormat,
        flags: &Description,
    ) -> Result<Self, InputError> {
        let listing = match format {
            TextFormat::JsonLines => json::read(text, false)?,
            TextFormat::Json => json::read(text, true)?,
            TextFormat::Sage => sage::read(&text, flags)?,
            TextFormat::Csv => csv::read(text)?,
            TextFormat::Toml => {
                let table = toml::parse(&text)?;
                if toml::is_specification(&table) {
                    return Ok(Self::Specification(table));
                }
                toml::listing(table)?
            }
        };
        Ok(listing.into())
    }
}

/// A flag that cannot be parsed is the fault of no one system.
fn check_flags(flags: &Description) -> Result<(), InputError> {
    flags.options()?;
    let ring = flags
        .ring
        .as_ref()
        .map(|text| NamedField::read(text).map_or(text.clone(), |it| it.ring));
    let formulas = [
        ("ring", &ring),
        ("base", &flags.base),
        ("alphabet", &flags.alphabet),
        ("input", &flags.input),
    ];
    for (key, text) in formulas {
        if let Some(text) = text {
            check_syntax(key, text)?;
        }
    }
    Ok(())
}

fn check_listing(listing: &Listing) -> Result<(), InputError> {
    let Some(first) = listing.systems().next() else {
        return Err(InputError::new("the file holds no systems"));
    };
    if listing.is_one_system {
        first.check()?;
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum TextFormat {
    JsonLines,
    Json,
    Toml,
    Sage,
    Csv,
}

impl TextFormat {
    fn of_extension(path: &Path) -> Option<Self> {
        match path.extension()?.to_string_lossy().to_lowercase().as_str() {
            "jsonl" | "ndjson" => Some(Self::JsonLines),
            "json" => Some(Self::Json),
            "toml" => Some(Self::Toml),
            "sage" | "py" => Some(Self::Sage),
            "csv" | "tsv" => Some(Self::Csv),
            _ => None,
        }
    }

    /// A guess from the first lines that are not blank or comments.
    fn of_text(text: &str) -> Self {
        let mut lines = text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .take(LINES_LOOKED_AT)
            .peekable();
        let Some(&first) = lines.peek() else {
            return Self::Csv;
        };
        let after_brackets = first.trim_start_matches('[');
        let opens_table = first.starts_with('[') && after_brackets.starts_with(char::is_alphabetic);
        // Excel takes `sep=;` as the first line of a CSV file.
        let is_key = |key: &str| key != "sep" && !key.contains([',', ';']);
        let assigns = first.split_once('=').is_some_and(|(key, _)| is_key(key));
        if first.starts_with('{') && first.len() > 1 {
            Self::JsonLines
        } else if first.starts_with(['{', '[']) && !opens_table {
            Self::Json
        } else if lines.any(|line| line.to_lowercase().starts_with("minpol")) {
            Self::Sage
        } else if assigns || opens_table {
            Self::Toml
        } else {
            Self::Csv
        }
    }
}
