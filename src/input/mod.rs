//! What people type and save, turned into systems.

mod description;
mod error;
mod files;
mod job;
mod name;
mod notation;
mod system;
mod text;

pub use description::Description;
pub use error::InputError;
pub use files::{Contents, Listed, Listing, read_description};
pub use job::{Job, Reading};
pub use notation::{parse_digits, parse_element};
pub use text::{decode_text, read_text};
