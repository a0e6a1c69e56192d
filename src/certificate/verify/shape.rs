//! Checks of the keys that all formats share. The other verifiers rely on them.

use std::slice;

use super::limits::{MAX_STEPS, bounded_power, check_bits, within_steps};
use crate::algebra::Element;
use crate::budget::Meter;
use crate::certificate::claim::are_same_set;
use crate::certificate::content::{Blocking, Certificate};
use crate::certificate::cost::{product_steps, slowness};
use crate::certificate::error::{VerifyError, require};
use crate::system::{Conversion, MAX_SHIFT, blocks};

const OTHER_BLOCKS: &str = "the blocks of `unblocked` do not give `base` and `alphabet`";

pub fn check_shared_keys(certificate: &Certificate, meter: &mut Meter) -> Result<(), VerifyError> {
    let conversion = &certificate.conversion;
    check_digits(conversion)?;
    let is_one_sided = certificate.is_one_sided();
    if is_one_sided {
        check_no_fractions(certificate)?;
    } else {
        check_bits(all_elements(certificate))?;
    }
    let Some(blocking) = &certificate.blocking else {
        return Ok(());
    };
    check_unblocked(conversion, blocking)?;
    if is_one_sided {
        check_blocks(conversion, blocking, meter)
    } else {
        check_blocks_within_limits(conversion, blocking, meter)
    }
}

/// The bases, the digits and the carries.
fn all_elements(certificate: &Certificate) -> impl Iterator<Item = &Element> {
    let conversion = &certificate.conversion;
    let (base, digits, _) = certificate.unblocked();
    let machines = certificate.proof.machines().into_iter();
    let carries = machines.flat_map(|machine| &machine.carries);
    let digits = [digits, &conversion.alphabet, &conversion.input];
    let digits = digits.into_iter().flatten();
    digits.chain(carries).chain([base, &conversion.base])
}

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
fn check_no_fractions(certificate: &Certificate) -> Result<(), VerifyError> {
    require(
        all_elements(certificate).all(Element::is_whole),
        format_args!(
            "a coordinate in {} must be an integer",
            certificate.format()
        ),
    )
}

fn check_unblocked(conversion: &Conversion, blocking: &Blocking) -> Result<(), VerifyError> {
    check_lengths(conversion, "unblocked", slice::from_ref(&blocking.base))?;
    check_lengths(conversion, "unblocked", &blocking.alphabet)?;
    require(
        (1..=MAX_SHIFT).contains(&blocking.length),
        format_args!("the block length must be from 1 to {MAX_SHIFT}"),
    )
}

/// Grouping the unblocked system's digits must give the conversion's base and alphabet.
fn check_blocks(
    conversion: &Conversion,
    blocking: &Blocking,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let Blocking {
        length,
        base,
        alphabet,
    } = blocking;
    let block_digits = blocks(&conversion.ring, base, alphabet, *length, meter)?;
    let block_base = conversion.ring.power(base, *length);
    require(
        block_base == conversion.base && are_same_set(&block_digits, &conversion.alphabet),
        OTHER_BLOCKS,
    )
}

/// Making blocks counts its steps as for small numbers, so larger ones are allowed fewer.
fn check_blocks_within_limits(
    conversion: &Conversion,
    blocking: &Blocking,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let ring = &conversion.ring;
    let power = bounded_power(ring, &blocking.base, blocking.length, meter)?;
    require(power == conversion.base, OTHER_BLOCKS)?;
    for digit in &blocking.alphabet {
        meter.tick(blocking.length * product_steps(ring, &power, digit))?;
    }
    let steps = MAX_STEPS / slowness(blocking.alphabet.iter().chain([&power])) as u64;
    within_steps(steps, meter, |meter| {
        check_blocks(conversion, blocking, meter)
    })
}
