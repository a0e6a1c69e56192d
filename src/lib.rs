//! Finds parallel (carry-free) addition algorithms for numeration systems, or proves that none exists.

mod algebra;
mod budget;
mod certificate;
mod cli;
mod cluster;
mod export;
mod input;
mod search;
mod store;
mod sweep;
mod system;

pub use budget::Budget;
pub use certificate::{AddError, Certificate, Verdict, VerifyError};
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use input::{Description, InputError, Job};
pub use search::{Answer, Norm, Options, Outcome, Phase1, Phase2};
