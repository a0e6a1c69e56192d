//! The verifiers against the definitions, written out plainly for integer bases. No search runs
//! here.

mod impossibility;
mod machine;
mod rounding;
mod samples;
mod shared_keys;
mod weight_table;
