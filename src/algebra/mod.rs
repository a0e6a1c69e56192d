//! Polynomials, the ring Z[ω], residue classes and conjugates. Whatever decides a claim is exact.

mod dominant;
mod element;
mod enclosure;
mod factor;
mod field_roots;
mod float;
mod matrix;
mod own_ring;
mod polynomial;
mod prime_field;
mod radicals;
mod reduced_basis;
mod residue;
mod ring;
mod root_location;
mod roots;
mod sums;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod unit_circle_tests;

pub use dominant::{DominantMultiple, MAX_RULE_DEGREE};
pub use element::{Element, common_denominator};
pub use float::{fraction_to_float, to_fixed_point};
pub use matrix::Matrix;
pub use own_ring::IntegralMultiple;
pub use polynomial::Polynomial;
pub use radicals::SquareRoot;
pub use residue::Modulus;
pub use ring::{MAX_DEGREE, Ring, RingError};
pub use roots::sort_falling;
pub use sums::{Packing, sums};
