//! Tests that run the `paradd` program, or call the library as a user would.
//!
//! They are one test program, so that they share one harness and are linked once.

mod answers;
mod cluster;
mod export;
mod input;
mod released;
mod support;
