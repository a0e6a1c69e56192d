//! Adder machines and obstructions: their format, their verifier, and running an adder.
//!
//! The verifier shares nothing with the searches but ring arithmetic.

mod addition;
mod converter;
mod format;
mod machine;
mod passes;
mod rounding;
mod run;
mod table;
mod value;
mod verify;

pub use addition::{AddError, Adder, Numeral, Pass, numbered};
pub use converter::{ConvertError, Converter};
pub use machine::Machine;
pub use passes::Passes;
pub use rounding::Rounding;
pub use table::WeightTable;
pub use verify::{Verdict, VerifyError};

use serde::{Deserialize, Serialize};

use crate::algebra::Element;
use crate::system::Conversion;

/// A claim about one system, with all that is needed to check it.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(crate) conversion: Conversion,
    pub(crate) proof: Proof,
    pub(crate) labels: Labels,
}

#[derive(Clone, Debug)]
pub enum Proof {
    /// `paradd-adder/1`.
    Adder(Machine),
    /// `paradd-obstruction/1`: words of indices into the input digits, least significant first.
    Obstruction(Vec<Vec<u32>>),
    /// `paradd-rounding/1`: an adder given by a formula, for systems whose machine would be too large.
    Rounding(Rounding),
    /// `paradd-elimination/1`: a stronger obstruction, which also tracks the carries that must be in use.
    Elimination(Vec<Step>),
}

/// One argument of an elimination proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    /// While this word repeats, all carries in use must reach one and the same settled carry.
    Word(Vec<u32>),
    /// Every carry in use must be able to merge with every other, against an opponent who picks the digits.
    Merge,
}

/// Optional keys, which the claim does not rest on.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub name: Option<String>,
    pub method: Option<String>,
    pub blocking: Option<Blocking>,
}

/// The system before its digits were grouped into blocks. The verifier checks that it gives the certificate's.
#[derive(Clone, Debug)]
pub struct Blocking {
    pub length: usize,
    pub base: Element,
    pub alphabet: Vec<Element>,
}
