//! What a right certificate proves.

use std::fmt;

/// What a right certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The input digits can be converted to the alphabet in parallel.
    #[non_exhaustive]
    Adder {
        /// How many digits decide a carry.
        memory: usize,
        /// The size of the machine, where the certificate holds one.
        states: Option<usize>,
        /// Conversions needed for one addition: 1 if it adds at once, and `None` if it only
        /// converts.
        passes: Option<usize>,
    },
    /// No parallel conversion exists with this anticipation or a smaller one.
    #[non_exhaustive]
    Impossible {
        /// The anticipation that is ruled out.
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
                write!(
                    out,
                    "impossible: no parallel {task} with anticipation {anticipation}"
                )
            }
        }
    }
}
