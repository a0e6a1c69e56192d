//! Certificates: what each format holds, what it claims, how it is verified, and how an adder runs.
//!
//! The verifiers share nothing with the searches but ring arithmetic.

mod claim;
mod content;
mod error;
mod formats;
mod json;
mod passes;
mod run;
mod step;
mod verify;

pub use claim::{Claim, Question};
pub use content::{Blocking, Certificate, Labels};
pub use error::VerifyError;
pub use formats::{
    Algorithm, Elimination, EliminationStep, Machine, Obstruction, Proof, Rounding, StateId,
};
pub use passes::Passes;
pub use run::{AddError, Adder, ConvertError, Converter, Numeral, Pass};
pub use step::StepArithmetic;
pub use verify::{Verdict, WeightTable};
