//! Limits for the formats that take any base. A short file in these can ask for years of work, so
//! the size of its numbers and the steps of its check are bounded.

use crate::algebra::{Element, Ring};
use crate::budget::{Meter, Stop};
use crate::certificate::content::Certificate;
use crate::certificate::cost::product_steps;
use crate::certificate::error::VerifyError;
use crate::certificate::formats::MAX_ELEMENT_BITS;

/// A second or two. The barriers that searches find take about a hundredth of this.
pub const MAX_STEPS: u64 = 1 << 29;

/// A machine is read once for each digit of its memory, so a large one is allowed more.
const STEPS_PER_TABLE_ENTRY: u64 = 32;

/// The most steps that the check of this certificate may take.
pub fn allowed_steps(certificate: &Certificate) -> u64 {
    let machines = certificate.proof.machines();
    let entries: usize = machines.iter().map(|machine| machine.next.len()).sum();
    MAX_STEPS + STEPS_PER_TABLE_ENTRY * entries as u64
}

/// Runs a check, and gives it up after so many steps.
pub fn within_steps<T>(
    steps: u64,
    meter: &mut Meter,
    check: impl FnOnce(&mut Meter) -> Result<T, VerifyError>,
) -> Result<T, VerifyError> {
    if meter.steps_left() <= steps {
        return check(meter);
    }
    meter.turn(steps, |meter| match check(meter) {
        Err(VerifyError::Unfinished(_)) if meter.steps_left() == 0 => Err(Stop::Size {
            what: "steps in the check",
            limit: steps as usize,
        }
        .into()),
        result => result,
    })
}

pub fn check_bits<'a>(elements: impl IntoIterator<Item = &'a Element>) -> Result<(), Stop> {
    let mut large = elements.into_iter().filter(|x| x.small().is_none());
    if large.any(|x| x.bits() > MAX_ELEMENT_BITS) {
        return Err(Stop::Size {
            what: "bits in a coordinate",
            limit: MAX_ELEMENT_BITS as usize,
        });
    }
    Ok(())
}

/// base^exponent, unless that or a lower power is too large.
pub fn bounded_power(
    ring: &Ring,
    base: &Element,
    exponent: usize,
    meter: &mut Meter,
) -> Result<Element, Stop> {
    let times_base = ring.multiplier(base);
    let mut power = ring.integer(1);
    for _ in 0..exponent {
        meter.tick(product_steps(ring, base, &power))?;
        power = times_base.apply(&power);
        check_bits([&power])?;
    }
    Ok(power)
}
