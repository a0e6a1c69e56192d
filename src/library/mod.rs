//! The calls that join several folders. Programs and the command line both use them.

mod add;
mod export;
mod report;

pub use add::read_operand;
pub use report::{ReportError, StoreReport};
