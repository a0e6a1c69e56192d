//! Random claims of a barrier, right or wrong, over bases of every kind.

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::algebra::{DominantMultiple, Polynomial};
use crate::budget::Budget;

/// Coordinates in 1 and ω.
pub type Pair = (i64, i64);

/// Each ring holds all algebraic integers of its field, so whole digits have whole carries.
const BASES: [PlainBase; 10] = [
    PlainBase::rational(2, 1, &[-2, 1]),
    PlainBase::rational(-2, 1, &[2, 1]),
    PlainBase::rational(3, 2, &[-3, 2]),
    PlainBase::rational(-3, 2, &[3, 2]),
    PlainBase::omega(&[2, 0, 1]),
    PlainBase::omega(&[2, 2, 1]),
    PlainBase::omega(&[-1, -1, 1]),
    PlainBase::omega(&[-1, -2, 1]),
    PlainBase {
        ring: &[1, 0, 1],
        numerator: (1, 3),
        denominator: 2,
        polynomial: &[5, -2, 2],
    },
    PlainBase {
        ring: &[-6, 0, 1],
        numerator: (2, 1),
        denominator: 2,
        polynomial: &[-1, -4, 2],
    },
];

#[derive(Clone, Copy)]
pub struct PlainBase {
    ring: &'static [i64],
    numerator: Pair,
    denominator: i64,
    polynomial: &'static [i64],
}

impl PlainBase {
    const fn rational(numerator: i64, denominator: i64, polynomial: &'static [i64]) -> Self {
        Self {
            ring: &[0, 1],
            numerator: (numerator, 0),
            denominator,
            polynomial,
        }
    }

    const fn omega(ring: &'static [i64]) -> Self {
        Self {
            ring,
            numerator: (0, 1),
            denominator: 1,
            polynomial: ring,
        }
    }

    /// The product with the base, if it is whole.
    pub fn times(&self, (a, b): Pair) -> Option<Pair> {
        let (c, d) = self.numerator;
        let constant = a * c - b * d * self.ring[0];
        let linear = a * d + b * c - b * d * self.ring[1];
        let is_whole = constant % self.denominator == 0 && linear % self.denominator == 0;
        is_whole.then(|| (constant / self.denominator, linear / self.denominator))
    }

    fn element(&self, (a, b): Pair, denominator: i64) -> Value {
        let coordinate = |n| match denominator {
            1 => json!(n),
            _ => json!(format!("{n}/{denominator}")),
        };
        let coordinates = [a, b].into_iter().take(self.ring.len() - 1);
        coordinates.map(coordinate).collect()
    }
}

pub struct RandomBarrier {
    pub base: PlainBase,
    pub alphabet: Vec<i64>,
    pub input: Vec<i64>,
    pub word: Vec<usize>,
    pub bridges: Vec<Vec<usize>>,
}

impl RandomBarrier {
    pub fn new(random: &mut ChaCha8Rng) -> Self {
        let low = random.random_range(-1..=0);
        let high = random.random_range(1..=low + 3);
        let input: Vec<i64> = if random.random_bool(0.5) {
            (2 * low..=2 * high).collect()
        } else {
            (low..=high + 1).collect()
        };
        let mut word = |shortest: usize, longest: usize| -> Vec<usize> {
            let length = random.random_range(shortest..=longest);
            let digit = |_| random.random_range(0..input.len());
            (0..length).map(digit).collect()
        };
        Self {
            word: word(1, 2),
            bridges: vec![word(0, 1), word(1, 2), word(2, 4)],
            base: *BASES.choose(random).unwrap(),
            alphabet: (low..=high).collect(),
            input,
        }
    }

    /// The rule is drawn at random, and so is a denominator of all digits. Neither changes whether
    /// the barrier is right.
    pub fn certificate(&self, random: &mut ChaCha8Rng) -> Value {
        let base = &self.base;
        let polynomial = Polynomial::from_integers(base.polynomial);
        let meter = &mut Budget::default().start();
        let rule = DominantMultiple::of(&polynomial, random.random_range(1..=3), meter).unwrap();
        let coefficients = rule.polynomial.coefficients().iter();
        let rule: Vec<i64> = coefficients.map(|c| c.try_into().unwrap()).collect();
        let denominator = *[1, 1, 1, 2, 3].choose(random).unwrap();
        let digit = |&n: &i64| base.element((n, 0), denominator);
        json!({
            "format": "paradd-barrier/1",
            "ring": base.ring,
            "base": base.element(base.numerator, base.denominator),
            "alphabet": Value::from_iter(self.alphabet.iter().map(digit)),
            "input": Value::from_iter(self.input.iter().map(digit)),
            "rule": rule,
            "word": self.word,
            "bridges": self.bridges,
        })
    }
}
