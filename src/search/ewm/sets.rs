//! Sets of carries, and the step of Phase 2 that narrows one.
//!
//! `cover(w, P, C)` is a small subset of P that holds a legal carry out for the digit w and every
//! carry in from C. For each carry in, it lists the legal carries out within P. It takes every
//! *lone* candidate, the only member of its list, and then lets a `Choice` meet the other lists.
//!
//! It repeats this on its own result until that stops shrinking. So covering a cover changes
//! nothing, which the paper calls a stable method. The automaton rests on that.

use super::choice::Choice;
use crate::budget::{Meter, Stop};
use crate::id::define_id;
use crate::system::{CarryId, CarryTable, DigitId};

define_id! {
    /// A set of carries. The sets with one member come first, in the order of their carries.
    SetId
}

impl SetId {
    #[inline]
    pub fn single(carry: CarryId) -> Self {
        Self::new(carry.index())
    }

    /// The set's carry, if it has exactly one.
    #[inline]
    pub fn only_member(self, table: &CarryTable) -> Option<CarryId> {
        (self.index() < table.carry_count()).then(|| CarryId::new(self.index()))
    }
}

/// Numbers sets of one table's carries, and covers with them.
pub trait Sets {
    /// The set Q of all carries.
    fn all(&self) -> SetId;

    fn size(&self, set: SetId) -> usize;

    /// In rising order.
    fn members(&self, set: SetId) -> Vec<CarryId>;

    /// The set with these members, which are given in rising order.
    fn with_members(&mut self, members: &[CarryId], meter: &mut Meter) -> Result<SetId, Stop>;

    /// `within` must hold a legal carry out for every carry of `incoming`.
    fn cover(
        &mut self,
        digit: DigitId,
        within: SetId,
        incoming: SetId,
        choice: &mut impl Choice,
        meter: &mut Meter,
    ) -> Result<SetId, Stop>;
}
