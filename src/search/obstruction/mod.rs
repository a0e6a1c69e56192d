//! Proofs of impossibility. They are not in the paper.
//!
//! Every parallel algorithm draws its carries from Q*, the carries that legal steps reach from 0.
//! Two arguments show that a carry of Q* is used by no algorithm: it cannot settle on some repeated
//! input (`basins`), or it cannot merge with a carry that must be used (`merging`). The `pruner`
//! drops such carries. If it drops one that must be used, there is no algorithm, and its steps are
//! the proof. Otherwise exact search and resampling work on the carries that survive.
//!
//! docs/theory.md has the arguments in full.

mod basins;
mod longer_words;
mod merging;
mod periods;
mod proofs;
mod pruner;
mod single_digits;

pub use periods::Periods;
pub use single_digits::{SingleDigitPruning, survivors};
