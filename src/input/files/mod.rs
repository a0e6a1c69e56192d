//! Files that hold systems: JSON Lines, TOML, CSV, xlsx and the `.sage` inputs of the authors'
//! program.

mod code_page;
mod contents;
mod csv;
mod header;
mod json;
mod json_object;
mod listing;
mod python;
mod raised_text;
mod sage;
mod toml;
mod watch;
mod xlsx;

pub use self::toml::note as toml_note;
pub use contents::Contents;
pub use listing::{Listed, Listing};
pub use watch::FileWatch;
