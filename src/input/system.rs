//! From the keys of a description to a checked system: straight for the plain spelling, and
//! otherwise by the grammar.

use super::base::{base_text, guesses_about_ring, read_base_with_digits, read_plain_base};
use super::description::Description;
use super::digits::{input_digits, is_default_input, plain_digits};
use super::error::{InputError, required};
use super::generated::AlphabetRequest;
use super::reading::Reading;
use crate::algebra::Element;
use crate::budget::Budget;
use crate::system::{Anticipation, Base, System};

/// The keys that are mathematics, read.
struct Parts {
    base: Base,
    alphabet: Vec<Element>,
    /// `None` for A+A.
    input: Option<Vec<Element>>,
    reading: Reading,
}

impl Parts {
    fn with_guesses(mut self, guesses: Vec<String>) -> Self {
        self.reading.guesses = guesses;
        self
    }
}

/// `budget` is for generating the alphabet, if the keys ask for that.
pub fn read(keys: &Description, budget: &Budget) -> Result<(System, Reading), InputError> {
    let alphabet = required("alphabet", keys.alphabet.as_deref(), "--alphabet -2..2");
    if alphabet.is_err() {
        // Of two missing keys, the base is named.
        base_text(keys)?;
    }
    let alphabet = alphabet?;
    let input = keys.input.as_deref().filter(|text| !is_default_input(text));
    let block = keys.block.unwrap_or(1);

    let parts = if let Some(request) = AlphabetRequest::named(alphabet) {
        let (base, typed) = read_base_with_digits(keys, &[])?;
        with_generated_alphabet(base, request, input, block, budget)?.with_guesses(typed.guesses)
    } else if let Some(base) = read_plain_base(keys)?
        && let Some(parts) = with_plain_digits(base, alphabet, input)
    {
        parts.with_guesses(guesses_about_ring(keys)?)
    } else {
        by_grammar(keys, alphabet, input)?
    };
    let anticipation = match keys.anticipation {
        Some(number) => Anticipation::from_number(number),
        None => parts.base.default_anticipation(),
    };
    let system = System::new(parts.base, parts.alphabet, parts.input, block, anticipation)?;
    Ok((system, parts.reading))
}

fn with_generated_alphabet(
    base: Base,
    request: AlphabetRequest,
    input: Option<&str>,
    block: usize,
    budget: &Budget,
) -> Result<Parts, InputError> {
    let alphabet = request.alphabet(&base, budget)?;
    let input = match input {
        Some(text) => input_digits(text, &base, &alphabet, block)?,
        None => None,
    };
    let reading = Reading {
        generated: Some(request.explanation(&base, alphabet.len())),
        ..Reading::default()
    };
    Ok(Parts {
        base,
        alphabet,
        input,
        reading,
    })
}

/// `None` unless all the digits are in the plain spelling.
fn with_plain_digits(base: Base, alphabet: &str, input: Option<&str>) -> Option<Parts> {
    let input = match input {
        Some(text) => Some(plain_digits(text, &base)?),
        None => None,
    };
    Some(Parts {
        alphabet: plain_digits(alphabet, &base)?,
        base,
        input,
        reading: Reading::default(),
    })
}

fn by_grammar(
    keys: &Description,
    alphabet: &str,
    input: Option<&str>,
) -> Result<Parts, InputError> {
    let mut texts = vec![("alphabet", alphabet)];
    if let Some(input) = input {
        texts.push(("input", input));
    }
    let (base, typed) = read_base_with_digits(keys, &texts)?;
    let mut digits = typed.digits.into_iter();
    Ok(Parts {
        base,
        alphabet: digits.next().expect("each text gives a list"),
        input: digits.next(),
        reading: Reading {
            remarks: typed.remarks,
            guesses: typed.guesses,
            typed_base: keys.base.clone(),
            typed_alphabet: Some(alphabet.into()),
            ..Reading::default()
        },
    })
}
