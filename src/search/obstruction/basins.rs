//! Where carries can go while one word repeats.
//!
//! Take the input … u u u. Once a parallel algorithm's memory is filled with these digits, it has
//! the same carry at the end of each u, so one u leads from that carry back to itself. Call every
//! carry that can return in this way *returning*. For a word of zeros, only 0 is.
//!
//! The *basin* of a returning carry holds the carries that can reach it, whichever digit of u comes
//! first. Every carry that the algorithm uses lies in the basin of the one that it has there.
//!
//! Basins are computed 64 at a time, with one bit for each.

use crate::budget::{Meter, Stop};
use crate::system::{CarryId, CarryTable, DigitId};

/// A set of the basins of one batch, with one bit for each.
pub type BasinSet = u64;
pub const NO_BASIN: BasinSet = 0;
pub const EVERY_BASIN: BasinSet = BasinSet::MAX;

const BATCH_SIZE: usize = BasinSet::BITS as usize;

/// Buffers for one table.
pub struct Basins {
    is_alive: Vec<bool>,
    /// For each place in the word and each carry, a bit for every returning carry of the batch that
    /// it can reach.
    reached: Vec<BasinSet>,
    /// For each carry, the origins that have come to it in this step. All are 0 between steps.
    origins: Vec<u64>,
    /// The carries that have been reached in this step, and one spare place.
    arrivals: Vec<CarryId>,
}

/// The basins of up to 64 returning carries.
pub struct Batch<'a> {
    reached: &'a [BasinSet],
    carry_count: usize,
}

impl Batch<'_> {
    /// The basins that hold this carry.
    pub fn holding(&self, carry: CarryId) -> BasinSet {
        let by_place = self.reached_by_place(carry);
        by_place.fold(EVERY_BASIN, |from_all, reached| from_all & reached)
    }

    /// For each place in the word, the returning carries that this carry reaches from there.
    pub fn reached_by_place(&self, carry: CarryId) -> impl Iterator<Item = BasinSet> {
        let from_first_place = self.reached[carry.index()..].iter();
        from_first_place.step_by(self.carry_count).copied()
    }
}

/// A carry, with a bit for each of up to 64 starting carries that lead to it.
#[derive(Clone, Copy)]
struct Traced {
    carry: CarryId,
    origins: u64,
}

impl Basins {
    pub fn new(table: &CarryTable) -> Self {
        let count = table.carry_count();
        Self {
            is_alive: vec![false; count],
            reached: Vec::new(),
            origins: vec![0; count],
            arrivals: vec![table.zero_carry(); count + 1],
        }
    }

    /// Shows `visit` the word's basins among the living carries, in batches.
    ///
    /// Returns true as soon as one basin holds every living carry. The word then drops nothing, and
    /// the remaining batches are skipped.
    pub fn examine(
        &mut self,
        table: &CarryTable,
        living: &[CarryId],
        word: &[DigitId],
        meter: &mut Meter,
        mut visit: impl FnMut(&Batch),
    ) -> Result<bool, Stop> {
        let mut returning = self.returning_carries(table, living, word, meter)?;
        if word.iter().all(|&digit| digit == table.zero_digit()) {
            returning.retain(|&carry| carry == table.zero_carry());
        }
        for targets in returning.chunks(BATCH_SIZE) {
            if self.fill_basins(table, living, word, targets, meter)? {
                return Ok(true);
            }
            visit(&Batch {
                reached: &self.reached,
                carry_count: table.carry_count(),
            });
        }
        Ok(false)
    }

