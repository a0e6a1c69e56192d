//! Where carries can go while one word repeats.
//!
//! On the input u u u … a parallel algorithm settles at a carry that returns to itself after one u. The basin of such
//! a carry holds the carries that can reach it, whichever digit of u comes first.

use crate::budget::{Meter, Stop};
use crate::system::{CarryId, CarryTable, DigitId};

/// Scratch space for one table.
pub struct Basins {
    /// For each place in the word and each carry, a bit for every settled carry of the batch that it can reach.
    reach: Vec<u64>,
    stamps: Vec<u64>,
    clock: u64,
}

/// Up to 64 basins, as one bit each.
pub struct Batch<'a> {
    reach: &'a [u64],
    carries: usize,
}

impl Batch<'_> {
    /// The basins that hold this carry.
    pub fn holding(&self, carry: CarryId) -> u64 {
        self.places(carry).fold(u64::MAX, |all, reach| all & reach)
    }

    /// For each place in the word, the settled carries that this carry reaches from there.
    pub fn places(&self, carry: CarryId) -> impl Iterator<Item = u64> {
        self.reach[carry as usize..].iter().step_by(self.carries).copied()
    }
}

impl Basins {
    pub fn new(table: &CarryTable) -> Self {
        Self { reach: Vec::new(), stamps: vec![0; table.carry_count()], clock: 0 }
    }

    /// Hands `visit` the basins of the word within `alive`, in batches. Returns true, perhaps before the last batch,
    /// if one basin holds every carry, so that the word rules nothing out.
    pub fn examine(
        &mut self,
        table: &CarryTable,
        alive: &[CarryId],
        word: &[DigitId],
        meter: &mut Meter,
        mut visit: impl FnMut(&Batch),
    ) -> Result<bool, Stop> {
        let carries = table.carry_count();
        let mut settled = self.settled(table, alive, word, meter)?;
        if word.iter().all(|&digit| digit == table.zero_digit()) {
            settled.retain(|&carry| carry == table.zero_carry());
        }
        for batch in settled.chunks(64) {
            meter.tick(word.len() * carries / 4)?;
            self.reach.clear();
            self.reach.resize(word.len() * carries, 0);
            batch.iter().enumerate().for_each(|(bit, &carry)| self.reach[carry as usize] = 1 << bit);
            loop {
                let (mut grew, mut common) = (0, u64::MAX);
                for (place, &digit) in word.iter().enumerate().rev() {
                    meter.tick(2 * alive.len())?;
                    let (here, there) = (place * carries, (place + 1) % word.len() * carries);
                    let list_ids = table.list_ids(digit);
                    for &carry in alive {
                        let before = self.reach[here + carry as usize];
                        let list = table.list(list_ids[carry as usize]);
                        let after = list.iter().fold(before, |all, &q| all | self.reach[there + q as usize]);
                        self.reach[here + carry as usize] = after;
                        grew |= after ^ before;
                        common &= after;
                    }
                }
                if common != 0 {
                    return Ok(true);
                }
                if grew == 0 {
                    break;
                }
            }
            visit(&Batch { reach: &self.reach, carries });
        }
        Ok(false)
    }

    /// The carries that can return to themselves after one word. They lie in the eventual image of all carries, which
    /// is small because dividing by the base contracts.
    fn settled(
        &mut self,
        table: &CarryTable,
        alive: &[CarryId],
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<Vec<CarryId>, Stop> {
        self.clock += 1;
        let alive_since = self.clock;
        alive.iter().for_each(|&carry| self.stamps[carry as usize] = alive_since);
        let mut spare = Vec::new();
        let mut advance = |set: &mut Vec<CarryId>, meter: &mut Meter| {
            for &digit in word {
                meter.tick(2 * set.len() + 4)?;
                self.clock += 1;
                spare.clear();
                for &q in set.iter().flat_map(|&carry| table.next(digit, carry)) {
                    if (alive_since..self.clock).contains(&self.stamps[q as usize]) {
                        self.stamps[q as usize] = self.clock;
                        spare.push(q);
                    }
                }
                std::mem::swap(set, &mut spare);
            }
            Ok(())
        };
        let (mut core, mut size) = (alive.to_vec(), usize::MAX);
        while core.len() < size {
            size = core.len();
            advance(&mut core, meter)?;
        }
        let (mut settled, mut image) = (Vec::new(), Vec::new());
        for carry in core {
            image.clear();
            image.push(carry);
            advance(&mut image, meter)?;
            settled.extend(image.contains(&carry).then_some(carry));
        }
        Ok(settled)
    }
}
