//! Jobs, answers and filters as protocol messages.
//!
//! Each struct is taken apart or built with every field named, so that a new field cannot be left
//! out of the protocol unnoticed.

mod answer;
mod filter;
mod job;

pub use answer::{TimedAnswer, decode_answer, encode_answer};
pub use filter::{decode_filter, encode_filter};
pub use job::{JobDecoder, encode_job};
