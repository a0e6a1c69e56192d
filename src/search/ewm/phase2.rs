//! Deciding Phase 2, and reading the paper's figures and the adder off the automaton.
//!
//! Every factor of an open window is open. So Phase 2 converges exactly when no cycle of open chains can be reached,
//! and then its memory is the longest open path plus one.

use num_bigint::BigUint;
use num_traits::{CheckedAdd, One, Zero};

use super::automaton::{Automaton, ChainId, START, is_open, leaf_index};
use super::choice::Choice;
use super::cover::Sets;
use crate::budget::{Meter, Stop};
use crate::certificate::Machine;
use crate::search::minimise::minimise;
use crate::system::DigitId;

pub enum Convergence {
    /// A word, least significant digit first, on whose repetition the carry never settles.
    Cycle(Vec<DigitId>),
    Memory(usize),
}

const UNSEEN: u32 = 0;
const ON_PATH: u32 = u32::MAX;

impl<S: Sets, C: Choice> Automaton<'_, S, C> {
    /// Runs the one-letter test, which ends most runs, and then looks for any cycle.
    pub fn decide(&mut self, meter: &mut Meter) -> Result<Convergence, Stop> {
        // Digits are sorted, and those at the two ends fail most often.
        let count = self.table.digit_count() as DigitId;
        for digit in (0..count).map(|k| if k % 2 == 0 { k / 2 } else { count - 1 - k / 2 }) {
            let limit = self.limit_of_repeating(digit, meter)?;
            if self.sets.size(limit) > 1 {
                return Ok(Convergence::Cycle(vec![digit]));
            }
        }
        self.walk(meter, |_| None)
    }

    /// A depth-first walk over the open chains. At a cycle, `on_cycle` may name one of its digits: then the walk goes
    /// on without that digit, and the memory that it ends with means nothing.
    pub fn walk(
        &mut self,
        meter: &mut Meter,
        mut on_cycle: impl FnMut(&[DigitId]) -> Option<DigitId>,
    ) -> Result<Convergence, Stop> {
        struct Frame {
            chain: ChainId,
            digit: DigitId,
            depth: u32,
        }
        let digits = self.table.digit_count() as DigitId;
        // For a finished chain, the length of the longest open path from it, plus one.
        let mut depths = vec![UNSEEN; self.chain_count()];
        depths[START as usize] = ON_PATH;
        let mut path = vec![Frame {
            chain: START,
            digit: 0,
            depth: 1,
        }];
        let mut is_left_out = vec![false; digits as usize];
        while let Some(frame) = path.last_mut() {
            if frame.digit == digits {
                depths[frame.chain as usize] = frame.depth;
                path.pop();
                continue;
            }
            meter.tick(1)?;
            if is_left_out[frame.digit as usize] {
                frame.digit += 1;
                continue;
            }
            let target = self.step(frame.chain, frame.digit, meter)?;
            if !is_open(target) {
                frame.digit += 1;
                continue;
            }
            if depths.len() < self.chain_count() {
                depths.resize(2 * self.chain_count(), UNSEEN);
            }
            match depths[target as usize] {
                UNSEEN => {
                    depths[target as usize] = ON_PATH;
                    path.push(Frame {
                        chain: target,
                        digit: 0,
                        depth: 1,
                    });
                }
                ON_PATH => {
                    let cycle = path.iter().skip_while(|frame| frame.chain != target);
                    let word: Vec<_> = cycle.map(|frame| frame.digit).collect();
                    let Some(digit) = on_cycle(&word) else {
                        return Ok(Convergence::Cycle(word));
                    };
                    is_left_out[digit as usize] = true;
                    meter.tick(path.len())?;
                    let kept = path
                        .iter()
                        .position(|frame| frame.digit == digit)
                        .map_or(path.len(), |first| first + 1);
                    path.drain(kept..)
                        .for_each(|frame| depths[frame.chain as usize] = UNSEEN);
                }
                depth => {
                    frame.depth = frame.depth.max(depth + 1);
                    frame.digit += 1;
                }
            }
        }
        Ok(Convergence::Memory(depths[START as usize] as usize))
    }

    /// N(k), the number of open windows of length k, for k from 0 to the memory.
    pub fn open_windows(&mut self, memory: usize, meter: &mut Meter) -> Result<Vec<BigUint>, Stop> {
        if let Some(counts) = self.count_open::<u128>(memory, meter)? {
            return Ok(counts.into_iter().map(BigUint::from).collect());
        }
        Ok(self
            .count_open::<BigUint>(memory, meter)?
            .unwrap_or_default())
    }

    /// `None` if a count overflows.
    fn count_open<N: CheckedAdd + Zero + One + Clone>(
        &mut self,
        memory: usize,
        meter: &mut Meter,
    ) -> Result<Option<Vec<N>>, Stop> {
        let (mut totals, mut layer) = (vec![N::one()], vec![(START, N::one())]);
        let mut places = vec![u32::MAX; self.chain_count()];
        for _ in 0..memory {
            let mut following = Vec::<(ChainId, N)>::new();
            for (chain, windows) in &layer {
                meter.tick(self.table.digit_count())?;
                for digit in 0..self.table.digit_count() as DigitId {
                    let target = self.step(*chain, digit, meter)?;
                    if !is_open(target) {
                        continue;
                    }
                    if places[target as usize] == u32::MAX {
                        places[target as usize] = following.len() as u32;
                        following.push((target, N::zero()));
                    }
                    let count = &mut following[places[target as usize] as usize].1;
                    let Some(sum) = count.checked_add(windows) else {
                        return Ok(None);
                    };
                    *count = sum;
                }
            }
            following
                .iter()
                .for_each(|&(chain, _)| places[chain as usize] = u32::MAX);
            let total = following
                .iter()
                .try_fold(N::zero(), |total, (_, count)| total.checked_add(count));
            let Some(total) = total else { return Ok(None) };
            totals.push(total);
            layer = following;
        }
        Ok(Some(totals))
    }

    /// The minimal machine of a run that converged, or `None` if zeros settle on a carry other than 0.
    pub fn machine(&mut self, memory: usize, meter: &mut Meter) -> Result<Option<Machine>, Stop> {
        let (table, width) = (self.table, self.table.digit_count());
        let start = (0..memory).try_fold(START, |chain, _| {
            self.step(chain, table.zero_digit(), meter)
        })?;
        if self.carry(start) != table.zero_carry() {
            return Ok(None);
        }
        let (mut order, mut numbers) = (vec![start], vec![u32::MAX; self.leaf_count()]);
        numbers[leaf_index(start)] = 0;
        let (mut shown, mut next) = (Vec::new(), Vec::new());
        while let Some(&chain) = order.get(shown.len()) {
            meter.reserve(6 * width + 16)?;
            shown.push(self.carry(chain));
            for digit in 0..width as DigitId {
                let target = self.step(chain, digit, meter)?;
                if numbers.len() < self.leaf_count() {
                    numbers.resize(2 * self.leaf_count(), u32::MAX);
                }
                if numbers[leaf_index(target)] == u32::MAX {
                    numbers[leaf_index(target)] = order.len() as u32;
                    order.push(target);
                }
                next.push(numbers[leaf_index(target)]);
            }
        }
        minimise(
            Machine {
                memory,
                width,
                carries: table.carries().to_vec(),
                shown,
                next,
            },
            meter,
        )
        .map(Some)
    }
}
