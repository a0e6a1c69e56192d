//! Plain spellings: integers, polynomials in one variable, and `a..b`.

use num_bigint::BigInt;

use super::InputError;
use crate::algebra::{Element, Polynomial, Ring};

fn terms(text: &str, variable: &str) -> Result<Polynomial, String> {
    let bad = || format!("cannot read `{text}`");
    let mut coefficients = Vec::<BigInt>::new();
    for term in text.replace([' ', '*'], "").replace('-', "+-").split('+').filter(|term| !term.is_empty()) {
        let (factor, power) = match term.split_once(variable) {
            None => (term, 0),
            Some((factor, "")) => (factor, 1),
            Some((factor, power)) => (factor, power.trim_start_matches('^').parse::<u8>().map_err(|_| bad())? as usize),
        };
        let factor: BigInt = match factor {
            "" => 1.into(),
            "-" if power > 0 => (-1).into(),
            _ => factor.parse().map_err(|_| bad())?,
        };
        coefficients.resize(coefficients.len().max(power + 1), 0.into());
        coefficients[power] += factor;
    }
    Ok(Polynomial::new(coefficients))
}

fn digits(text: &str, ring: &Ring) -> Result<Vec<Element>, String> {
    if let Some((low, high)) = text.split_once("..") {
        let end = |text: &str| text.trim().parse::<i16>().map_err(|_| format!("cannot read `{text}`"));
        return Ok((end(low)?..=end(high)?).map(|n| ring.integer(n.into())).collect());
    }
    text.split(',').map(|digit| Ok(ring.reduce(&terms(digit, "omega")?))).collect()
}

pub fn polynomial(text: &str) -> Result<Polynomial, InputError> {
    terms(text, "x").map_err(InputError)
}

/// One element of `ring`.
pub fn parse_element(text: &str, ring: &Ring) -> Result<Element, InputError> {
    Ok(ring.reduce(&terms(text, "omega").map_err(InputError)?))
}

/// A list of elements of `ring`, in the order written and with repeats kept.
pub fn parse_digits(text: &str, ring: &Ring) -> Result<Vec<Element>, InputError> {
    digits(text, ring).map_err(InputError)
}
