//! One grammar for everything that people type, from `i-1` to `\{0, \pm 1, \pm\omega^2\}`.
//!
//! The lexer and the parser turn a text into a `Formula`, and an `Evaluator` works out its values.
//! `plain` is a short cut for the spelling that results use.
//!
//! No character is passed over unless it is `typography`. A reading that may not be what was meant
//! is refused, or else is one of the `guesses` that the user is warned of.

mod angle;
mod approximate;
mod characters;
mod evaluate;
mod formula;
mod guesses;
mod lexer;
mod list;
mod parser;
pub mod plain;
mod printed;
mod span;
mod token;
mod tree;
mod typography;

pub use evaluate::{Evaluator, Names, OMEGA_NAMES};
pub use formula::{DECIMAL_ADVICE, Formula};
