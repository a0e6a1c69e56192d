//! Files that hold systems: JSON Lines, TOML, CSV, xlsx and the `.sage` inputs of the authors' program.

mod csv;
mod header;
mod json;
mod sage;
mod toml;
mod xlsx;

use std::path::Path;
use std::sync::Arc;

pub use self::toml::note as toml_note;
use super::text::{decode_text, read_bytes};
use super::{Description, InputError, Job, Reading};

/// One system of a file, or as much of it as could be read.
#[derive(Clone, Debug, Default)]
pub struct Listed {
    /// Such as `line 3`; empty where the file holds one system.
    pub place: String,
    pub description: Description,
    pub fault: Option<InputError>,
}

impl Listed {
    fn new(place: String) -> Self {
        Self {
            place,
            ..Self::default()
        }
    }

    /// Keeps the first fault. Reading goes on, so that a rejected result still has its name and note.
    fn record(&mut self, outcome: Result<(), InputError>) {
        self.fault = self.fault.take().or(outcome.err());
    }

    pub fn read(&self) -> Result<(Job, Reading), InputError> {
        let read = self
            .fault
            .clone()
            .map_or_else(|| self.description.read(), Err);
        read.map_err(|error| {
            if self.place.is_empty() {
                error
            } else {
                error.at(&self.place)
            }
        })
    }
}

type Systems = Box<dyn Iterator<Item = Listed> + Send>;

/// The systems of a file. Long lists are read lazily, as often as asked.
#[derive(Clone)]
pub struct Listing {
    systems: Arc<dyn Fn() -> Systems + Send + Sync>,
    flags: Description,
    /// Whether the file is about one system, so that a fault in it is an error and not a `rejected` result.
    pub is_one_system: bool,
    /// What was passed over.
    pub warnings: Vec<String>,
}

/// What a file turned out to hold.
pub enum Contents {
    Systems(Box<Listing>),
    /// A sweep specification, which has the key `bases`.
    Specification(::toml::Table),
}

#[derive(Clone, Copy, PartialEq)]
enum Format {
    JsonLines,
    Json,
    Toml,
    Sage,
    Csv,
}

impl Listing {
    fn lazy(systems: impl Fn() -> Systems + Send + Sync + 'static) -> Self {
        Self {
            systems: Arc::new(systems),
            flags: Description::default(),
            is_one_system: false,
            warnings: Vec::new(),
        }
    }

    fn of(systems: Vec<Listed>) -> Self {
        Self::lazy(move || Box::new(systems.clone().into_iter()))
    }

    fn single(system: Listed) -> Self {
        Self {
            is_one_system: true,
            ..Self::of(vec![system])
        }
    }

    /// The system that flags alone describe.
    pub fn from_flags(flags: Description) -> Self {
        Self::single(Listed {
            description: flags,
            ..Listed::default()
        })
    }

    /// Reads a file, or standard input for `-`. `flags` override it, for every system in it.
    pub fn read(path: &Path, flags: &Description) -> Result<Self, InputError> {
        match Contents::read(path, flags)? {
            Contents::Systems(listing) => Ok(*listing),
            Contents::Specification(_) => Err(InputError::new(
                "this is a sweep specification; run it with `paradd sweep`",
            )
            .at(path.display())),
        }
    }

    pub fn systems(&self) -> impl Iterator<Item = Listed> + Send + use<> {
        let flags = self.flags.clone();
        (self.systems)().map(move |listed| Listed {
            description: listed.description.overridden_by(&flags),
            ..listed
        })
    }
}

impl Contents {
    pub fn read(path: &Path, flags: &Description) -> Result<Self, InputError> {
        flags.options()?;
        // A flag that cannot be parsed is the fault of no one system.
        let typed = [
            ("ring", &flags.ring),
            ("base", &flags.base),
            ("alphabet", &flags.alphabet),
            ("input", &flags.input),
        ];
        typed
            .into_iter()
            .filter_map(|(key, text)| Some((key, text.as_deref()?)))
            .try_for_each(|(key, text)| super::system::check_syntax(key, text).map(drop))?;
        Self::open(path, flags)
            .and_then(|contents| contents.checked(flags))
            .map_err(|error| error.at(path.display()))
    }

    fn open(path: &Path, flags: &Description) -> Result<Self, InputError> {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        match json::stream(path).filter(|_| extension != "json") {
            Some(listing) => Ok(Self::Systems(Box::new(listing))),
            None => Self::from_bytes(read_bytes(path)?, &extension, flags),
        }
    }

    pub(super) fn from_bytes(
        bytes: Vec<u8>,
        extension: &str,
        flags: &Description,
    ) -> Result<Self, InputError> {
        if bytes.starts_with(b"PK\x03\x04") {
            return Ok(Self::Systems(Box::new(xlsx::read(&bytes)?)));
        }
        if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(InputError::new(
                "this workbook is in the old xls format or has a password; save it as xlsx",
            ));
        }
        let text = decode_text(bytes)?;
        let listing = match format(extension, &text) {
            _ if text.trim().is_empty() => return Err(InputError::new("the file is empty")),
            Format::Toml => return toml::read(&text),
            Format::JsonLines => json::read(text, false)?,
            Format::Json => json::read(text, true)?,
            Format::Sage => sage::read(&text, flags)?,
            Format::Csv => csv::read(text)?,
        };
        Ok(Self::Systems(Box::new(listing)))
    }

    fn checked(mut self, flags: &Description) -> Result<Self, InputError> {
        if let Self::Systems(listing) = &mut self {
            listing.flags = flags.clone();
            let first = listing
                .systems()
                .next()
                .ok_or_else(|| InputError::new("the file holds no systems"))?;
            if listing.is_one_system {
                first.read()?;
            }
        }
        Ok(self)
    }
}

/// The extension decides if we know it, and otherwise the look of the text.
fn format(extension: &str, text: &str) -> Format {
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .take(100);
    let first = lines.clone().next().unwrap_or_default();
    let assigns = first
        .split_once('=')
        .is_some_and(|(key, _)| key != "sep" && !key.contains([',', ';']));
    let opens_table = first
        .trim_start_matches('[')
        .starts_with(char::is_alphabetic)
        && first.starts_with('[');
    match extension {
        "jsonl" | "ndjson" => Format::JsonLines,
        "json" => Format::Json,
        "toml" => Format::Toml,
        "sage" | "py" => Format::Sage,
        "csv" | "tsv" => Format::Csv,
        _ if first.starts_with('{') && first.len() > 1 => Format::JsonLines,
        _ if first.starts_with(['{', '[']) && !opens_table => Format::Json,
        _ if lines.any(|line| line.to_lowercase().starts_with("minpol")) => Format::Sage,
        _ if assigns || opens_table => Format::Toml,
        _ => Format::Csv,
    }
}
