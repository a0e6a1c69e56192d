//! The list of all formats.

use serde::{Serialize, Serializer};

use super::elimination::Elimination;
use super::format::Format;
use super::machine::Machine;
use super::obstruction::Obstruction;
use super::rounding::Rounding;
use crate::algebra::Element;
use crate::certificate::error::{VerifyError, malformed};
use crate::system::{Conversion, DigitId};

/// Defines `Proof` with a variant for each type, so that every format is both written and read.
macro_rules! define_proof {
    ($($format:ident),+) => {
        /// The part of a certificate that its format decides. Matches on it name every variant, so
        /// that a new format fails to compile wherever it is not handled.
        #[derive(Clone, Debug)]
        pub enum Proof {
            $($format($format),)+
        }

        impl Proof {
            pub fn format_name(&self) -> &'static str {
                match self {
                    $(Self::$format(_) => $format::NAME,)+
                }
            }

            /// Reads the keys of the named format from the text of a whole certificate.
            pub fn read(format: &str, text: &str, digit_count: usize) -> Result<Self, VerifyError> {
                match format {
                    $($format::NAME => $format::read(text, digit_count).map(Self::$format),)+
                    unknown => Err(malformed(format!("the format `{unknown:.60}` is unknown"))),
                }
            }
        }

        impl Serialize for Proof {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match self {
                    $(Self::$format(proof) => proof.keys().serialize(serializer),)+
                }
            }
        }
    };
}

define_proof!(Machine, Rounding, Obstruction, Elimination);

/// A proof that can be run.
#[derive(Clone, Copy)]
pub enum Algorithm<'a> {
    Machine(&'a Machine),
    Formula(&'a Rounding),
}

impl Proof {
    /// `None` for a proof of impossibility.
    pub fn algorithm(&self) -> Option<Algorithm<'_>> {
        match self {
            Self::Machine(machine) => Some(Algorithm::Machine(machine)),
            Self::Rounding(formula) => Some(Algorithm::Formula(formula)),
            Self::Obstruction(_) | Self::Elimination(_) => None,
        }
    }

    pub fn machine_mut(&mut self) -> Option<&mut Machine> {
        match self {
            Self::Machine(machine) => Some(machine),
            Self::Rounding(_) | Self::Obstruction(_) | Self::Elimination(_) => None,
        }
    }
}

impl Algorithm<'_> {
    /// The carry out of each position, for input digits from the least significant up. The
    /// algorithm must have been verified for this conversion.
    pub fn carries(self, conversion: &Conversion, digits: &[DigitId]) -> Vec<Element> {
        match self {
            Self::Machine(machine) => machine.run(digits),
            Self::Formula(formula) => formula.run(conversion, digits),
        }
    }
}
