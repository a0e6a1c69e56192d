//! The merging game.
//!
//! Two runs of a parallel algorithm that read the same digits come to the same carry, and each
//! picks its carries without seeing the digits to come. So for any two carries in use, the
//! algorithm is a strategy that makes them equal, against an opponent who picks the digits.
//!
//! Equal carries *merge*. Two others merge if, for every digit, they have legal carries out that
//! merge. Starting from the equal pairs, this adds pairs until no more can be added. The pairs that
//! are left have no strategy, so no algorithm uses both of their carries.

use crate::budget::{Meter, Stop};
use crate::system::{CarryId, CarryTable, DigitId};

/// A byte for each ordered pair, and an `OpenPair` for each unordered one.
const BYTES_PER_PAIR: usize = 1 + size_of::<OpenPair>() / 2;

/// A pair that is not known to merge.
#[derive(Clone, Copy)]
struct OpenPair {
    first: CarryId,
    second: CarryId,
    /// The digits before this one lead to a pair that merges, and always will.
    unanswered: DigitId,
}

/// The pairs of the table's carries, the lesser first, that cannot be made to merge within it.
pub fn pairs_that_cannot_merge(
    table: &CarryTable,
    meter: &mut Meter,
) -> Result<Vec<(CarryId, CarryId)>, Stop> {
    let count = table.carry_count();
    meter.reserve(count.saturating_mul(count).saturating_mul(BYTES_PER_PAIR))?;
    let mut merging = MergingPairs::only_equal_ones(count);
    let mut open = all_pairs(count, meter)?;
    loop {
        let mut still_open = 0;
        for place in 0..open.len() {
            let mut pair = open[place];
            let from = pair.unanswered.index();
            let is_unanswered = |&digit: &usize| !merging.answers(table, pair, DigitId::new(digit));
            let unanswered = (from..table.digit_count()).find(is_unanswered);
            meter.tick(3 * (unanswered.unwrap_or(table.digit_count()) - from + 1))?;
            match unanswered {
                Some(digit) => {
                    pair.unanswered = DigitId::new(digit);
                    open[still_open] = pair;
                    still_open += 1;
                }
                None => merging.add(pair),
            }
        }
        if still_open == open.len() {
            return Ok(open.iter().map(|pair| (pair.first, pair.second)).collect());
        }
        open.truncate(still_open);
    }
}

/// Carries that lie close in the table's order come first, since they tend to merge first.
fn all_pairs(count: usize, meter: &mut Meter) -> Result<Vec<OpenPair>, Stop> {
    let mut pairs = Vec::with_capacity(count * count / 2);
    for gap in 1..count {
        meter.tick(count)?;
        pairs.extend((gap..count).map(|second| OpenPair {
            first: CarryId::new(second - gap),
            second: CarryId::new(second),
            unanswered: DigitId::new(0),
        }));
    }
    Ok(pairs)
}

/// The pairs that are known to merge, as a symmetric matrix.
struct MergingPairs {
    count: usize,
    merges: Vec<bool>,
}

impl MergingPairs {
    fn only_equal_ones(count: usize) -> Self {
        let mut merges = vec![false; count * count];
        for carry in 0..count {
            merges[carry * count + carry] = true;
        }
        Self { count, merges }
    }

    fn add(&mut self, pair: OpenPair) {
        let first = pair.first.index();
        let second = pair.second.index();
        self.merges[first * self.count + second] = true;
        self.merges[second * self.count + first] = true;
    }

    /// Whether the digit can lead the pair to one that merges.
    #[inline]
    fn answers(&self, table: &CarryTable, pair: OpenPair, digit: DigitId) -> bool {
        let seconds = table.carries_out(digit, pair.second);
        table.carries_out(digit, pair.first).iter().any(|first| {
            let row = first.index() * self.count;
            seconds
                .iter()
                .any(|second| self.merges[row + second.index()])
        })
    }
}
