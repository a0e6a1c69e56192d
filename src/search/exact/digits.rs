//! Input digits that need no windows of their own.
//!
//! If every carry out that is legal for the digit v is legal for w too, an adder may treat w as v. That loses nothing,
//! not even memory, and for large bases it leaves a few digits out of hundreds.

use crate::budget::{Meter, Stop};
use crate::system::{CarryId, CarryTable, DigitId};

pub struct HardDigits {
    /// The digits that remain. The first is the digit 0.
    pub kept: Vec<DigitId>,
    /// For each input digit, the place in `kept` of the digit that stands in for it.
    pub stand_in: Vec<u32>,
}

impl HardDigits {
    pub fn find(table: &CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        let (digits, carries) = (
            0..table.digit_count() as DigitId,
            0..table.carry_count() as CarryId,
        );
        meter.tick(digits.len() * carries.len())?;
        let freedom = |&digit: &DigitId| {
            carries
                .clone()
                .map(|carry| table.next(digit, carry).len())
                .sum::<usize>()
        };
        let mut hardest_first: Vec<_> = digits
            .filter(|&digit| digit != table.zero_digit())
            .collect();
        hardest_first.sort_by_cached_key(freedom);
        let (mut kept, mut stand_in) = (vec![table.zero_digit()], vec![0; table.digit_count()]);
        for digit in hardest_first {
            meter.tick(6 * kept.len() + carries.len())?;
            let is_as_hard = |&other: &DigitId| {
                carries.clone().all(|carry| {
                    table
                        .next(other, carry)
                        .iter()
                        .all(|q| table.next(digit, carry).contains(q))
                })
            };
            stand_in[digit as usize] = kept.iter().position(is_as_hard).unwrap_or_else(|| {
                kept.push(digit);
                kept.len() - 1
            }) as u32;
        }
        Ok(Self { kept, stand_in })
    }
}
