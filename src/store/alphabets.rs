//! Whether a record has the alphabet that a query asks for, in whatever ring it lies.

use rustc_hash::FxHashMap;

use super::tags::{Tag, alphabet_tag, is_rational, sorted_digits};
use crate::input::{Description, DigitSet, read_base};
use crate::sweep::Record;

/// What every result with these digits has as its tag, if that can be said.
pub fn tag_of(digits: &DigitSet) -> Option<Tag> {
    digits.in_some_ring.as_deref().map(alphabet_tag)
}

/// Whether all results with that tag have these digits.
pub fn is_told_by_tag(digits: &DigitSet) -> bool {
    digits.in_some_ring.as_deref().is_some_and(is_rational)
}

pub struct AlphabetMatcher<'a> {
    digits: &'a DigitSet,
    tag: Option<Tag>,
    /// By ring, root and base. `None` if the digits do not lie in that ring.
    spellings: FxHashMap<[Option<String>; 3], Option<String>>,
}

impl<'a> AlphabetMatcher<'a> {
    pub fn new(digits: &'a DigitSet) -> Self {
        Self {
            digits,
            tag: tag_of(digits),
            spellings: FxHashMap::default(),
        }
    }

    pub fn matches(&mut self, record: &Record) -> bool {
        let Some(alphabet) = record.alphabet.as_deref().filter(|_| record.has_system()) else {
            return false;
        };
        if self.tag.is_some_and(|tag| tag != alphabet_tag(alphabet)) {
            return false;
        }
        if is_told_by_tag(self.digits) {
            return true;
        }
        let spelling = self.spelling_in_ring_of(record);
        spelling.is_some_and(|wanted| sorted_digits(wanted) == sorted_digits(alphabet))
    }

    fn spelling_in_ring_of(&mut self, record: &Record) -> Option<&str> {
        let spell = |[ring, root, base]: &[Option<String>; 3]| {
            let keys = Description {
                ring: ring.clone(),
                root: root.clone(),
                base: base.clone(),
                ..Description::default()
            };
            self.digits.spelling_for(&read_base(&keys).ok()?)
        };
        let keys = [&record.ring, &record.root, &record.base].map(Clone::clone);
        self.spellings
            .entry(keys)
            .or_insert_with_key(spell)
            .as_deref()
    }
}
