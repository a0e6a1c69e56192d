//! The sizes past which a system is refused. They keep indices within 32 bits, and keep reading a
//! system quick.

/// The most digits in an alphabet, counted after blocking.
pub const MAX_DIGITS: usize = 10_000;
/// The most input digits.
pub const MAX_INPUT_DIGITS: usize = 100_000;
/// The most carries that a search or a proof may draw on.
pub const MAX_CARRIES: usize = 200_000;
/// The longest block, and the greatest anticipation.
pub const MAX_SHIFT: usize = 64;
/// The most bits in a coordinate of a base or a digit.
pub const MAX_COORDINATE_BITS: usize = 512;
