//! The formats of certificates: one type in one file for each.

mod barrier;
mod converters;
mod coordinates;
mod elimination;
mod format;
mod machine;
mod obstruction;
mod proof;
mod rounding;
mod rows;

pub use barrier::Barrier;
pub use converters::{Converters, MAX_ANTICIPATION, StoredAlgorithm, StoredConverter};
pub use coordinates::{Coordinates, MAX_DENOMINATOR_BITS, MAX_ELEMENT_BITS, MAX_INTEGER_BITS};
pub use elimination::{Elimination, EliminationStep};
pub use format::{Layout, read_value, required};
pub use machine::{DigitClasses, Machine, StateId};
pub use obstruction::Obstruction;
pub use proof::Proof;
pub use rounding::Rounding;
