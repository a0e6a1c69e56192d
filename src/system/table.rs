//! The table of legal carries for a fixed set Q. From here on, no search sees a ring element.

use crate::algebra::Element;
use crate::budget::{Meter, Stop};

/// Indexes the input digits of a conversion.
pub type DigitId = u32;
/// Indexes the carries of a table, which are sorted, so a smaller index is a lexicographically smaller carry.
pub type CarryId = u32;

#[derive(Clone)]
pub struct CarryTable {
    carries: Vec<Element>,
    digits: usize,
    zero_digit: DigitId,
    zero_carry: CarryId,
    /// Digit by digit, the list for each carry in. Equal sums w + c share a list.
    list_ids: Vec<u32>,
    list_ends: Vec<u32>,
    lists: Vec<CarryId>,
}

impl CarryTable {
    /// `rows` gives, for each carry, an index into `lists` for each digit.
    pub(super) fn new(
        carries: Vec<Element>,
        zero_digit: usize,
        rows: &[&[u32]],
        lists: impl Iterator<Item = impl Iterator<Item = CarryId>>,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let digits = rows.first().map_or(0, |row| row.len());
        meter.reserve(4 * digits * carries.len())?;
        let mut list_ids = Vec::with_capacity(digits * carries.len());
        for digit in 0..digits {
            meter.tick(rows.len())?;
            list_ids.extend(rows.iter().map(|row| row[digit]));
        }
        let (mut list_ends, mut members) = (vec![0], Vec::new());
        for list in lists {
            meter.tick(4)?;
            let start = members.len();
            members.extend(list);
            members[start..].sort_unstable();
            list_ends.push(members.len() as u32);
        }
        let zero_carry = carries.iter().position(Element::is_zero).unwrap_or(0) as CarryId;
        Ok(Self {
            carries,
            digits,
            zero_digit: zero_digit as DigitId,
            zero_carry,
            list_ids,
            list_ends,
            lists: members,
        })
    }

    /// The table for some of the carries, given in rising order and including 0.
    pub fn restricted(&self, kept: &[CarryId], meter: &mut Meter) -> Result<Self, Stop> {
        meter.reserve(4 * (self.digits + 16) * kept.len() + 4 * self.list_count())?;
        let mut renumbered = vec![None; self.carry_count()];
        kept.iter()
            .zip(0..)
            .for_each(|(&carry, index)| renumbered[carry as usize] = Some(index));
        let mut new_ids = vec![u32::MAX; self.list_count()];
        let (mut list_ids, mut list_ends, mut lists) = (
            Vec::with_capacity(self.digits * kept.len()),
            vec![0],
            Vec::new(),
        );
        for digit in 0..self.digits as DigitId {
            meter.tick(2 * kept.len())?;
            for &carry in kept {
                let id = self.list_ids(digit)[carry as usize];
                if new_ids[id as usize] == u32::MAX {
                    new_ids[id as usize] = list_ends.len() as u32 - 1;
                    lists.extend(self.list(id).iter().filter_map(|&q| renumbered[q as usize]));
                    list_ends.push(lists.len() as u32);
                }
                list_ids.push(new_ids[id as usize]);
            }
        }
        let carries = kept
            .iter()
            .map(|&carry| self.carries[carry as usize].clone())
            .collect();
        let zero_carry = renumbered[self.zero_carry as usize].unwrap_or(0);
        Ok(Self {
            carries,
            digits: self.digits,
            zero_digit: self.zero_digit,
            zero_carry,
            list_ids,
            list_ends,
            lists,
        })
    }

    pub fn bytes(&self) -> usize {
        4 * (self.list_ids.len() + self.list_ends.len() + self.lists.len())
            + size_of_val(&self.carries[..])
    }

    pub fn carries(&self) -> &[Element] {
        &self.carries
    }

    pub fn carry_count(&self) -> usize {
        self.carries.len()
    }

    pub fn digit_count(&self) -> usize {
        self.digits
    }

    pub fn zero_digit(&self) -> DigitId {
        self.zero_digit
    }

    pub fn zero_carry(&self) -> CarryId {
        self.zero_carry
    }

    pub fn list_count(&self) -> usize {
        self.list_ends.len() - 1
    }

    #[inline]
    pub fn list(&self, id: u32) -> &[CarryId] {
        &self.lists[self.list_ends[id as usize] as usize..self.list_ends[id as usize + 1] as usize]
    }

    /// The list of each carry in, for this digit.
    #[inline]
    pub fn list_ids(&self, digit: DigitId) -> &[u32] {
        &self.list_ids[digit as usize * self.carries.len()..][..self.carries.len()]
    }

    /// The legal carries out, in rising order.
    #[inline]
    pub fn next(&self, digit: DigitId, carry: CarryId) -> &[CarryId] {
        self.list(self.list_ids[digit as usize * self.carries.len() + carry as usize])
    }
}
