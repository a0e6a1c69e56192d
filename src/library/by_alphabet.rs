//! The view by alphabet: for each set of digits, the bases on which it succeeded.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use crate::export::system_of;
use crate::input::spell_complex;
use crate::sweep::Record;
use crate::system::{Readable, readable_polynomial};

/// An alphabet is spelled as in its first result.
#[derive(Serialize)]
pub struct AlphabetRow {
    pub alphabet: String,
    /// These two say what `omega` is in the alphabet. They are null if it has no `omega`.
    pub ring: Option<String>,
    pub root: Option<String>,
    pub alphabet_size: usize,
    pub bases: Vec<BaseOfAlphabet>,
    pub readable_alphabet: String,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct BaseOfAlphabet {
    /// Exact for a rational base, and otherwise to six places.
    pub base: String,
    pub base_polynomial: String,
    pub block: usize,
    /// By radicals, or else its minimal polynomial.
    pub readable_base: String,
}

#[derive(Default)]
pub struct ByAlphabet {
    /// By the digits, spelled so that the ring does not matter.
    rows: IndexMap<Vec<String>, (AlphabetRow, IndexSet<BaseOfAlphabet>)>,
}

impl ByAlphabet {
    /// Passes over a result that does not add.
    pub fn push(&mut self, record: &Record) {
        let Some(system) = record.adds().then(|| system_of(record)).flatten() else {
            return;
        };
        let ring = system.ring();
        let readable = Readable::new(ring);
        let is_rational = |spelling: &str| !spelling.contains("omega");
        // An algebraic number is known by its minimal polynomial and its approximate value.
        let identify = |digit| match ToString::to_string(digit) {
            spelling if is_rational(&spelling) => spelling,
            _ => format!(
                "{} {}",
                ring.minimal_polynomial(digit),
                spell_complex(ring.value(digit))
            ),
        };
        let mut digits: Vec<String> = system.alphabet().iter().map(identify).collect();
        digits.sort_unstable();

        let (_, bases) = self.rows.entry(digits).or_insert_with(|| {
            let alphabet = record.alphabet.clone().unwrap_or_default();
            let has_omega = !is_rational(&alphabet);
            let row = AlphabetRow {
                alphabet,
                ring: record.ring.clone().filter(|_| has_omega),
                root: record.root.clone().filter(|_| has_omega),
                alphabet_size: system.alphabet().len(),
                bases: Vec::new(),
                readable_alphabet: readable.digits(system.alphabet()),
            };
            (row, IndexSet::new())
        });
        let base = system.base();
        bases.insert(BaseOfAlphabet {
            base: match base.element().to_string() {
                spelling if is_rational(&spelling) => spelling,
                _ => spell_complex(ring.value(base.element())),
            },
            base_polynomial: base.minimal_polynomial().to_string(),
            block: record.block,
            readable_base: match readable.element(base.element()) {
                in_omega if in_omega.contains('ω') => {
                    readable_polynomial(base.minimal_polynomial())
                }
                by_radicals => by_radicals,
            },
        });
    }

    /// The smallest alphabets first, and among those the ones with the most bases.
    pub fn into_rows(self) -> Vec<AlphabetRow> {
        let with_bases = |(row, bases): (AlphabetRow, IndexSet<_>)| AlphabetRow {
            bases: Vec::from_iter(bases),
            ..row
        };
        let mut rows = Vec::from_iter(self.rows.into_values().map(with_bases));
        rows.sort_by_key(|row| (row.alphabet_size, std::cmp::Reverse(row.bases.len())));
        rows
    }
}
