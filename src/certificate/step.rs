//! The step w + carry_in − β·carry_out. This is the one place where verifiers and running adders
//! compute it. The searches have their own, so that a fault in theirs cannot hide itself.

use rustc_hash::FxHashMap;

use crate::algebra::{Element, Matrix, Modulus};
use crate::system::{Conversion, DigitId, digit_ids};

/// Computes what a position writes.
pub struct StepArithmetic<'a> {
    conversion: &'a Conversion,
    entering: Vec<Element>,
    times_base: Matrix,
    alphabet_ids: FxHashMap<&'a Element, DigitId>,
}

/// A carry out, multiplied by the base. A loop over many steps multiplies each carry once.
pub struct ScaledCarry(Element);

impl<'a> StepArithmetic<'a> {
    pub fn new(conversion: &'a Conversion) -> Self {
        Self {
            conversion,
            entering: conversion.entering(),
            times_base: conversion.ring.multiplier(&conversion.base),
            alphabet_ids: digit_ids(&conversion.alphabet),
        }
    }

    pub fn scale(&self, carry_out: &Element) -> ScaledCarry {
        ScaledCarry(self.times_base.apply(carry_out))
    }

    /// w + carry_in.
    pub fn sum(&self, digit: DigitId, carry_in: &Element) -> Element {
        &self.entering[digit] + carry_in
    }

    /// The value that a position writes.
    pub fn written(&self, digit: DigitId, carry_in: &Element, carry_out: &ScaledCarry) -> Element {
        &self.sum(digit, carry_in) - &carry_out.0
    }

    /// A step is legal if it writes a digit of the alphabet.
    pub fn is_in_alphabet(&self, written: &Element) -> bool {
        self.alphabet_ids.contains_key(written)
    }

    /// Where the digit written stands in the alphabet, for a step of a verified adder.
    pub fn written_digit(
        &self,
        digit: DigitId,
        carry_in: &Element,
        carry_out: &Element,
    ) -> DigitId {
        let written = self.written(digit, carry_in, &self.scale(carry_out));
        let id = self.alphabet_ids.get(&written);
        *id.expect("every step of a verified adder is legal")
    }

    /// `None` if one cannot divide by the base.
    pub fn solver(&self) -> Option<StepSolver> {
        let base = Modulus::new(&self.conversion.ring, &self.conversion.base)?;
        let mut quotients_by_class = FxHashMap::<_, Vec<_>>::default();
        for digit in &self.conversion.alphabet {
            let (class, quotient) = base.split(digit);
            quotients_by_class.entry(class).or_default().push(quotient);
        }
        Some(StepSolver {
            base,
            quotients_by_class,
        })
    }
}

/// Solves a step for its carry out.
pub struct StepSolver {
    base: Modulus,
    /// For each class modulo the base, the quotients of the alphabet's digits in it.
    quotients_by_class: FxHashMap<Element, Vec<Element>>,
}

impl StepSolver {
    /// Every legal carry out: (sum − a)/β for each digit a that is congruent to the sum.
    pub fn carries_out(&self, sum: &Element) -> impl ExactSizeIterator<Item = Element> + use<'_> {
        let (class, quotient) = self.base.split(sum);
        let congruent = self.quotients_by_class.get(&class);
        let congruent = congruent.map_or(&[][..], Vec::as_slice);
        congruent.iter().map(move |digit| &quotient - digit)
    }
}
