//! Verifies `paradd-barrier/1`.
//!
//! Whatever its anticipation, an algorithm's carry is a function of the digits near its position.
//! So deep inside u u u … it has one and the same carry s at the end of each u, and one u leads
//! from s back to s. Deep inside zeros it has the carry 0.
//!
//! Give it a run of u, a bridge and another run of u, or zeros in place of either run. Its carries
//! are a path of legal steps from 0 to 0. That path leaves the lower run at a carry that the run
//! can reach from its own s, and enters the upper run at one from which that run can reach its s.
//! If for every possible s some bridge has no such path, there is no algorithm.

use super::bounds::CarryBounds;
use super::living::{CarryFlags, LivingCarries, ZERO_CARRY};
use crate::budget::{Meter, Stop};
use crate::certificate::error::{VerifyError, require};
use crate::certificate::formats::Barrier;
use crate::id::set_if_clear;
use crate::system::{CarryId, Conversion, DigitId};

pub fn check(
    conversion: &Conversion,
    barrier: &Barrier,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let is_input_digit = |digit: &DigitId| digit.index() < conversion.input.len();
    require(
        barrier.bridges.iter().flatten().all(is_input_digit),
        "a bridge names no input digit",
    )?;
    let graph = graph(conversion, barrier, meter)?;
    let zeros = Run::new(&graph, &[conversion.zero_digit()], ZERO_CARRY, meter)?;
    for carry in graph.returning(&barrier.word, meter)? {
        let run = Run::new(&graph, &barrier.word, carry, meter)?;
        require(
            some_bridge_is_blocked(&graph, &barrier.bridges, &zeros, &run, meter)?,
            "every bridge can be crossed for one of the carries that the word leads back to itself",
        )?;
    }
    Ok(())
}

/// The carries on the paths from 0 back to 0.
fn graph(
    conversion: &Conversion,
    barrier: &Barrier,
    meter: &mut Meter,
) -> Result<LivingCarries, VerifyError> {
    let mut graph = match &barrier.rule {
        Some(rule) => {
            let bounds = CarryBounds::new(conversion, rule, meter)?;
            let whole = conversion.scaled(&bounds.denominator);
            LivingCarries::within(&whole, |carry| bounds.holds(carry), meter)?
        }
        None => {
            // The carries are then sums of digits times powers of the base, so they are whole.
            require(conversion.is_whole(), "fractions need a `rule`")?;
            LivingCarries::new(conversion, meter)?
        }
    };
    graph.keep_those_that_reach_zero(meter)?;
    Ok(graph)
}

/// The carries at the two ends of a long run of one word, given the carry deep inside it.
struct Run {
    leaving: Vec<CarryId>,
    entering: CarryFlags,
}

impl Run {
    fn new(
        graph: &LivingCarries,
        word: &[DigitId],
        inside: CarryId,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let mut leaving = vec![inside];
        let mut newest = vec![inside];
        let mut is_leaving = vec![false; graph.carry_count()];
        is_leaving[inside] = true;
        while !newest.is_empty() {
            newest = graph.after(&newest, word, meter)?;
            newest.retain(|&carry| set_if_clear(&mut is_leaving[carry]));
            leaving.extend(&newest);
        }
        let entering = graph.reaching(word, inside, meter)?;
        Ok(Self { leaving, entering })
    }
}

fn some_bridge_is_blocked(
    graph: &LivingCarries,
    bridges: &[Vec<DigitId>],
    zeros: &Run,
    run: &Run,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    for bridge in bridges {
        for (below, above) in [(zeros, run), (run, zeros), (run, run)] {
            let reached = graph.after(&below.leaving, bridge, meter)?;
            if !reached.iter().any(|&carry| above.entering[carry]) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
