//! Exact arithmetic for what people type: a number field Q(θ) inside C, which grows when a radical
//! is not yet in it.
//!
//! A number is a polynomial in θ with rational coefficients, reduced modulo θ's minimal polynomial,
//! so equal numbers look equal. Floats only choose among the roots of a polynomial.

mod arithmetic;
mod basis;
mod extension;
mod growth;
mod number;
mod order;
mod power;
mod radical;
mod value;

pub use arithmetic::{Field, MAX_BITS};
pub use basis::PowerBasis;
pub use extension::MAX_EXTENSION_DEGREE;
pub use growth::{Interruption, repeat_while_field_grows};
pub use number::Number;
pub use order::{Inclusion, Order};
