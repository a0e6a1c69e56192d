//! Tables, programs, circuits, pictures and reports, all made from verified certificates or stored results.

pub mod csv;
mod escape;
pub mod latex;
pub mod python;
mod recorded;
pub mod report;
mod subject;
pub mod svg;
pub mod verilog;
pub mod walnut;
mod windows;

pub use subject::{ExportError, Subject};
