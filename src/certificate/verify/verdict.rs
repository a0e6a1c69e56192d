//! What a right certificate proves.

use std::fmt;

use crate::certificate::passes::Passes;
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
        /// Whether it is given as for an expanding algebraic integer with a number as anticipation.
        /// Its line of text then leaves out the anticipation and the locality.
        is_one_sided: bool,
    },
    /// No parallel conversion exists with this anticipation or a smaller one.
    #[non_exhaustive]
    Impossible {
        /// The anticipation that is ruled out, which may be
        /// [`ANY_ANTICIPATION`](crate::ANY_ANTICIPATION).
        anticipation: usize,
        /// Whether the input digits lie within A+A, so that addition is ruled out too.
        rules_out_addition: bool,
        /// Whether the polynomial of the certificate's ring has factors. The proof is then about
        /// polynomials modulo that one, and says nothing about a number that is a root of it.
        ring_is_reducible: bool,
    },
}

/// What a verdict needs to know of one right converter.
pub struct ConverterFigures {
    pub memory: usize,
    pub anticipation: usize,
    /// `None` for a formula or a table.
    pub states: Option<usize>,
}

impl Verdict {
    pub(super) fn of_converters(
        converters: &[ConverterFigures],
        passes: Option<&Passes>,
        block: usize,
        is_one_sided: bool,
    ) -> Self {
        // A digit written depends on its own position, and on the windows of its carry in and its
        // carry out. Each pass widens that stretch by as much again.
        let reach = |converter: &ConverterFigures| converter.memory.max(converter.anticipation);
        let reach_at = |&place: &usize| reach(&converters[place]);
        let greatest = |figure: fn(&ConverterFigures) -> usize| {
            converters.iter().map(figure).fold(0, usize::max)
        };
        let neighbours = match passes {
            Some(passes) => passes.converters().iter().map(reach_at).sum(),
            None => greatest(reach),
        };
        Self::Adder {
            memory: greatest(|converter| converter.memory),
            states: converters.iter().map(|converter| converter.states).sum(),
            passes: passes.map(Passes::count),
            anticipation: greatest(|converter| converter.anticipation),
            locality: (1 + neighbours) * block,
            is_one_sided,
        }
    }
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
                is_one_sided,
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
                if anticipation > 0 && !is_one_sided {
                    write!(out, ", anticipation {anticipation}, locality {locality}")?;
                }
                Ok(())
            }
            Self::Impossible {
                anticipation,
                rules_out_addition,
                ring_is_reducible,
            } => {
                let task = if rules_out_addition {
                    "addition"
                } else {
                    "conversion of these input digits"
                };
                write!(out, "impossible: no parallel {task} with ")?;
                match Anticipation::from_number(anticipation) {
                    Anticipation::UpTo(positions) => write!(out, "anticipation {positions}")?,
                    Anticipation::Any => write!(out, "any anticipation")?,
                }
                if ring_is_reducible {
                    write!(
                        out,
                        ", but only for polynomials modulo `ring`: that is reducible, \
                         so the proof says nothing about any number as base"
                    )?;
                }
                Ok(())
            }
        }
    }
}
