//! Alphabets as people type them. One that does not lie in a base's ring is left out for that base.

use std::sync::Arc;

use super::generator::{Alphabets, BaseInRing, FamilySurvey, Generator};
use crate::input::InputError;
use crate::sweep::keys::Keys;

struct TypedAlphabets(Vec<String>);

pub fn read(keys: &mut Keys) -> Result<Box<dyn Generator>, InputError> {
    match keys.digit_sets("values", "alphabet")? {
        Some(texts) => Ok(Box::new(TypedAlphabets(texts))),
        None => Err(keys.missing("values", "values = [\"-2..2\", \"0, ±1, ±i\"]")),
    }
}

impl Generator for TypedAlphabets {
    fn alphabets(&self, base: &Arc<BaseInRing>, size: usize) -> Alphabets {
        let mut alphabets = Vec::new();
        for text in &self.0 {
            // The survey has reported any failure.
            if let Ok(Some(digits)) = base.typed_digits(text)
                && digits.len() == size
            {
                alphabets.push(Ok(digits));
            }
        }
        Box::new(alphabets.into_iter())
    }

    fn survey(&self, base: &BaseInRing) -> FamilySurvey {
        let mut sizes = Vec::new();
        let mut failures = Vec::new();
        for text in &self.0 {
            match base.typed_digits(text) {
                Ok(Some(digits)) => sizes.push(digits.len()),
                Ok(None) => {}
                Err(failure) => failures.push(failure),
            }
        }
        FamilySurvey {
            own_sizes: Some(sizes),
            failures,
        }
    }
}
