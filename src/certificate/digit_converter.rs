//! The converters of an adder, in one form for all formats.

use std::borrow::Cow;

use super::content::Certificate;
use super::formats::{Machine, Proof, Rounding, StoredAlgorithm, StoredConverter};
use crate::algebra::Element;
use crate::system::{Conversion, DigitId};

/// What gives a converter its carries.
#[derive(Clone, Copy)]
pub enum Algorithm<'a> {
    Machine(&'a Machine),
    Formula(&'a Rounding),
}

/// An algorithm with the conversion that it does.
///
/// It anticipates in one of two ways. Its conversion may multiply the input digits by a power of
/// the base, or it may have a delay. Either way, reading the digit at position j + t lets it write
/// the digit at position j.
#[derive(Clone)]
pub struct DigitConverter<'a> {
    pub conversion: Cow<'a, Conversion>,
    pub algorithm: Algorithm<'a>,
    /// The carry that is known after a digit is that of the position so many places to its right.
    pub delay: usize,
    /// Whether it is a machine that the certificate gives with `classes`.
    pub has_classes: bool,
}

impl Certificate {
    /// None for a proof of impossibility.
    pub(crate) fn digit_converters(&self) -> Vec<DigitConverter<'_>> {
        let only = |algorithm| {
            vec![DigitConverter {
                conversion: Cow::Borrowed(&self.conversion),
                algorithm,
                delay: 0,
                has_classes: false,
            }]
        };
        match &self.proof {
            Proof::Machine(machine) => only(Algorithm::Machine(machine)),
            Proof::Rounding(formula) => only(Algorithm::Formula(formula)),
            Proof::Converters(converters) => {
                let of_stored = |stored| DigitConverter::of_stored(stored, &self.conversion);
                converters.0.iter().map(of_stored).collect()
            }
            Proof::Obstruction(_) | Proof::Elimination(_) | Proof::Barrier(_) => Vec::new(),
        }
    }
}

impl<'a> DigitConverter<'a> {
    fn of_stored(stored: &'a StoredConverter, shared: &Conversion) -> Self {
        let (algorithm, delay) = match &stored.algorithm {
            StoredAlgorithm::ShiftedMachine(machine) => (Algorithm::Machine(machine), 0),
            StoredAlgorithm::DelayedMachine(machine) => {
                (Algorithm::Machine(machine), stored.anticipation)
            }
            StoredAlgorithm::Formula(formula) => (Algorithm::Formula(formula), stored.anticipation),
        };
        let conversion = Conversion {
            ring: shared.ring.clone(),
            base: shared.base.clone(),
            alphabet: shared.alphabet.clone(),
            input: stored.input.clone(),
            anticipation: stored.anticipation - delay,
        };
        Self {
            conversion: Cow::Owned(conversion),
            algorithm,
            delay,
            has_classes: matches!(stored.algorithm, StoredAlgorithm::DelayedMachine(_)),
        }
    }

    /// How many digits to its left a position reads.
    pub fn anticipation(&self) -> usize {
        self.conversion.anticipation + self.delay
    }

    /// The carry that is known after each input digit, from the least significant up. The converter
    /// must have been verified.
    pub fn carries(&self, digits: &[DigitId]) -> Vec<Element> {
        match self.algorithm {
            Algorithm::Machine(machine) => machine.run(digits),
            Algorithm::Formula(formula) => formula.run(&self.conversion, digits),
        }
    }
}
