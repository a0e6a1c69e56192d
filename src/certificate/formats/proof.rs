//! The list of all formats.

use serde::{Serialize, Serializer};

use super::barrier::Barrier;
use super::converters::Converters;
use super::elimination::Elimination;
use super::format::{Format, Layout};
use super::machine::Machine;
use super::obstruction::Obstruction;
use super::rounding::Rounding;
use crate::certificate::error::{VerifyError, malformed};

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

            /// Fails for a name that is no format's.
            pub fn layout_of(format: &str) -> Result<Layout, VerifyError> {
                match format {
                    $($format::NAME => Ok($format::LAYOUT),)+
                    unknown => Err(unknown_format(unknown)),
                }
            }

            pub fn layout(&self) -> Layout {
                match self {
                    $(Self::$format(_) => $format::LAYOUT,)+
                }
            }

            /// Reads the keys of the named format from the text of a whole certificate.
            pub fn read(format: &str, text: &str, digit_count: usize) -> Result<Self, VerifyError> {
                match format {
                    $($format::NAME => $format::read(text, digit_count).map(Self::$format),)+
                    unknown => Err(unknown_format(unknown)),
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

define_proof!(
    Machine,
    Rounding,
    Converters,
    Obstruction,
    Elimination,
    Barrier
);

fn unknown_format(name: &str) -> VerifyError {
    malformed(format!("the format `{name:.60}` is unknown"))
}

impl Proof {
    /// Whether it holds an algorithm, and not a proof that there is none.
    pub fn is_adder(&self) -> bool {
        match self {
            Self::Machine(_) | Self::Rounding(_) | Self::Converters(_) => true,
            Self::Obstruction(_) | Self::Elimination(_) | Self::Barrier(_) => false,
        }
    }

    /// All the machines that it holds.
    pub fn machines(&self) -> Vec<&Machine> {
        match self {
            Self::Machine(machine) => vec![machine],
            Self::Converters(converters) => converters.machines().collect(),
            Self::Rounding(_) | Self::Obstruction(_) | Self::Elimination(_) | Self::Barrier(_) => {
                Vec::new()
            }
        }
    }

    /// The machine of a `paradd-adder/1`.
    pub fn machine_mut(&mut self) -> Option<&mut Machine> {
        match self {
            Self::Machine(machine) => Some(machine),
            Self::Rounding(_)
            | Self::Converters(_)
            | Self::Obstruction(_)
            | Self::Elimination(_)
            | Self::Barrier(_) => None,
        }
    }
}
