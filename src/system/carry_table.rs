//! The legal steps within a fixed set Q of carries. From here on, a search needs no arithmetic.

use super::digits::DigitId;
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::id::define_id;

define_id! {
    /// A place in the carries of a table or of a machine. Those of a table are sorted, so there a
    /// smaller index is a carry with smaller coordinates.
    CarryId
}

define_id! {
    /// A list of legal carries out. Steps with equal sums w + c share one.
    ListId
}

#[derive(Clone)]
pub struct CarryTable {
    carries: Vec<Element>,
    digit_count: usize,
    zero_digit: DigitId,
    zero_carry: CarryId,
    /// Digit by digit, the list for each carry in.
    steps: Vec<ListId>,
    /// List l is `lists[list_bounds[l]..list_bounds[l + 1]]`.
    list_bounds: Vec<u32>,
    lists: Vec<CarryId>,
}

impl CarryTable {
    /// A table to be filled by `push_steps` and `push_list`. The carries are sorted, and hold 0.
    pub(super) fn without_steps(
        carries: Vec<Element>,
        digit_count: usize,
        zero_digit: DigitId,
    ) -> Self {
        let zero_carry = carries.iter().position(Element::is_zero);
        let zero_carry = zero_carry.expect("every set of carries holds 0");
        Self {
            digit_count,
            zero_digit,
            zero_carry: CarryId::new(zero_carry),
            steps: Vec::with_capacity(digit_count * carries.len()),
            list_bounds: vec![0],
            lists: Vec::new(),
            carries,
        }
    }

    /// Gives the next digit its list for each carry in.
    pub(super) fn push_steps(&mut self, lists: impl Iterator<Item = ListId>) {
        self.steps.extend(lists);
    }

    pub(super) fn push_list(&mut self, carries_out: impl Iterator<Item = CarryId>) -> ListId {
        let start = self.lists.len();
        self.lists.extend(carries_out);
        self.lists[start..].sort_unstable();
        self.list_bounds.push(self.lists.len() as u32);
        ListId::new(self.list_count() - 1)
    }

    /// The table for some of the carries, which are given in rising order and include 0.
    pub fn restricted(&self, kept: &[CarryId], meter: &mut Meter) -> Result<Self, Stop> {
        meter.reserve(4 * (self.digit_count + 16) * kept.len() + 4 * self.list_count())?;
        let mut new_carry_ids = vec![None; self.carry_count()];
        for (&carry, id) in kept.iter().zip(CarryId::all(kept.len())) {
            new_carry_ids[carry] = Some(id);
        }
        let carries = kept.iter().map(|&c| self.carries[c].clone()).collect();
        let mut table = Self::without_steps(carries, self.digit_count, self.zero_digit);
        let mut new_list_ids = vec![None; self.list_count()];
        for digit in self.digit_ids() {
            meter.tick(2 * kept.len())?;
            let lists = self.lists_of(digit);
            for &carry in kept {
                let list = lists[carry];
                let new_list = *new_list_ids[list].get_or_insert_with(|| {
                    table.push_list(self.list(list).iter().filter_map(|&q| new_carry_ids[q]))
                });
                table.steps.push(new_list);
            }
        }
        Ok(table)
    }

    /// The memory that the table holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.steps[..])
            + size_of_val(&self.list_bounds[..])
            + size_of_val(&self.lists[..])
            + size_of_val(&self.carries[..])
    }

    pub fn carries(&self) -> &[Element] {
        &self.carries
    }

    pub fn carry_count(&self) -> usize {
        self.carries.len()
    }

    pub fn digit_count(&self) -> usize {
        self.digit_count
    }

    pub fn list_count(&self) -> usize {
        self.list_bounds.len() - 1
    }

    #[inline]
    pub fn carry_ids(&self) -> impl Iterator<Item = CarryId> + Clone + use<> {
        CarryId::all(self.carry_count())
    }

    #[inline]
    pub fn digit_ids(&self) -> impl Iterator<Item = DigitId> + Clone + use<> {
        DigitId::all(self.digit_count)
    }

    pub fn zero_digit(&self) -> DigitId {
        self.zero_digit
    }

    pub fn zero_carry(&self) -> CarryId {
        self.zero_carry
    }

    #[inline]
    pub fn list(&self, list: ListId) -> &[CarryId] {
        let start = self.list_bounds[list] as usize;
        let end = self.list_bounds[list.index() + 1] as usize;
        &self.lists[start..end]
    }

    /// For this digit, the list of each carry in.
    #[inline]
    pub fn lists_of(&self, digit: DigitId) -> &[ListId] {
        &self.steps[digit.index() * self.carry_count()..][..self.carry_count()]
    }

    /// The legal carries out, in rising order.
    #[inline]
    pub fn carries_out(&self, digit: DigitId, carry_in: CarryId) -> &[CarryId] {
        self.list(self.steps[digit.index() * self.carry_count() + carry_in.index()])
    }
}
