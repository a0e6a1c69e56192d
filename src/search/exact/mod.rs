//! Exact search for an adder of a given memory. This is not in the paper.
//!
//! An adder of memory r is a choice of one carry for every window of r digits, such that zeros get
//! the carry 0 and every two neighbouring windows make a legal step. That is a finite problem of
//! constraints, and it is decided in three stages:
//!
//! 1. `hard_digits` leaves out the input digits that another digit can stand in for.
//! 2. `domains` drops carries from windows by arc consistency, which refutes most small memories.
//! 3. `encoding` writes the choices that are left as a formula, and CaDiCaL decides it.
//!
//! No stage loses the last adder. So on the survivors of Q*, a refutation covers every algorithm of
//! that memory. It carries no certificate.

mod domains;
mod encoding;
mod hard_digits;
mod machine;
mod solver;
mod technique;
mod windows;

pub use hard_digits::{HardDigitId, HardDigits};
pub use machine::machine_of_windows;
pub use technique::{Exact, adder_of_memory};
pub use windows::{StemId, WindowGraph, WindowId, Windows};
