//! The parts of a table that an algorithm can use.

use super::carry_table::{CarryId, CarryTable, ListId};
use crate::budget::{Meter, Stop};
use crate::id::set_if_clear;

impl CarryTable {
    /// The carries on paths from 0 back to 0. An algorithm uses no other, whatever its
    /// anticipation.
    pub fn trimmed(&self, meter: &mut Meter) -> Result<Self, Stop> {
        let is_returning = self.can_return_to_zero(meter)?;
        self.reachable_part(&is_returning, meter)
    }

    /// The carries from which every input can be answered for ever, without looking ahead. `None`
    /// if 0 is not among them.
    pub fn safe_part(&self, meter: &mut Meter) -> Result<Option<Self>, Stop> {
        let mut is_safe = vec![true; self.carry_count()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let is_met = self.lists_that_meet(&is_safe, meter)?;
            for digit in self.digit_ids() {
                meter.tick(self.carry_count())?;
                for (is_safe, &list) in is_safe.iter_mut().zip(self.lists_of(digit)) {
                    has_changed |= *is_safe && !is_met[list];
                    *is_safe &= is_met[list];
                }
            }
            if !is_safe[self.zero_carry()] {
                return Ok(None);
            }
        }
        self.reachable_part(&is_safe, meter).map(Some)
    }

    fn can_return_to_zero(&self, meter: &mut Meter) -> Result<Vec<bool>, Stop> {
        let mut is_returning = vec![false; self.carry_count()];
        is_returning[self.zero_carry()] = true;
        let mut others: Vec<CarryId> = self.carry_ids().filter(|&c| !is_returning[c]).collect();
        loop {
            let is_met = self.lists_that_meet(&is_returning, meter)?;
            let count_before = others.len();
            for digit in self.digit_ids() {
                meter.tick(others.len())?;
                let lists = self.lists_of(digit);
                others.retain(|&carry| {
                    is_returning[carry] = is_met[lists[carry]];
                    !is_returning[carry]
                });
            }
            if others.len() == count_before {
                return Ok(is_returning);
            }
        }
    }

    /// For each list, whether it holds a marked carry.
    fn lists_that_meet(&self, is_marked: &[bool], meter: &mut Meter) -> Result<Vec<bool>, Stop> {
        meter.tick(2 * self.list_count())?;
        let meets = |list| self.list(list).iter().any(|&carry| is_marked[carry]);
        Ok(ListId::all(self.list_count()).map(meets).collect())
    }

    /// The carries that legal steps reach from 0 through allowed carries.
    fn reachable_part(&self, is_allowed: &[bool], meter: &mut Meter) -> Result<Self, Stop> {
        let mut is_followed = vec![false; self.list_count()];
        let mut is_reached = vec![false; self.carry_count()];
        is_reached[self.zero_carry()] = true;
        let mut to_follow = vec![self.zero_carry()];
        while let Some(carry_in) = to_follow.pop() {
            meter.tick(self.digit_count())?;
            for digit in self.digit_ids() {
                let list = self.lists_of(digit)[carry_in];
                if set_if_clear(&mut is_followed[list]) {
                    let allowed = self.list(list).iter().filter(|&&q| is_allowed[q]);
                    to_follow.extend(allowed.filter(|&&q| set_if_clear(&mut is_reached[q])));
                }
            }
        }
        let reached: Vec<CarryId> = self.carry_ids().filter(|&c| is_reached[c]).collect();
        self.restricted(&reached, meter)
    }
}
