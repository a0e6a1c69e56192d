//! A system in the form that searches and certificates share.

use std::sync::Arc;

use num_bigint::BigInt;

use super::digits::DigitId;
use crate::algebra::{Element, Ring};

/// A sentence shows at most this many digits of a word.
const DIGITS_SHOWN: usize = 8;

/// The task of rewriting strings of input digits as strings over the alphabet, with the same
/// value. Blocks have become single digits.
#[derive(Clone, Debug)]
pub struct Conversion {
    pub ring: Arc<Ring>,
    pub base: Element,
    pub alphabet: Vec<Element>,
    pub input: Vec<Element>,
    /// The power of the base by which each input digit is multiplied as it enters.
    pub anticipation: usize,
}

impl Conversion {
    /// The input digits as they enter a position: multiplied by base^anticipation.
    pub fn entering(&self) -> Vec<Element> {
        if self.anticipation == 0 {
            return self.input.clone();
        }
        let power = self.ring.power(&self.base, self.anticipation);
        let shift = self.ring.multiplier(&power);
        self.input.iter().map(|digit| shift.apply(digit)).collect()
    }

    /// Whether the base and all digits lie in Z[ω].
    pub fn is_whole(&self) -> bool {
        let mut digits = self.alphabet.iter().chain(&self.input);
        self.base.is_whole() && digits.all(Element::is_whole)
    }

    /// The same with every digit multiplied by the factor, which multiplies every carry by it too.
    pub fn scaled(&self, factor: &BigInt) -> Self {
        let scale = |digits: &[Element]| digits.iter().map(|digit| digit.times(factor)).collect();
        Self {
            ring: self.ring.clone(),
            base: self.base.clone(),
            alphabet: scale(&self.alphabet),
            input: scale(&self.input),
            anticipation: self.anticipation,
        }
    }

    /// Where 0 stands among the input digits.
    pub fn zero_digit(&self) -> DigitId {
        let place = self.input.iter().position(Element::is_zero);
        DigitId::new(place.expect("systems and certificates are checked for the digit 0"))
    }

    /// A word of input digits for a sentence, most significant digit first, such as `(omega, -1)`.
    pub fn spell_word(&self, word: &[DigitId]) -> String {
        let shown = word.iter().rev().take(DIGITS_SHOWN);
        let mut parts: Vec<_> = shown.map(|&digit| self.input[digit].to_string()).collect();
        if word.len() > DIGITS_SHOWN {
            parts.push(format!("and {} more digits", word.len() - DIGITS_SHOWN));
        }
        format!("({})", parts.join(", "))
    }
}
