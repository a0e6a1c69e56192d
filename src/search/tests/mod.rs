//! Seeded property tests that set the techniques, the verifiers and the plain algorithm against
//! each other.

mod automaton;
mod known;
#[path = "../../../tests/oracle/mod.rs"]
mod oracle;
mod portfolio;
mod samples;
mod techniques;
mod verifiers;
