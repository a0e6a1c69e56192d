//! Checks of the keys that all formats share. The other verifiers rely on them.

use std::slice;

use crate::algebra::Element;
use crate::budget::Meter;
use crate::certificate::claim::are_same_set;
use crate::certificate::content::{Blocking, Certificate};
use crate::certificate::error::{VerifyError, require};
use crate::certificate::formats::Proof;
use crate::system::{Conversion, MAX_SHIFT, blocks};

/// Every element must have as many coordinates as the ring's degree.
pub fn check_lengths(
    conversion: &Conversion,
    key: &str,
    elements: &[Element],
) -> Result<(), VerifyError> {
    let degree = conversion.ring.degree();
    require(
        elements.iter().all(|element| element.degree() == degree),
        format_args!("an element of `{key}` needs {degree} coordinates"),
    )?;
    Ok(())
}

/// The base and the digits must lie in the ring, and both sets of digits must hold 0.
pub fn check_digits(conversion: &Conversion) -> Result<(), VerifyError> {
    check_lengths(conversion, "base", slice::from_ref(&conversion.base))?;
    for (key, digits) in [
        ("alphabet", &conversion.alphabet),
        ("input", &conversion.input),
    ] {
        check_lengths(conversion, key, digits)?;
        require(
            digits.iter().any(Element::is_zero),
            format_args!("0 is not a digit of `{key}`"),
        )?;
    }
    Ok(())
}

/// The arguments for the one-sided formats take every element to lie in Z[ω].
pub fn check_no_fractions(certificate: &Certificate) -> Result<(), VerifyError> {
    let (base, digits, _) = certificate.unblocked();
    let carries = match &certificate.proof {
        Proof::Machine(machine) => &machine.carries[..],
        _ => &[],
    };
    let mut others = digits.iter().chain(carries).chain([base]);
    require(
        certificate.conversion.is_whole() && others.all(Element::is_whole),
        format_args!(
            "a coordinate in {} must be an integer",
            certificate.format()
        ),
    )
}

/// Grouping the unblocked system's digits must give the conversion's base and alphabet.
pub fn check_blocking(
    conversion: &Conversion,
    blocking: &Blocking,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let Blocking {
        length,
        base,
        alphabet,
    } = blocking;
    check_lengths(conversion, "unblocked", slice::from_ref(base))?;
    check_lengths(conversion, "unblocked", alphabet)?;
    require(
        (1..=MAX_SHIFT).contains(length),
        format_args!("the block length must be from 1 to {MAX_SHIFT}"),
    )?;
    let block_digits = blocks(&conversion.ring, base, alphabet, *length, meter)?;
    let block_base = conversion.ring.power(base, *length);
    require(
        block_base == conversion.base && are_same_set(&block_digits, &conversion.alphabet),
        "the blocks of `unblocked` do not give `base` and `alphabet`",
    )?;
    Ok(())
}
