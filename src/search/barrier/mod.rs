//! Barriers: proofs that no algorithm exists, for any memory and any anticipation. They are not in
//! the paper.
//!
//! Deep inside a long run of one word, an algorithm has one and the same carry after each copy.
//! `runs` finds the carries that this could be, and those with which the run can then begin and
//! end. `bridges` looks for a word that no legal steps can read between two such runs. If every
//! choice of the inner carry has such a bridge, there is no algorithm. `words` tries ever more
//! words with ever more effort, and `technique` writes the certificate.
//!
//! Only hard digits are used, since putting a digit's stand-in in its place leaves fewer legal
//! steps. docs/theory.md has the argument in full.

mod bridges;
mod runs;
mod technique;
mod words;

pub use technique::BarrierSearch;
pub use words::has_simple_barrier;
