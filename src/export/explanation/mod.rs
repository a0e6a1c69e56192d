//! Why a certificate's claim is true, in its own digits, as text or as LaTeX.

mod adder;
mod claim;
mod document;
mod impossibility;
mod notation;

pub use claim::explain;
