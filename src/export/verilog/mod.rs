//! A combinational adder of any width in Verilog-2005, with a test bench.
//!
//! Each position has its own copy of the logic that finds a carry from a few digit sums near it. No
//! signal passes along the word, so the depth does not depend on the width.
//!
//! The file holds the top module (`adder`), a module for the passes of each converter (`machine`
//! or `formula`), and the `bench`. Each is written from the template of the same name.

mod adder;
mod bench;
mod circuit;
mod codes;
mod design;
mod formula;
mod machine;
mod syntax;

pub use circuit::write_circuit;
