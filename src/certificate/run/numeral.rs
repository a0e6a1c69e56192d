//! A number as a string of digits with a point.

use crate::system::DigitId;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Numeral {
    /// Least significant first.
    pub digits: Vec<DigitId>,
    /// How many of the digits lie right of the point.
    pub fraction: usize,
}

impl Numeral {
    /// How many digits lie left of the point.
    pub(super) fn whole(&self) -> usize {
        self.digits.len().saturating_sub(self.fraction)
    }

    /// The same number with this many positions right and left of the point, which must be at
    /// least as many as it has.
    pub(super) fn widened(&self, fraction: usize, whole: usize, zero: DigitId) -> Self {
        let mut digits = vec![zero; fraction - self.fraction];
        digits.extend(&self.digits);
        digits.resize(fraction + whole, zero);
        Self { digits, fraction }
    }

    /// The same number without zeros at either end, but with a digit left of the point.
    pub fn trimmed(mut self, zero: DigitId) -> Self {
        if self.digits.len() <= self.fraction {
            self.digits.resize(self.fraction + 1, zero);
        }
        let fraction = &self.digits[..self.fraction];
        let trailing_zeros = fraction.iter().take_while(|&&digit| digit == zero).count();
        self.digits.drain(..trailing_zeros);
        self.fraction -= trailing_zeros;
        while self.whole() > 1 && self.digits.last() == Some(&zero) {
            self.digits.pop();
        }
        self
    }
}
