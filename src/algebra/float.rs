//! Between big numbers and floats. A value too large for a float becomes infinite.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive};

pub fn to_float(n: &BigInt) -> f64 {
    n.to_f64().expect("every integer rounds to a float")
}

/// Rounds only once, however large the two terms are.
pub fn fraction_to_float(fraction: &BigRational) -> f64 {
    fraction.to_f64().expect("the denominator is not 0")
}

/// The whole part of x·2^bits, or 0 where that is not finite. It serves as the starting point of an
/// iteration, for which a poor value is no fault.
pub fn to_fixed_point(x: f64, bits: i32) -> BigInt {
    BigInt::from_f64(x * 2f64.powi(bits)).unwrap_or(BigInt::ZERO)
}
