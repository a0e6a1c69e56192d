//! The keys `alphabet` and `input` apart from the rest of a system: read for a base that is known,
//! or checked before any is.

use super::embedded::Domain;
use super::error::InputError;
use super::field::{Field, repeat_while_field_grows};
use super::generated::AlphabetRequest;
use super::notation::{Evaluator, Formula, Names, OMEGA_NAMES, plain};
use super::ring::elements_in;
use crate::algebra::{Element, MAX_DEGREE, Ring, sums};
use crate::budget::Budget;
use crate::system::{Base, MAX_INPUT_DIGITS, MAX_SHIFT, blocks};

/// Whether the text says A+A, or nothing.
pub fn is_default_input(text: &str) -> bool {
    let visible = text.chars().filter(|c| !c.is_whitespace());
    let letters = visible.map(|c| c.to_ascii_uppercase());
    let is_spelling = |spelling: &&str| letters.clone().eq(spelling.chars());
    ["A+A", "", "[]"].iter().any(is_spelling)
}

/// Digits in the ring of a base, for which `beta` stands.
pub fn digits_for(key: &str, text: &str, base: &Base) -> Result<Vec<Element>, InputError> {
    if let Some(digits) = plain_digits(text, base) {
        return Ok(digits);
    }
    let formula = Formula::parse(key, text)?;
    let domain = Domain::of_digits(base);
    elements_in(base.ring(), &formula, Some(base.element()), None, domain)
}

/// `None` unless the text is in the plain spelling, and its digits suit the base.
pub fn plain_digits(text: &str, base: &Base) -> Option<Vec<Element>> {
    let digits = plain::digits(text, base.ring().degree())?;
    let domain = Domain::of_digits(base);
    digits.iter().all(|x| domain.holds(x)).then_some(digits)
}

/// The input digits for an alphabet, for whose blocks `A` stands. `None` is A+A.
pub fn input_digits(
    text: &str,
    base: &Base,
    alphabet: &[Element],
    block: usize,
) -> Result<Option<Vec<Element>>, InputError> {
    if is_default_input(text) {
        return Ok(None);
    }
    let ring = base.ring();
    let meter = &mut Budget::default().start();
    let past_limit = |stop| InputError::past_limit(stop).at("input");
    // A longer block is refused when the system is made.
    let block = block.min(MAX_SHIFT);
    let blocks = blocks(ring, base.element(), alphabet, block, meter).map_err(past_limit)?;

    // A sweep asks for A + {…} with every alphabet, so this form skips the field where it can. If
    // the addends are at fault, reading the whole text below says where.
    if let Some(addends) = addends_to_alphabet(text)
        && let Ok(addends) = digits_for("input", addends, base)
    {
        let limit = ("input digits", MAX_INPUT_DIGITS);
        let digits = sums(&blocks, &addends, limit, meter).map_err(past_limit)?;
        return Ok(Some(digits));
    }
    let formula = Formula::parse("input", text)?;
    let domain = Domain::of_digits(base);
    elements_in(ring, &formula, Some(base.element()), Some(&blocks), domain).map(Some)
}

/// The inside of the braces, if the text is `A + {…}`.
fn addends_to_alphabet(text: &str) -> Option<&str> {
    let braced = text.strip_prefix('A')?.trim().strip_prefix('+')?.trim();
    let inside = braced.strip_prefix('{')?.strip_suffix('}')?;
    (!inside.contains(['{', '}', 'A'])).then_some(inside)
}

/// Checks the grammar of a key's value, without a ring to read it in, and gives the names in it.
pub fn check_syntax(key: &str, text: &str) -> Result<Vec<String>, InputError> {
    let is_plain = plain::digits(text, MAX_DEGREE).is_some();
    if is_plain || (key == "input" && is_default_input(text)) {
        return Ok(Vec::new());
    }
    Ok(Formula::parse(key, text)?.names)
}

/// Checks digits that are meant for many rings, as far as that goes without one.
pub fn check_digits(key: &str, text: &str) -> Result<(), InputError> {
    if key == "alphabet" && AlphabetRequest::named(text).is_some() {
        return Ok(());
    }
    let is_input = key == "input";
    let is_known = |name: &String| {
        OMEGA_NAMES.contains(&name.as_str()) || name == "beta" || (name == "a" && is_input)
    };
    let names = check_syntax(key, text)?;
    // The plain spelling and A+A come with no names.
    let is_constant = names.is_empty() && !text.contains("omega") && !is_default_input(text);
    if !is_constant && names.iter().all(is_known) {
        return Ok(());
    }
    // Working them out finds what is wrong in every ring: unknown names, empty ranges, limits.
    let formula = Formula::parse(key, text)?;
    let mut field = Field::of(&Ring::integers());
    repeat_while_field_grows(|| {
        let names = Names {
            alphabet: is_input.then(Vec::new),
            ..Names::default()
        };
        formula.values(&mut Evaluator::new(&mut field, names))
    })?;
    Ok(())
}

/// Warnings about digits that are meant for many rings.
pub fn guesses_about_digits(key: &str, text: &str) -> Vec<String> {
    let Ok(formula) = Formula::parse(key, text) else {
        return Vec::new();
    };
    let mut field = Field::rationals();
    let in_any_ring = repeat_while_field_grows(|| {
        let mut evaluator = Evaluator::new(&mut field, Names::default());
        formula.values(&mut evaluator)?;
        Ok(evaluator.guesses)
    });
    in_any_ring.unwrap_or_else(|_| formula.guesses_in_spelling())
}
