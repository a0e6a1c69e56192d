//! The problem in the form that searches and certificates share.

use std::sync::Arc;

use crate::algebra::{Element, Ring};

/// Rewriting strings of input digits as strings over the alphabet. Blocks have become single digits.
#[derive(Clone, Debug)]
pub struct Conversion {
    pub ring: Arc<Ring>,
    pub base: Element,
    pub alphabet: Vec<Element>,
    pub input: Vec<Element>,
    pub anticipation: usize,
}

impl Conversion {
    /// The input digits as they enter a position: multiplied by base^anticipation.
    pub fn entering(&self) -> Vec<Element> {
        if self.anticipation == 0 {
            return self.input.clone();
        }
        let shift = self
            .ring
            .multiplier(&self.ring.power(&self.base, self.anticipation));
        self.input.iter().map(|digit| shift.apply(digit)).collect()
    }

    /// The digit that a position writes, from the index of its input digit, the carry in and the carry out.
    pub fn writer(&self) -> impl Fn(usize, &Element, &Element) -> Element + use<> {
        let (entering, times_base) = (self.entering(), self.ring.multiplier(&self.base));
        move |digit, carry_in, carry_out| {
            &(&entering[digit] + carry_in) - &times_base.apply(carry_out)
        }
    }

    /// Where 0 stands among the input digits. Checked systems and verified certificates always have it.
    pub fn zero_digit(&self) -> usize {
        self.input.iter().position(Element::is_zero).unwrap_or(0)
    }
}

/// A word of input digits for a sentence, most significant digit first: `(2)`, or `(omega, -1)`.
pub fn spell_word(conversion: &Conversion, word: &[u32]) -> String {
    const SHOWN: usize = 8;
    let digits: Vec<_> = word
        .iter()
        .rev()
        .take(SHOWN)
        .map(|&digit| conversion.input[digit as usize].to_string())
        .collect();
    let more = if word.len() > SHOWN {
        format!(", and {} more digits", word.len() - SHOWN)
    } else {
        String::new()
    };
    format!("({}{more})", digits.join(", "))
}
