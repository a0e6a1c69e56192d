//! Seeded property tests that set the techniques, the verifiers and the plain algorithm against
//! each other.

mod any_base;
mod automaton;
mod known;
mod known_two_sided;
#[path = "../../../tests/oracle/mod.rs"]
mod oracle;
mod portfolio;
pub mod samples;
mod techniques;
mod verifiers;
