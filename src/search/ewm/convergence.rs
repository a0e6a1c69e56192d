//! Deciding whether Phase 2 ends. The paper can only show that it does not, by its one-letter test.
//!
//! Call a window open if its chain is. Cutting a digit off either end of an open window leaves it
//! open. So the open windows of length k are exactly the paths of length k from the start through
//! open chains. Hence:
//!
//! - If such a path reaches a cycle, there are open windows of every length, and Phase 2 never
//!   ends.
//! - Otherwise it ends, and its memory is one more than the longest path.

use rustc_hash::FxHashSet;

use super::automaton::{Automaton, ChainId};
use super::choice::Choice;
use super::sets::Sets;
use crate::budget::{Meter, Stop};
use crate::system::DigitId;

pub enum Convergence {
    /// A word, least significant digit first, on whose repetition the carry never settles.
    Cycle(Vec<DigitId>),
    /// Every window of this length is settled, and some shorter one is not.
    Memory(usize),
}

/// How far the walk has come with an open chain. Any other value means that the chain is finished,
/// and is the number of digits that settle it whatever they are.
const NOT_VISITED: u32 = 0;
const ON_PATH: u32 = u32::MAX;

/// A chain on the walk's current path.
struct Visit {
    chain: ChainId,
    /// The digit that is being followed from it.
    digit: DigitId,
    /// The most digits that it takes to settle the chain, over the digits followed so far.
    digits_to_settle: u32,
}

impl Visit {
    fn new(chain: ChainId) -> Self {
        Self {
            chain,
            digit: DigitId::new(0),
            digits_to_settle: 1,
        }
    }

    fn go_to_next_digit(&mut self) {
        self.digit = DigitId::new(self.digit.index() + 1);
    }
}

impl<S: Sets, C: Choice> Automaton<'_, S, C> {
    /// Runs the one-letter test, which ends most runs, and then looks for any cycle.
    pub fn decide(&mut self, meter: &mut Meter) -> Result<Convergence, Stop> {
        // Digits are sorted, and those at the two ends fail most often.
        for digit in from_both_ends(self.table.digit_count()) {
            if self.carry_of_repeating(digit, meter)?.is_none() {
                return Ok(Convergence::Cycle(vec![digit]));
            }
        }
        self.walk(meter, |_| None)
    }

    /// Whether every repetition of a word, least significant digit first, is an open window.
    pub fn stays_open_on(&mut self, word: &[DigitId], meter: &mut Meter) -> Result<bool, Stop> {
        let mut after_copies = FxHashSet::default();
        let mut chain = ChainId::START;
        while after_copies.insert(chain) {
            meter.tick(word.len())?;
            for &digit in word {
                chain = self.successor(chain, digit, meter)?;
                if !chain.is_open() {
                    return Ok(false);
                }
            }
        }
        Ok(!word.is_empty())
    }

    /// Walks depth first over the open chains.
    ///
    /// At a cycle, `on_cycle` may name one of its digits. The walk then goes on without that digit,
    /// to find other cycles, and the memory that it ends with means nothing.
    pub fn walk(
        &mut self,
        meter: &mut Meter,
        mut on_cycle: impl FnMut(&[DigitId]) -> Option<DigitId>,
    ) -> Result<Convergence, Stop> {
        let digit_count = self.table.digit_count();
        let mut is_left_out = vec![false; digit_count];
        let mut progress = vec![NOT_VISITED; self.open_count()];
        progress[ChainId::START] = ON_PATH;
        let mut path = vec![Visit::new(ChainId::START)];
        while let Some(visit) = path.last_mut() {
            if visit.digit.index() == digit_count {
                progress[visit.chain] = visit.digits_to_settle;
                path.pop();
                continue;
            }
            meter.tick(1)?;
            if is_left_out[visit.digit] {
                visit.go_to_next_digit();
                continue;
            }
            let target = self.successor(visit.chain, visit.digit, meter)?;
            if !target.is_open() {
                visit.go_to_next_digit();
                continue;
            }
            if progress.len() < self.open_count() {
                progress.resize(2 * self.open_count(), NOT_VISITED);
            }
            match progress[target] {
                // This digit is followed again when the target is finished.
                NOT_VISITED => {
                    progress[target] = ON_PATH;
                    path.push(Visit::new(target));
                }
                ON_PATH => {
                    let cycle = path.iter().skip_while(|visit| visit.chain != target);
                    let word: Vec<_> = cycle.map(|visit| visit.digit).collect();
                    let Some(digit) = on_cycle(&word) else {
                        return Ok(Convergence::Cycle(word));
                    };
                    is_left_out[digit] = true;
                    meter.tick(path.len())?;
                    back_up_to_first_use(digit, &mut path, &mut progress);
                }
                digits_to_settle => {
                    visit.digits_to_settle = visit.digits_to_settle.max(digits_to_settle + 1);
                    visit.go_to_next_digit();
                }
            }
        }
        Ok(Convergence::Memory(progress[ChainId::START] as usize))
    }
}

/// The first digit, the last, the second, the last but one, and so on.
fn from_both_ends(count: usize) -> impl Iterator<Item = DigitId> {
    let pairs = DigitId::all(count).zip(DigitId::all(count).rev());
    pairs.flat_map(|(low, high)| [low, high]).take(count)
}

/// Cuts the path where it first follows a digit that is now left out.
fn back_up_to_first_use(digit: DigitId, path: &mut Vec<Visit>, progress: &mut [u32]) {
    let first_use = path.iter().position(|visit| visit.digit == digit);
    let first_use = first_use.expect("the digit is one of a cycle on the path");
    for visit in path.drain(first_use + 1..) {
        progress[visit.chain] = NOT_VISITED;
    }
}
