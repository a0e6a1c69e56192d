//! Input digits that need no windows of their own.
//!
//! Suppose that every carry out that is legal for the digit v is legal for w too, whatever the
//! carry in. Then an adder may treat w as if it were v. That loses no adder and adds no memory, and
//! for a large base it leaves a few digits out of hundreds. The digits that remain are the *hard*
//! ones.

use crate::budget::{Meter, Stop};
use crate::certificate::Machine;
use crate::id::define_id;
use crate::system::{CarryTable, DigitId};

define_id! {
    /// A place among the hard digits. The digit 0 is always the first.
    HardDigitId
}

impl HardDigitId {
    pub const ZERO: Self = Self::new(0);
}

pub struct HardDigits {
    hard: Vec<DigitId>,
    /// For each input digit, the hard digit that stands in for it.
    stand_ins: Vec<HardDigitId>,
}

impl HardDigits {
    pub fn find(table: &CarryTable, meter: &mut Meter) -> Result<Self, Stop> {
        meter.tick(table.digit_count() * table.carry_count())?;
        // A digit can only stand in for one with at least as many legal steps.
        let count_legal_steps = |&digit: &DigitId| -> usize {
            let lists = table.carry_ids().map(|c| table.carries_out(digit, c));
            lists.map(<[_]>::len).sum()
        };
        let mut others: Vec<_> = table.digit_ids().collect();
        others.retain(|&digit| digit != table.zero_digit());
        others.sort_by_cached_key(count_legal_steps);

        // The digit 0 is kept in any case, since zeros must get the carry 0.
        let mut hard = vec![table.zero_digit()];
        let mut stand_ins = vec![HardDigitId::ZERO; table.digit_count()];
        for digit in others {
            meter.tick(6 * hard.len() + table.carry_count())?;
            let stand_in = hard.iter().position(|&v| can_stand_in(table, v, digit));
            stand_ins[digit] = HardDigitId::new(stand_in.unwrap_or(hard.len()));
            if stand_in.is_none() {
                hard.push(digit);
            }
        }
        Ok(Self { hard, stand_ins })
    }

    pub fn count(&self) -> usize {
        self.hard.len()
    }

    pub fn input_digit(&self, digit: HardDigitId) -> DigitId {
        self.hard[digit]
    }

    /// From a machine that reads hard digits to one that reads all input digits.
    pub fn extend_to_all_digits(
        &self,
        machine: Machine,
        meter: &mut Meter,
    ) -> Result<Machine, Stop> {
        let width = self.stand_ins.len();
        let mut next = Vec::new();
        for state in machine.states() {
            meter.reserve(6 * width)?;
            let row = machine.row(state);
            next.extend(self.stand_ins.iter().map(|&stand_in| row[stand_in]));
        }
        Ok(Machine {
            width,
            next,
            ..machine
        })
    }
}

fn can_stand_in(table: &CarryTable, stand_in: DigitId, digit: DigitId) -> bool {
    table.carry_ids().all(|carry_in| {
        let legal = table.carries_out(digit, carry_in);
        let needed = table.carries_out(stand_in, carry_in);
        needed.iter().all(|carry_out| legal.contains(carry_out))
    })
}
