//! Runs the techniques in rounds of growing length, under one budget.
//!
//! No technique is best everywhere, and most can run for ever. So each gets a turn in every round,
//! and each round is three times as long as the last. A technique that starts anew at each turn
//! then wastes only a constant share of its time.
//!
//! Turns are counted in steps, and the first finding in the order of the tasks wins. So the answer
//! depends neither on the clock nor on the number of threads, unless a limit is reached.

mod group;
mod reserve;
mod rounds;
mod task;

pub use group::TaskGroup;
pub use rounds::Portfolio;
pub use task::{Share, Task};
