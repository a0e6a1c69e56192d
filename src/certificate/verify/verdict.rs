//! What a right certificate proves.

use std::fmt;

use crate::system::Anticipation;

/// What a right certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The input digits can be converted to the alphabet in parallel.
    #[non_exhaustive]
    Adder {
        /// How many digits decide a carry, in the converter that needs the most.
        memory: usize,
        /// The states of all its machines, unless it holds a formula.
        states: Option<usize>,
        /// Conversions needed for one addition: 1 if it adds at once, and `None` if it only
        /// converts.
        passes: Option<usize>,
        /// How many digits to its left a position reads in one pass, at most.
        anticipation: usize,
        /// At most so many consecutive positions decide a digit of the sum, all passes included.
        locality: usize,
    },
    /// No parallel conversion exists with this anticipation or a smaller one.
    #[non_exhaustive]
    Impossible {
        /// The anticipation that is ruled out, which may be
        /// [`ANY_ANTICIPATION`](crate::ANY_ANTICIPATION).
        anticipation: usize,
        /// Whether the input digits lie within A+A, so that addition is ruled out too.
        rules_out_addition: bool,
    },
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Adder {
                memory,
                states,
                passes,
                anticipation,
                locality,
            } => {
                match passes {
                    Some(1) => write!(out, "adder: adds at once")?,
                    Some(passes) => write!(out, "adder: adds in {passes} passes")?,
                    None => write!(
                        out,
                        "converter: only converts its input digits, which are too few to add"
                    )?,
                }
                write!(out, ", memory {memory}")?;
                if let Some(states) = states {
                    write!(out, ", {states} states")?;
                }
                if anticipation > 0 {
                    write!(out, ", anticipation {anticipation}, locality {locality}")?;
                }
                Ok(())
            }
            Self::Impossible {
                anticipation,
                rules_out_addition,
            } => {
                let task = if rules_out_addition {
                    "addition"
                } else {
                    "conversion of these input digits"
                };
                write!(out, "impossible: no parallel {task} with ")?;
                match Anticipation::from_number(anticipation) {
                    Anticipation::UpTo(positions) => write!(out, "anticipation {positions}"),
                    Anticipation::Any => write!(out, "any anticipation"),
                }
            }
        }
    }
}
