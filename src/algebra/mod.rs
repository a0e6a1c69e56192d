//! Polynomials, the ring Z[ω], residue classes and conjugates. Whatever decides a claim is exact.

mod element;
mod factor;
mod matrix;
mod packing;
mod polynomial;
mod residue;
mod ring;
mod roots;
#[cfg(test)]
mod tests;

pub use element::Element;
pub use matrix::Matrix;
pub use packing::{Packing, sums};
pub use polynomial::Polynomial;
pub use residue::Modulus;
pub use ring::{MAX_DEGREE, Ring, RingError};
pub use roots::sort_falling;
