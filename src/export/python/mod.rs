//! A Python module that adds: the code of a template, with this adder's data.
//!
//! The template `one_sided.py` serves `paradd-adder/1` and `paradd-rounding/1`, whose modules stay
//! as they were released. `converters.py` serves `paradd-adder/2`, with the same functions.

mod converters;
mod module;
mod one_sided;
mod syntax;

pub use module::write_module;
