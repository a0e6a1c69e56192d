//! Alphabets that we make ourselves: intervals, and smallest representatives of the classes mod β
//! and β−1.

mod cover;
mod interval;
mod lattice;
mod representatives;
mod request;
mod shape;

pub use interval::interval;
pub use representatives::Representatives;
pub use request::AlphabetRequest;
pub use shape::{Body, Frame, Shape};
