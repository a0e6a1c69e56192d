//! A set of digits that is typed once, and compared with alphabets in many rings.

use super::base::read_base_with_digits;
use super::description::Description;
use super::digits::{check_digits, check_syntax, digits_for};
use super::error::InputError;
use super::generated::AlphabetRequest;
use super::notation::{OMEGA_NAMES, plain};
use crate::algebra::Element;
use crate::system::{Base, spell_digits};

/// It asks nothing of the ring, and allows fractions as digits.
const NEUTRAL_BASE: &str = "3/2";

#[derive(Clone, Debug)]
pub struct DigitSet {
    pub text: String,
    /// The digits in the plain spelling of some ring. `None` unless their number, and which of them
    /// are rational, is the same in every ring that holds them.
    pub in_some_ring: Option<String>,
}

impl DigitSet {
    pub fn read(text: &str) -> Result<Self, InputError> {
        if AlphabetRequest::named(text).is_some() {
            let cause = "give the digits; a result does not say how they were generated";
            return Err(InputError::new(cause).at("alphabet"));
        }
        check_digits("alphabet", text)?;
        let is_variable = |name: &String| OMEGA_NAMES.contains(&name.as_str()) || name == "beta";
        let has_variable =
            text.contains("omega") || check_syntax("alphabet", text)?.iter().any(is_variable);
        let digits = match plain::digits(text, 2) {
            Some(linear_in_omega) => Some(linear_in_omega),
            None if has_variable => None,
            None => Some(constant_digits(text)?),
        };
        Ok(Self {
            text: text.into(),
            in_some_ring: digits.map(spell_set),
        })
    }

    /// The plain spelling in the ring of this base. `None` if the digits do not lie there.
    pub fn spelling_for(&self, base: &Base) -> Option<String> {
        digits_for("alphabet", &self.text, base).ok().map(spell_set)
    }
}

fn constant_digits(text: &str) -> Result<Vec<Element>, InputError> {
    let keys = Description::new(NEUTRAL_BASE, text);
    let (_, mut typed) = read_base_with_digits(&keys, &[("alphabet", text)])?;
    Ok(typed.digits.swap_remove(0))
}

fn spell_set(mut digits: Vec<Element>) -> String {
    digits.sort_unstable();
    digits.dedup();
    spell_digits(&digits)
}
