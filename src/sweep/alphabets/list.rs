//! Alphabets as people type them. One that does not lie in a base's ring is left out for that base.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Generator, Ground};
use crate::algebra::Element;
use crate::input::{InputError, digits_for};
use crate::sweep::keys::{Keys, Lazy};

struct List(Vec<String>);

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    let values = keys.digit_sets("values", "alphabet")?;
    Ok(Box::new(List(values.ok_or_else(|| {
        keys.missing("values", "values = [\"-2..2\", \"0, ±1, ±i\"]")
    })?)))
}

pub fn distinct_digits(text: &str, ground: &Ground) -> Option<Vec<Element>> {
    let (mut digits, mut seen) = (
        digits_for("alphabet", text, &ground.base).ok()?,
        FxHashSet::default(),
    );
    digits.retain(|digit| seen.insert(digit.clone()));
    Some(digits)
}

impl List {
    fn in_ring(&self, ground: &Ground) -> impl Iterator<Item = Vec<Element>> {
        self.0
            .iter()
            .filter_map(|text| distinct_digits(text, ground))
    }
}

impl Generator for List {
    fn alphabets(&self, ground: &Arc<Ground>, size: usize) -> Lazy<Vec<Element>> {
        Box::new(
            self.in_ring(ground)
                .filter(|digits| digits.len() == size)
                .collect::<Vec<_>>()
                .into_iter(),
        )
    }

    fn own_sizes(&self, ground: &Ground) -> Option<Vec<usize>> {
        Some(self.in_ring(ground).map(|digits| digits.len()).collect())
    }
}
