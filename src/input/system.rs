//! From the keys of a description to a checked system.

use std::sync::Arc;

use super::notation::{parse_digits, parse_element, polynomial};
use super::{Description, InputError, Reading};
use crate::algebra::Ring;
use crate::system::{Base, System};

pub fn read(keys: &Description) -> Result<(System, Reading), InputError> {
    let near = keys.root.as_ref().and_then(|root| root.parse().ok());
    let ring = Arc::new(match &keys.ring {
        Some(text) => Ring::new(polynomial(text)?, near).map_err(|error| InputError::new(error).at("ring"))?,
        None => Ring::integers(),
    });
    let base = parse_element(keys.base.as_ref().ok_or(InputError::new("base: missing"))?, &ring)?;
    let alphabet = parse_digits(keys.alphabet.as_ref().ok_or(InputError::new("alphabet: missing"))?, &ring)?;
    let input = keys.input.as_ref().filter(|text| *text != "A+A").map(|text| parse_digits(text, &ring)).transpose()?;
    let base = Base::new(ring, base).map_err(InputError::new)?;
    let system = System::new(base, alphabet, input, keys.block.unwrap_or(1), keys.anticipation.unwrap_or(0));
    Ok((system.map_err(InputError::new)?, Reading::default()))
}
