//! Bit sets whose width is fixed at compile time, so that they live in registers.

use std::ops::{BitAnd, BitOr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bits<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline(always)]
    pub fn contains(self, member: u32) -> bool {
        self.0[member as usize / 64] >> (member % 64) & 1 == 1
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
    pub fn lone(self) -> Option<u32> {
        let mut members = self.iter();
        members.next().filter(|_| members.next().is_none())
    }

    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = u32> {
        let (mut index, mut word) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while word == 0 {
                index += 1;
                word = *self.0.get(index)?;
            }
            let member = 64 * index as u32 + word.trailing_zeros();
            word &= word - 1;
            Some(member)
        })
    }
}

impl<const WORDS: usize> FromIterator<u32> for Bits<WORDS> {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = u32>>(members: I) -> Self {
        let mut words = [0; WORDS];
        members
            .into_iter()
            .for_each(|member| words[member as usize / 64] |= 1 << (member % 64));
        Self(words)
    }
}

impl<const WORDS: usize> BitAnd for Bits<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const WORDS: usize> BitOr for Bits<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}
