//! What people type and save, turned into systems.

mod base;
mod cache;
mod complex;
mod description;
mod digits;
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
mod reading;
mod ring;
mod system;
mod text;
mod typed;
mod weights;

pub use base::read_base;
pub use complex::spell_complex;
pub use description::{Description, KEYS, RESULT_KEYS, flag_name, normal_key};
pub(crate) use description::{held_type, with_keys};
pub use digits::{check_digits, digits_for, input_digits};
pub use error::{InputError, InputErrorKind, quoted, suggestion, unknown_key};
pub use files::{Contents, Listed, Listing, toml_note};
pub use generated::{Body, Frame, Representatives, Shape, interval};
pub use job::Job;
pub use key_value::{Setting, read_anticipation, read_polynomial, text_as_note};
pub use numeral::{parse_numeral, spell_digit, spell_numeral};
pub use reading::Reading;
pub use ring::{read_ring, read_root, roots_in};
pub use text::read_text;
pub use weights::WeightRows;
