//! The families of alphabets in a specification. To add one, write a `Generator` in a file of its
//! own and give it a line in `FAMILIES`.

mod family;
mod generator;
mod interval;
mod list;
mod representatives;
mod shapes;
mod subsets;

pub use family::Family;
pub use generator::{BaseInRing, FailedAlphabet};
