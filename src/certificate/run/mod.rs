//! Running a verified adder: on two numbers, or on one very long string of digit sums.

mod adder;
mod converter;
mod numeral;
mod value;

pub use adder::{AddError, Adder, Pass};
pub use converter::{ConvertError, Converter};
pub use numeral::Numeral;
