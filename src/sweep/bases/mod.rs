//! The families of bases in a specification.

mod elements;
mod families;
mod group;
mod kinds;
mod list;
mod polynomials;
mod roots;

pub use families::read;
pub use group::{Bases, needs_other_kinds};
