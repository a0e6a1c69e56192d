//! Reading the tables of a specification, and the values in them.

mod integers;
mod table;
mod values;

pub use integers::{Integers, Lazy};
pub use table::Keys;
pub use values::{choice, digit_text, real, text, truth};
