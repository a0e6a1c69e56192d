//! A numeration system: its base, digits and blocks, and the graph of its legal carries.

mod anticipation;
mod base;
mod bounds;
mod carry_bounds;
mod carry_graph;
mod carry_table;
mod conversion;
mod digits;
mod error;
mod exploration;
mod limits;
mod numeration;
mod readable;
mod script;
mod trimming;

pub use anticipation::{ANY_ANTICIPATION, Anticipation};
pub use base::{Base, BaseKind};
pub use carry_bounds::CarryBounds;
pub use carry_graph::{CandidateId, SumId};
pub use carry_table::{CarryId, CarryTable, ListId};
pub use conversion::Conversion;
pub use digits::{DigitId, as_interval, blocks, digit_ids, spell_digits};
pub use error::{SystemError, SystemFault};
pub use exploration::{Exploration, SharedCarryGraph};
pub use limits::{MAX_CARRIES, MAX_DIGITS, MAX_INPUT_DIGITS, MAX_SHIFT};
pub use numeration::System;
pub use readable::{Readable, readable_polynomial};
pub use script::{Script, superscript};
