//! What people type and save, turned into systems.

mod description;
mod embedded;
mod error;
mod field;
mod files;
mod generated;
mod job;
mod name;
mod notation;
mod numeral;
mod ring;
mod system;
mod text;
mod typed;
mod weights;

pub use description::{Description, normal_key};
pub use embedded::spell_complex;
pub use error::{InputError, quoted, suggestion, unknown_key};
pub use files::{Contents, Listed, Listing, toml_note};
pub use generated::{Body, Frame, Representatives, Shape, interval};
pub use job::{Job, Reading};
pub use numeral::{parse_numeral, spell_digit, spell_numeral};
pub use ring::{parse_element, read_ring, read_root, roots_in};
pub use system::{check_digits, digits_for, input_digits, read_base};
pub use text::read_text;
pub use weights::WeightRows;
