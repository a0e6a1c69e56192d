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

pub use description::Description;
pub use embedded::spell_complex;
pub use error::InputError;
pub use files::{Contents, Listed, Listing, read_description};
pub use generated::{Body, Frame, Representatives, Shape, interval};
pub use job::{Job, Reading};
pub use numeral::{parse_numeral, spell_digit, spell_numeral};
pub use ring::{parse_digits, parse_element, roots_in};
pub use system::{check_syntax, digits_for, input_digits, read_base};
pub use text::{decode_text, read_text};
pub use weights::WeightRows;