    /// Spreads the targets' bits backwards along legal steps until nothing changes. Returns true,
    /// and stops early, if one target is reached from every carry and place.
    fn fill_basins(
        &mut self,
        table: &CarryTable,
        living: &[CarryId],
        word: &[DigitId],
        targets: &[CarryId],
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let count = table.carry_count();
        meter.tick(word.len() * count / 4)?;
        self.reached.clear();
        self.reached.resize(word.len() * count, 0);
        let reached = &mut self.reached[..];
        for (bit, &target) in targets.iter().enumerate() {
            reached[target] = 1 << bit;
        }
        loop {
            let mut changed_bits = 0;
            let mut reached_by_all = EVERY_BASIN;
            for (place, &digit) in word.iter().enumerate().rev() {
                meter.tick(2 * living.len())?;
                let this_row = place * count;
                let next_row = (place + 1) % word.len() * count;
                let list_of_carry = table.lists_of(digit);
                for &carry in living {
                    let before = reached[this_row + carry.index()];
                    let mut after = before;
                    for carry_out in table.list(list_of_carry[carry]) {
                        after |= reached[next_row + carry_out.index()];
                    }
                    reached[this_row + carry.index()] = after;
                    changed_bits |= after ^ before;
                    reached_by_all &= after;
                }
            }
            if reached_by_all != NO_BASIN {
                return Ok(true);
            }
            if changed_bits == 0 {
                return Ok(false);
            }
        }
    }

    /// The living carries that one word can lead back to themselves.
    fn returning_carries(
        &mut self,
        table: &CarryTable,
        living: &[CarryId],
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<Vec<CarryId>, Stop> {
        meter.tick(self.is_alive.len() / 16)?;
        self.is_alive.fill(false);
        for &carry in living {
            self.is_alive[carry] = true;
        }

        let candidates = self.eventual_image(table, living, word, meter)?;
        let mut returning = Vec::new();
        let mut image = Vec::new();
        for batch in candidates.chunks(BATCH_SIZE) {
            image.clear();
            image.extend(batch.iter().enumerate().map(|(bit, start)| Traced {
                carry: start.carry,
                origins: 1 << bit,
            }));
            self.follow(table, &mut image, word, meter)?;
            for end in &image {
                self.origins[end.carry] = end.origins;
            }
            for (bit, start) in batch.iter().enumerate() {
                if self.origins[start.carry] & (1 << bit) != 0 {
                    returning.push(start.carry);
                }
            }
            for end in &image {
                self.origins[end.carry] = 0;
            }
        }
        Ok(returning)
    }

    /// The carries that can still occur after any number of words. Every returning carry is among
    /// them, and they are few, because dividing by the base contracts.
    fn eventual_image(
        &mut self,
        table: &CarryTable,
        living: &[CarryId],
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<Vec<Traced>, Stop> {
        // Where a carry comes from does not matter here, so all share one origin.
        let traced = |&carry| Traced { carry, origins: 1 };
        let mut image: Vec<_> = living.iter().map(traced).collect();
        loop {
            let size = image.len();
            self.follow(table, &mut image, word, meter)?;
            if image.len() == size {
                return Ok(image);
            }
        }
    }

    /// Replaces the set by the living carries that one word leads to. Each gathers the origins of
    /// those that it comes from.
    fn follow(
        &mut self,
        table: &CarryTable,
        set: &mut Vec<Traced>,
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for &digit in word {
            meter.tick(2 * set.len() + 4)?;
            let list_of_carry = table.lists_of(digit);
            let mut arrival_count = 0;
            for from in set.iter() {
                for &carry_out in table.list(list_of_carry[from.carry]) {
                    // A carry that has already arrived is overwritten by the next. That avoids a
                    // branch which could not be predicted.
                    self.arrivals[arrival_count] = carry_out;
                    arrival_count += usize::from(self.origins[carry_out] == 0);
                    self.origins[carry_out] |= from.origins;
                }
            }
            set.clear();
            set.extend(self.arrivals[..arrival_count].iter().map(|&carry| Traced {
                carry,
                origins: std::mem::take(&mut self.origins[carry]),
            }));
            set.retain(|traced| self.is_alive[traced.carry]);
        }
        Ok(())
    }
}
