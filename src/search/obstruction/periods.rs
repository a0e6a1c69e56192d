//! The words worth repeating.
//!
//! A rotation of a word, or a power of it, repeats to the same input. So it is enough to take the
//! Lyndon words: those that are strictly less than all their other rotations. They are listed by
//! the algorithm of Fredricksen, Kessler and Maiorana.

use crate::system::DigitId;

/// The Lyndon words, by length and then in order. There must be two digits or more to use them.
#[derive(Clone)]
pub struct Periods {
    digit_count: usize,
    word: Vec<DigitId>,
}

impl Periods {
    pub fn longer_than_one(digit_count: usize) -> Self {
        Self {
            digit_count,
            word: first_of_length(2),
        }
    }

    pub fn current(&self) -> &[DigitId] {
        &self.word
    }

    pub fn advance(&mut self) {
        let length = self.word.len();
        let can_rise = |digit: &DigitId| digit.index() + 1 < self.digit_count;
        // Raise the last digit that can rise, and fill the rest by repeating the word up to it. The
        // result is a Lyndon word if nothing had to be filled.
        while let Some(raised) = self.word.iter().rposition(can_rise) {
            self.word[raised] = DigitId::new(self.word[raised].index() + 1);
            let period = raised + 1;
            if period == length {
                return;
            }
            for place in period..length {
                self.word[place] = self.word[place - period];
            }
        }
        self.word = first_of_length(length + 1);
    }
}

/// The word 0 … 0 1.
fn first_of_length(length: usize) -> Vec<DigitId> {
    let mut word = vec![DigitId::new(0); length - 1];
    word.push(DigitId::new(1));
    word
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_counts_are_those_of_lyndon_words() {
        let mut periods = Periods::longer_than_one(3);
        let mut counts = [0; 6];
        while periods.current().len() < 6 {
            counts[periods.current().len()] += 1;
            periods.advance();
        }
        assert_eq!(counts[2..], [3, 8, 18, 48]);
    }
}
