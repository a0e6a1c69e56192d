//! The verifiers against the definitions, written out plainly. No search runs here.

mod agreement;
mod barrier;
mod converters;
mod impossibility;
mod limits;
mod machine;
mod random_barrier;
mod rounding;
mod samples;
mod shared_keys;
mod weight_table;
