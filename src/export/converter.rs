//! One converter of a verified adder, as the writers need it.

use crate::certificate::{Algorithm, DigitConverter, Machine};
use crate::system::Conversion;

#[derive(Clone, Copy)]
pub struct VerifiedConverter<'a> {
    /// Its `anticipation` is the power of the base by which input digits are multiplied.
    pub conversion: &'a Conversion,
    pub algorithm: Algorithm<'a>,
    /// The memory that the verifier found, which may be less than the certificate claims.
    pub memory: usize,
    /// The carry that is known after a digit is that of the position so many places to its right.
    pub delay: usize,
    pub has_classes: bool,
    /// Counted from 1. `None` if the adder has no other converter.
    pub number: Option<usize>,
}

/// A converter that is a machine.
#[derive(Clone, Copy)]
pub struct VerifiedMachine<'a> {
    pub machine: &'a Machine,
    pub converter: VerifiedConverter<'a>,
}

impl<'a> VerifiedConverter<'a> {
    /// All those of an adder, given the memory that the verifier found for each.
    pub fn list(converters: &'a [DigitConverter<'a>], memories: &[usize]) -> Vec<Self> {
        let numbered = (1..).zip(converters).zip(memories);
        let verified = numbered.map(|((number, converter), &memory)| Self {
            conversion: &converter.conversion,
            algorithm: converter.algorithm,
            memory,
            delay: converter.delay,
            has_classes: converter.has_classes,
            number: (converters.len() > 1).then_some(number),
        });
        verified.collect()
    }

    /// How many digits to its left a position reads.
    pub fn anticipation(&self) -> usize {
        self.conversion.anticipation + self.delay
    }

    /// So many zeros after the input let the last digit be written.
    pub fn trailing_zeros(&self) -> usize {
        self.memory.max(self.delay)
    }

    pub fn as_machine(self) -> Option<VerifiedMachine<'a>> {
        match self.algorithm {
            Algorithm::Machine(machine) => Some(VerifiedMachine {
                machine,
                converter: self,
            }),
            Algorithm::Formula(_) => None,
        }
    }

    /// The heading, with the converter's number if the adder has several.
    pub fn titled(&self, heading: &str) -> String {
        match self.number {
            Some(number) => format!("{heading}, converter {number}"),
            None => heading.into(),
        }
    }
}
