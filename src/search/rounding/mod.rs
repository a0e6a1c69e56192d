//! Adders by rounding, for integer digits. This is not in the paper.
//!
//! Take a rule R: an integer polynomial with R(β) = 0 and no root of modulus 1. Write ∗ for the
//! product of strings as series. For any integers k, the string z = w − R ∗ k has the value of the
//! input w.
//!
//! Dividing w by R gives real numbers x with R ∗ x = w. If each k[j] is x[j] rounded, then
//! z = R ∗ (x − k), which lies in an interval as long as the sum of R's absolute coefficients. So
//! that many consecutive digits are enough.
//!
//! The series 1/R decays, so a few of its terms give x closely enough. Those terms, scaled by
//! 2^shift and rounded, are the formula's weights. The search adds one weight after another until
//! the bounds on z fit the alphabet. `verify/rounding.rs` derives the same bounds.

mod one_sided;
mod task;
mod two_sided;

pub use one_sided::RoundingSearch;
pub use two_sided::TwoSidedRounding;
