//! The adder machine: a Moore machine that reads digits from the least significant end and shows the carry out.

use rustc_hash::FxHashMap;

use crate::algebra::Element;

/// State 0 is the start. In a verified machine every index is in range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// How many of the last digits decide the carry.
    pub memory: usize,
    /// The number of input digits.
    pub width: usize,
    /// The distinct carries.
    pub carries: Vec<Element>,
    /// For each state, an index into `carries`.
    pub shown: Vec<u32>,
    /// For each state, a row of `width` states.
    pub next: Vec<u32>,
}

impl Machine {
    /// The distinct carries, and for each given carry its index among them.
    pub fn numbered(given: impl Iterator<Item = Element>) -> (Vec<Element>, Vec<u32>) {
        let (mut carries, mut numbers) = (Vec::new(), FxHashMap::default());
        let number = |carry: Element| {
            *numbers.entry(carry).or_insert_with_key(|carry: &Element| {
                carries.push(carry.clone());
                carries.len() as u32 - 1
            })
        };
        let indices = given.map(number).collect();
        (carries, indices)
    }

    pub fn states(&self) -> usize {
        self.shown.len()
    }

    pub fn carry(&self, state: u32) -> &Element {
        &self.carries[self.shown[state as usize] as usize]
    }

    pub fn row(&self, state: u32) -> &[u32] {
        &self.next[state as usize * self.width..][..self.width]
    }
}
