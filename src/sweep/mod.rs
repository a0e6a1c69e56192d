//! A sweep's specification, its jobs, and the record of a result.

mod plan;
mod record;

pub use plan::{Entry, Ladder, Plan, Rung};
pub use record::{Record, run_job};
