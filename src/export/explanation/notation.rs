//! Numbers, sets and words as formulas of an explanation.

use crate::algebra::{Element, Ring};
use crate::system::{DigitId, Readable};

/// A longer set is given by its first members and its size.
const MAX_MEMBERS: usize = 24;

pub struct Notation<'a> {
    ring: &'a Ring,
    readable: Readable,
}

impl<'a> Notation<'a> {
    pub fn new(ring: &'a Ring) -> Self {
        let readable = Readable::new(ring);
        Self { ring, readable }
    }

    /// Without dollar signs.
    pub fn bare(&self, x: &Element) -> String {
        self.readable.element(x)
    }

    pub fn number(&self, x: &Element) -> String {
        format!("${}$", self.bare(x))
    }

    /// The members by rising modulus, without braces or dollar signs.
    pub fn members(&self, elements: &[Element]) -> String {
        if let [x, y] = elements {
            return format!("{}, {}", self.bare(x), self.bare(y));
        }
        let modulus = |x: &Element| self.ring.value(x).norm();
        let mut elements = elements.to_vec();
        elements.sort_by(|x, y| modulus(x).total_cmp(&modulus(y)));
        self.readable.digits(&elements)
    }

    pub fn set(&self, elements: &[Element]) -> String {
        let members = self.members(elements);
        if members.matches(',').count() < MAX_MEMBERS {
            return format!("${{{members}}}$");
        }
        let first = Vec::from_iter(members.split(", ").take(MAX_MEMBERS / 2)).join(", ");
        format!("${{{first}, …}}$ ({} in all)", elements.len())
    }

    /// Most significant digit first, without dollar signs.
    pub fn word(&self, word: &[DigitId], digits: &[Element]) -> String {
        let spelled = word.iter().rev().map(|&digit| self.bare(&digits[digit]));
        format!("({})", Vec::from_iter(spelled).join(", "))
    }
}

/// The index j + offset, in its brackets.
pub fn at(offset: i64) -> String {
    match offset {
        0 => "[j]".into(),
        _ => format!("[j{offset:+}]"),
    }
}
