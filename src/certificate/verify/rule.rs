//! Dividing a rule by x − β, which also shows that the base is a root of it.

use crate::algebra::{Element, Polynomial};
use crate::budget::Meter;
use crate::certificate::cost::product_steps;
use crate::certificate::error::{VerifyError, require};
use crate::certificate::formats::{MAX_DENOMINATOR_BITS, MAX_INTEGER_BITS};
use crate::system::Conversion;

const NO_ROOT: &str = "the base is not a root of the rule";

/// The coefficients of the quotient, from the highest down, by Horner's rule.
///
/// They are about as large as those of a true rule. With a false rule they grow without end, so the
/// division stops at the size of the largest numbers that a certificate may hold.
pub fn over_x_minus_base(
    rule: &Polynomial,
    conversion: &Conversion,
    meter: &mut Meter,
) -> Result<Vec<Element>, VerifyError> {
    let Conversion { ring, base, .. } = conversion;
    let times_base = ring.multiplier(base);
    let one = ring.integer(1);
    let mut quotient = Vec::new();
    let mut value = ring.zero();
    for coefficient in rule.coefficients().iter().rev() {
        meter.tick(product_steps(ring, base, &value))?;
        value = &times_base.apply(&value) + &one.times(coefficient);
        let bits = value.bits();
        require(
            bits <= MAX_INTEGER_BITS && value.denominator().bits() <= MAX_DENOMINATOR_BITS,
            format_args!("{NO_ROOT}, or their numbers are past the limit"),
        )?;
        meter.reserve(ring.degree() * (bits as usize / 8 + 32))?;
        quotient.push(value.clone());
    }
    require(value.is_zero(), NO_ROOT)?;
    quotient.pop();
    Ok(quotient)
}
