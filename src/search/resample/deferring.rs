//! Covers that put a choice off until more is known.
//!
//! A small cover commits to carries after one digit, but some systems need two or three digits
//! before any choice is safe. So while many carries may still come in, a deferring digit keeps
//! every carry out that is not dominated. One carry out dominates another if it is legal for all
//! the carries in that the other is, and for more. Each carry in keeps a legal carry out, so the
//! result is still a cover.

use crate::budget::{Meter, Stop};
use crate::search::ewm::{Choice, SetId, Sets};
use crate::system::{CarryId, CarryTable, DigitId};

pub struct DeferringSets<'a, S> {
    table: &'a CarryTable,
    sets: S,
    /// Each digit defers while more than this many carries may come in. `None` is never.
    thresholds: Vec<Option<usize>>,
}

/// A legal step for the digit at hand. Steps sort by their carry out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    carry_out: CarryId,
    carry_in: CarryId,
}

impl<'a, S: Sets> DeferringSets<'a, S> {
    pub fn new(table: &'a CarryTable, sets: S) -> Self {
        Self {
            table,
            sets,
            thresholds: vec![None; table.digit_count()],
        }
    }

    pub fn set_threshold(&mut self, digit: DigitId, threshold: Option<usize>) {
        self.thresholds[digit] = threshold;
    }

    /// The carries of `within` that serve some carry of `incoming`, and that no other dominates.
    fn undominated(
        &self,
        digit: DigitId,
        within: SetId,
        incoming: SetId,
        meter: &mut Meter,
    ) -> Result<Vec<CarryId>, Stop> {
        let mut steps = self.legal_steps(digit, within, incoming);
        meter.tick(40 + 30 * steps.len())?;
        steps.sort_unstable();

        let count_served_by = |carry_out: CarryId| {
            let start = steps.partition_point(|step| step.carry_out < carry_out);
            let end = steps.partition_point(|step| step.carry_out <= carry_out);
            end - start
        };
        let legal_for = |step: &Step| self.table.carries_out(digit, step.carry_in);
        let mut undominated = Vec::new();
        for served in steps.chunk_by(|a, b| a.carry_out == b.carry_out) {
            let dominates = |rival: &CarryId| {
                count_served_by(*rival) > served.len()
                    && served.iter().all(|step| legal_for(step).contains(rival))
            };
            if !legal_for(&served[0]).iter().any(dominates) {
                undominated.push(served[0].carry_out);
            }
        }
        Ok(undominated)
    }

    fn legal_steps(&self, digit: DigitId, within: SetId, incoming: SetId) -> Vec<Step> {
        let allowed = self.members(within);
        let mut steps = Vec::new();
        for carry_in in self.members(incoming) {
            for &carry_out in self.table.carries_out(digit, carry_in) {
                if allowed.binary_search(&carry_out).is_ok() {
                    steps.push(Step {
                        carry_out,
                        carry_in,
                    });
                }
            }
        }
        steps
    }
}

impl<S: Sets> Sets for DeferringSets<'_, S> {
    fn all(&self) -> SetId {
        self.sets.all()
    }

    fn size(&self, set: SetId) -> usize {
        self.sets.size(set)
    }

    fn members(&self, set: SetId) -> Vec<CarryId> {
        self.sets.members(set)
    }

    fn with_members(&mut self, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop> {
        self.sets.with_members(members, meter)
    }

    fn cover(
        &mut self,
        digit: DigitId,
        within: SetId,
        incoming: SetId,
        choice: &mut impl Choice,
        meter: &mut Meter,
    ) -> Result<SetId, Stop> {
        let small = self.sets.cover(digit, within, incoming, choice, meter)?;
        let defers = self.thresholds[digit].is_some_and(|most| self.size(incoming) > most);
        // A cover with one carry leaves nothing to wait for.
        if !defers || self.size(small) == 1 {
            return Ok(small);
        }
        let undominated = self.undominated(digit, within, incoming, meter)?;
        self.sets.with_members(&undominated, meter)
    }
}
