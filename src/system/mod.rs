//! A numeration system: base, digits, blocks, the lower bound, and the table of legal carries.

mod candidates;
mod conversion;
mod numeration;
mod table;

pub use candidates::Candidates;
pub use conversion::{Conversion, spell_word};
pub use numeration::{Base, System, SystemError, blocks, spell_digits};
pub use table::{CarryId, CarryTable, DigitId};

/// The most digits in an alphabet, counted after blocking.
pub const MAX_DIGITS: usize = 10_000;
/// The most input digits.
pub const MAX_INPUT_DIGITS: usize = 100_000;
/// The most carries that a search or a proof may draw on.
pub const MAX_CARRIES: usize = 200_000;
/// The longest block, and the greatest anticipation.
pub const MAX_SHIFT: usize = 64;
/// The most bits in a coordinate of a base or a digit.
pub const MAX_COORDINATE_BITS: u64 = 512;
