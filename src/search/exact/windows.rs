//! The numbering of the windows of one length.
//!
//! A window is a word of r hard digits, the current position's first. It is numbered as a numeral
//! with those digits. A *stem* is a word of r − 1 digits. A window has two: its prefix, without the
//! last digit, and its suffix, without the first.
//!
//! Two neighbouring positions have the windows w·u and u·x for some stem u. So at the stem u, the
//! windows with the prefix u give the carries in, and those with the suffix u give the carries out.

use super::hard_digits::HardDigitId;
use crate::budget::Stop;
use crate::id::define_id;

define_id! {
    /// A window, as a numeral.
    WindowId
}

define_id! {
    /// A stem, as a numeral.
    StemId
}

impl WindowId {
    pub const ALL_ZEROS: Self = Self::new(0);
}

/// So many windows would not fit in memory, and their numbers would come near 32 bits.
const MAX_WINDOWS: usize = 1 << 31;

/// How windows follow each other. A window is a first digit and a suffix, and is numbered by them.
/// The first stem is that of zeros.
pub trait WindowGraph {
    fn numbering(&self) -> Windows;

    fn prefix(&self, window: WindowId) -> StemId;

    /// In rising order.
    fn with_prefix(&self, prefix: StemId) -> impl Iterator<Item = WindowId>;
}

#[derive(Clone, Copy)]
pub struct Windows {
    length: usize,
    digit_count: usize,
    stem_count: usize,
}

impl Windows {
    /// The length is 1 or more.
    pub fn new(digit_count: usize, length: usize) -> Result<Self, Stop> {
        let count = digit_count.checked_pow(length as u32);
        let count = count.filter(|&n| n < MAX_WINDOWS).ok_or(Stop::Memory)?;
        Ok(Self {
            length,
            digit_count,
            stem_count: count / digit_count,
        })
    }

    /// The numbering for windows whose stems stand for whole classes of words. Prefixes are then no
    /// longer given by it.
    pub fn with_stems(digit_count: usize, length: usize, stem_count: usize) -> Result<Self, Stop> {
        let count = digit_count.checked_mul(stem_count);
        count.filter(|&n| n < MAX_WINDOWS).ok_or(Stop::Memory)?;
        Ok(Self {
            length,
            digit_count,
            stem_count,
        })
    }

    pub fn length(self) -> usize {
        self.length
    }

    pub fn count(self) -> usize {
        self.digit_count * self.stem_count
    }

    pub fn digit_count(self) -> usize {
        self.digit_count
    }

    pub fn stem_count(self) -> usize {
        self.stem_count
    }

    #[inline(always)]
    pub fn all(self) -> impl Iterator<Item = WindowId> {
        WindowId::all(self.count())
    }

    #[inline(always)]
    pub fn digits(self) -> impl Iterator<Item = HardDigitId> {
        HardDigitId::all(self.digit_count)
    }

    #[inline(always)]
    pub fn stems(self) -> impl Iterator<Item = StemId> {
        StemId::all(self.stem_count)
    }

    /// The window with this first digit and this suffix.
    #[inline(always)]
    pub fn window(self, digit: HardDigitId, suffix: StemId) -> WindowId {
        WindowId::new(digit.index() * self.stem_count + suffix.index())
    }

    /// The numbers of the windows with this prefix, which are consecutive.
    #[inline(always)]
    pub fn range_with_prefix(self, prefix: StemId) -> std::ops::Range<usize> {
        let first = prefix.index() * self.digit_count;
        first..first + self.digit_count
    }

    #[inline(always)]
    pub fn with_prefix(self, prefix: StemId) -> impl Iterator<Item = WindowId> {
        self.range_with_prefix(prefix).map(WindowId::new)
    }

    #[inline(always)]
    pub fn first_digit(self, window: WindowId) -> HardDigitId {
        HardDigitId::new(window.index() / self.stem_count)
    }

    #[inline(always)]
    pub fn prefix(self, window: WindowId) -> StemId {
        StemId::new(window.index() / self.digit_count)
    }

    #[inline(always)]
    pub fn suffix(self, window: WindowId) -> StemId {
        StemId::new(window.index() % self.stem_count)
    }
}

impl WindowGraph for Windows {
    #[inline(always)]
    fn numbering(&self) -> Windows {
        *self
    }

    #[inline(always)]
    fn prefix(&self, window: WindowId) -> StemId {
        Windows::prefix(*self, window)
    }

    #[inline(always)]
    fn with_prefix(&self, prefix: StemId) -> impl Iterator<Item = WindowId> {
        Windows::with_prefix(*self, prefix)
    }
}
