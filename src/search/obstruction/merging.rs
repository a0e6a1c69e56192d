//! The merging game.
//!
//! Two runs of a parallel algorithm that read the same digits end up with the same carry, and each picks its carries
//! without seeing the digits to come. So for any two carries in use there is a strategy that makes them equal against
//! an opponent who picks the digits. This finds the pairs that have none.

use crate::budget::{Meter, Stop};
use crate::system::{CarryId, CarryTable, DigitId};

/// The pairs of carries, smaller index first, that cannot be forced to merge using only the table's carries.
pub fn unmergeable(table: &CarryTable, meter: &mut Meter) -> Result<Vec<(CarryId, CarryId)>, Stop> {
    let (count, digits) = (table.carry_count(), table.digit_count() as DigitId);
    meter.reserve(count.saturating_mul(count).saturating_mul(7))?;
    let mut merges = vec![false; count * count];
    (0..count).for_each(|carry| merges[carry * count + carry] = true);
    // Each pair remembers the digit that holds it up: those before it stay answered, since `merges` only grows.
    let mut waiting = Vec::with_capacity(count * count / 2);
    for gap in 1..count as CarryId {
        meter.tick(count)?;
        waiting.extend((gap..count as CarryId).map(|second| (second - gap, second, 0)));
    }
    loop {
        let mut kept = 0;
        for index in 0..waiting.len() {
            let (first, second, from) = waiting[index];
            let is_answered = |&digit: &DigitId| {
                let others = table.next(digit, second);
                table.next(digit, first).iter().any(|&q| {
                    others
                        .iter()
                        .any(|&r| merges[q as usize * count + r as usize])
                })
            };
            let stuck = (from..digits).find(|digit| !is_answered(digit));
            meter.tick(3 * (stuck.unwrap_or(digits) - from + 1) as usize)?;
            if let Some(digit) = stuck {
                waiting[kept] = (first, second, digit);
                kept += 1;
            } else {
                merges[first as usize * count + second as usize] = true;
                merges[second as usize * count + first as usize] = true;
            }
        }
        if kept == waiting.len() {
            return Ok(waiting
                .into_iter()
                .map(|(first, second, _)| (first, second))
                .collect());
        }
        waiting.truncate(kept);
    }
}
