//! A sweep's specification, its jobs, and the record of a result.

mod alphabets;
mod bases;
mod facts;
mod keys;
mod ladders;
mod plan;
mod record;
mod rings;
mod sizes;
mod specification;
mod symmetry;

pub use facts::{Classes, Conjugate, Facts};
pub use plan::{Entry, Ladder, Plan, Rung};
pub use record::{Record, run_job};
