//! Resampling: Phase 2 with a random preference among the carries for each digit, drawn again
//! wherever it fails. This is not in the paper.
//!
//! Phase 2 is right for any rule that picks carries, and the paper's five rules are a few among
//! very many. Whether it converges is decided by the automaton, and a failure is local: a cycle of
//! a few digits. So one digit of each cycle draws a new preference, and the rest keep theirs, in
//! the manner of Moser and Tardos. This finds adders whose memory is far beyond exact search.
//!
//! All draws come from the seed, so a run repeats.

mod attempt;
mod deferring;
mod points;
mod ranking;
mod technique;

pub use technique::Resampling;
