//! The families of bases in a specification.

mod elements;
mod families;
mod group;
mod list;
mod polynomials;

pub use families::read;
pub use group::Bases;
