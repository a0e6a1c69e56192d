//! What people type and save, turned into systems.

mod description;
mod embedded;
mod error;
mod field;
mod files;
mod generated;
mod job;
mod key_value;
mod name;
mod notation;
mod numeral;
mod ring;
mod system;
mod text;
mod typed;
mod weights;

pub(crate) use description::with_keys;
pub use description::{Description, KEYS, RESULT_KEYS, flag_name, normal_key};
pub use embedded::spell_complex;
pub use error::{InputError, quoted, suggestion, unknown_key};
pub use files::{Contents, Listed, Listing, toml_note};
pub use generated::{Body, Frame, Representatives, Shape, interval};
pub use job::{Job, Reading};
pub use key_value::{Setting, text_as_note};
pub use numeral::{parse_numeral, spell_digit, spell_numeral};
pub use ring::{parse_element, read_ring, read_root, roots_in};
pub use system::{check_digits, digits_for, input_digits, read_base};
pub use text::read_text;
pub use weights::WeightRows;
