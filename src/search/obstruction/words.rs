//! The periods worth testing: one rotation of each word that is not a power of a shorter one.

use crate::system::DigitId;

/// Lyndon words, by length and then in order.
#[derive(Clone)]
pub struct Periods {
    digits: DigitId,
    word: Vec<DigitId>,
}

impl Periods {
    /// Stands at the last one-letter word, so that the first to come has two letters.
    pub fn longer_than_one(digits: usize) -> Self {
        Self {
            digits: digits as DigitId,
            word: vec![digits as DigitId - 1],
        }
    }

    pub fn current(&self) -> &[DigitId] {
        &self.word
    }

    /// Moves to the next word, which is one of these digits if there are two at least.
    pub fn advance(&mut self) {
        let length = self.word.len();
        // Each pass gives the next prefix of a necklace; it is a Lyndon word when its period is the whole length.
        while let Some(last) = self.word.iter().rposition(|&digit| digit + 1 < self.digits) {
            self.word[last] += 1;
            if last + 1 == length {
                return;
            }
            (last + 1..length).for_each(|place| self.word[place] = self.word[place - last - 1]);
        }
        self.word = vec![0; length];
        self.word.push(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_counts_are_those_of_lyndon_words() {
        let (mut periods, mut counts) = (Periods::longer_than_one(3), [0; 7]);
        while periods.current().len() < 6 {
            periods.advance();
            counts[periods.current().len()] += 1;
        }
        assert_eq!(counts[2..6], [3, 8, 18, 48]);
    }
}
