//! Verifies `paradd-obstruction/1`.
//!
//! While a word repeats, every carry that an algorithm uses can reach a returning carry; see
//! `living`. So the carries that cannot are used by no algorithm, and may be dropped. Each word of
//! the proof drops some. Every algorithm uses the carry 0, so if that is dropped, there is none.

use super::living::{LivingCarries, ZERO_CARRY};
use crate::budget::Meter;
use crate::certificate::error::{VerifyError, require};
use crate::certificate::formats::Obstruction;
use crate::system::{Conversion, DigitId};

pub fn check(
    conversion: &Conversion,
    proof: &Obstruction,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let mut living = LivingCarries::new(conversion, meter)?;
    for word in &proof.words {
        prune(&mut living, word, meter)?;
    }
    require(
        !living.is_alive[ZERO_CARRY],
        "the carry 0 survives every word, so nothing is ruled out",
    )?;
    Ok(())
}

pub(super) fn prune(
    living: &mut LivingCarries,
    word: &[DigitId],
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let returning = living.returning(word, meter)?;
    living.is_alive = living.basin(word, &returning, meter)?;
    Ok(())
}
