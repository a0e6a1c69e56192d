//! LaTeX: the summary of one system, and a table of results. Both need only the packages that LaTeX
//! comes with.

mod digit_set;
mod document;
mod facts;
mod maths;
mod results;
mod summary;
mod text;

pub use results::{begin_results, end_results, write_result};
pub use summary::write_summary;
