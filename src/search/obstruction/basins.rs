//! Where carries can go while one word repeats.
//!
//! On the input u u u … a parallel algorithm settles at a carry that returns to itself after one u. The basin of such
//! a carry holds the carries that can reach it, whichever digit of u comes first.

use crate::budget::{Meter, Stop};
use crate::system::{CarryId, CarryTable, DigitId};

/// A carry with a bit for each of up to 64 starting carries that lead to it.
type Marked = (CarryId, u64);

/// Scratch space for one table.
pub struct Basins {
    /// For each place in the word and each carry, a bit for every settled carry of the batch that it can reach.
    reach: Vec<u64>,
    is_alive: Vec<bool>,
    /// For each carry, the marks that have come to it in this step; all 0 between steps.
    marks: Vec<u64>,
    reached: Vec<CarryId>,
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
        self.reach[carry as usize..]
            .iter()
            .step_by(self.carries)
            .copied()
    }
}

impl Basins {
    pub fn new(table: &CarryTable) -> Self {
        let count = table.carry_count();
        Self {
            reach: Vec::new(),
            is_alive: vec![false; count],
            marks: vec![0; count],
            reached: vec![0; count + 1],
        }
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
            batch
                .iter()
                .enumerate()
                .for_each(|(bit, &carry)| self.reach[carry as usize] = 1 << bit);
            loop {
                let (mut grew, mut common) = (0, u64::MAX);
                for (place, &digit) in word.iter().enumerate().rev() {
                    meter.tick(2 * alive.len())?;
                    let (here, there) = (place * carries, (place + 1) % word.len() * carries);
                    let list_ids = table.list_ids(digit);
                    for &carry in alive {
                        let before = self.reach[here + carry as usize];
                        let list = table.list(list_ids[carry as usize]);
                        let after = list
                            .iter()
                            .fold(before, |all, &q| all | self.reach[there + q as usize]);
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
            visit(&Batch {
                reach: &self.reach,
                carries,
            });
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
        meter.tick(self.is_alive.len() / 16)?;
        self.is_alive.fill(false);
        alive
            .iter()
            .for_each(|&carry| self.is_alive[carry as usize] = true);
        let (mut core, mut size): (Vec<Marked>, _) =
            (alive.iter().map(|&carry| (carry, 1)).collect(), usize::MAX);
        while core.len() < size {
            size = core.len();
            self.follow(table, &mut core, word, meter)?;
        }
        let (mut settled, mut image) = (Vec::new(), Vec::new());
        for batch in core.chunks(64) {
            image.clear();
            image.extend(
                batch
                    .iter()
                    .zip(0..)
                    .map(|(&(carry, _), bit)| (carry, 1 << bit)),
            );
            self.follow(table, &mut image, word, meter)?;
            image
                .iter()
                .for_each(|&(carry, marks)| self.marks[carry as usize] = marks);
            let returns =
                |&(bit, carry): &(usize, CarryId)| self.marks[carry as usize] >> bit & 1 == 1;
            settled.extend(
                batch
                    .iter()
                    .map(|&(carry, _)| carry)
                    .enumerate()
                    .filter(returns)
                    .map(|(_, carry)| carry),
            );
            image
                .iter()
                .for_each(|&(carry, _)| self.marks[carry as usize] = 0);
        }
        Ok(settled)
    }

    /// Replaces the set by the living carries that one word leads to. Each gathers the marks of those it comes from.
    fn follow(
        &mut self,
        table: &CarryTable,
        set: &mut Vec<Marked>,
        word: &[DigitId],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for &digit in word {
            meter.tick(2 * set.len() + 4)?;
            let (list_ids, mut count) = (table.list_ids(digit), 0);
            for &(carry, marks) in set.iter() {
                for &q in table.list(list_ids[carry as usize]) {
                    // Without a branch, which could not be predicted.
                    self.reached[count] = q;
                    count += usize::from(self.marks[q as usize] == 0);
                    self.marks[q as usize] |= marks;
                }
            }
            set.clear();
            set.extend(
                self.reached[..count]
                    .iter()
                    .map(|&q| (q, std::mem::take(&mut self.marks[q as usize]))),
            );
            set.retain(|&(q, _)| self.is_alive[q as usize]);
        }
        Ok(())
    }
}
