//! Pictures of one system: its digits by residue class, the growth of Q, and the narrowing of the
//! carries. The report draws with the same tools.
//!
//! Lengths are pixels, with y running down, unless they are said to lie in the plane of the ring.

mod caption;
mod digits;
mod drawing;
mod growth;
mod narrowing;
mod plane;
mod series;
mod sheet;
mod viewport;

pub use caption::{axis_number, polynomial_caption};
pub use digits::{CLASS_COLOURS, residue_classes};
pub use drawing::{AXIS, Drawing, FAINT_INK, GRID, INK, Point, TextStyle, WHITE};
pub use plane::Plane;
pub use sheet::write_sheet;
pub use viewport::{AxisNames, Viewport, tick_step, ticks};
