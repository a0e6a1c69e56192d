//! The formats of certificates: one type in one file for each.

mod coordinates;
mod elimination;
mod format;
mod machine;
mod obstruction;
mod proof;
mod rounding;
mod rows;

pub use coordinates::Coordinates;
pub use elimination::{Elimination, EliminationStep};
pub use machine::{Machine, StateId};
pub use obstruction::Obstruction;
pub use proof::{Algorithm, Proof};
pub use rounding::Rounding;
