//! Sets of carries as bits. Their width is fixed at compile time, so that they live in registers.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign};

use crate::system::CarryId;

pub const BITS_PER_WORD: usize = u64::BITS as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CarryBits<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> CarryBits<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);

    #[inline(always)]
    pub fn single(carry: CarryId) -> Self {
        Self::from_iter([carry])
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline(always)]
    pub fn contains(self, carry: CarryId) -> bool {
        let word = self.0[carry.index() / BITS_PER_WORD];
        (word >> (carry.index() % BITS_PER_WORD)) & 1 == 1
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & !other.0[i]))
    }

    #[inline(always)]
    pub fn is_within(self, other: Self) -> bool {
        self.without(other).is_empty()
    }

    /// The only member, if there is exactly one.
    #[inline(always)]
    pub fn only_member(self) -> Option<CarryId> {
        let mut members = self.iter();
        let first = members.next()?;
        members.next().is_none().then_some(first)
    }

    /// The members in rising order.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = CarryId> {
        let mut place = 0;
        let mut word = self.0[0];
        std::iter::from_fn(move || {
            while word == 0 {
                place += 1;
                word = *self.0.get(place)?;
            }
            let lowest_bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(CarryId::new(BITS_PER_WORD * place + lowest_bit))
        })
    }
}

impl<const WORDS: usize> FromIterator<CarryId> for CarryBits<WORDS> {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = CarryId>>(carries: I) -> Self {
        let mut words = [0; WORDS];
        for carry in carries {
            words[carry.index() / BITS_PER_WORD] |= 1 << (carry.index() % BITS_PER_WORD);
        }
        Self(words)
    }
}

impl<const WORDS: usize> BitAnd for CarryBits<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const WORDS: usize> BitOr for CarryBits<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl<const WORDS: usize> BitAndAssign for CarryBits<WORDS> {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl<const WORDS: usize> BitOrAssign for CarryBits<WORDS> {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
