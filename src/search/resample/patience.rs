//! Covers that put a choice off until more is known.
//!
//! A small cover commits to carries after one digit, and some systems need two or three digits before any safe choice
//! can be made. So while the carry in is still wide open, a patient digit drops only what another carry outdoes.

use crate::budget::{Meter, Stop};
use crate::search::ewm::choice::Choice;
use crate::search::ewm::cover::{SetId, Sets};
use crate::system::{CarryId, CarryTable, DigitId};

pub struct Patient<'a, S> {
    pub table: &'a CarryTable,
    pub sets: S,
    /// Each digit waits while more than this many carries may come in.
    pub waits_above: Vec<usize>,
}

impl<S: Sets> Sets for Patient<'_, S> {
    fn all(&self) -> SetId {
        self.sets.all()
    }

    fn size(&self, set: SetId) -> usize {
        self.sets.size(set)
    }

    fn members(&self, set: SetId) -> Vec<CarryId> {
        self.sets.members(set)
    }

    fn number(&mut self, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop> {
        self.sets.number(members, meter)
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
        if self.size(small) == 1 || self.size(incoming) <= self.waits_above[digit as usize] {
            return Ok(small);
        }
        let allowed = self.members(within);
        let mut pairs = Vec::new();
        for carry in self.members(incoming) {
            pairs.extend(
                self.table
                    .next(digit, carry)
                    .iter()
                    .filter(|q| allowed.binary_search(q).is_ok())
                    .map(|&q| (q, carry)),
            );
        }
        meter.tick(40 + 30 * pairs.len())?;
        pairs.sort_unstable();
        let served_by = |q: CarryId| {
            &pairs[pairs.partition_point(|pair| pair.0 < q)
                ..pairs.partition_point(|pair| pair.0 <= q)]
        };
        let is_outdone = |served: &[(CarryId, CarryId)]| {
            self.table.next(digit, served[0].1).iter().any(|&rival| {
                served_by(rival).len() > served.len()
                    && served
                        .iter()
                        .all(|&(_, carry)| self.table.next(digit, carry).contains(&rival))
            })
        };
        let kept: Vec<_> = pairs
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|served| !is_outdone(served))
            .map(|served| served[0].0)
            .collect();
        self.sets.number(&kept, meter)
    }
}
