//! Closes the gap between the memory of an adder and the largest memory refuted, by exact search.

use super::exact::adder_of_memory;
use super::obstruction::survivors;
use super::portfolio::Conclude;
use super::technique::{Finding, Problem};
use super::{Answer, Outcome};
use crate::budget::{Meter, Stop};
use crate::certificate::Proof;

const FIRST_TURN: u64 = 1 << 22;

/// The best adder found, with `refuted_memory` set.
pub fn improve(
    mut best: Answer,
    problem: &Problem,
    conclude: &Conclude,
    meter: &mut Meter,
) -> Answer {
    // Memory 0 means no carries at all.
    let conversion = &problem.conversion;
    let needs_carries = conversion
        .entering()
        .iter()
        .any(|digit| conversion.alphabet.binary_search(digit).is_err());
    let mut refuted = needs_carries.then_some(0);
    let ending = narrow(&mut best, &mut refuted, problem, conclude, meter);
    Answer {
        refuted_memory: refuted,
        limit_reached: matches!(ending, Err(Stop::Time | Stop::Memory | Stop::Cancelled)),
        ..best
    }
}

fn narrow(
    best: &mut Answer,
    refuted: &mut Option<usize>,
    problem: &Problem,
    conclude: &Conclude,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let table = survivors(&problem.conversion, meter)?;
    let gap =
        |best: &Answer, refuted: Option<usize>| refuted.unwrap_or(0) + 1..best.memory.unwrap_or(0);
    let mut steps = FIRST_TURN;
    while !gap(best, *refuted).is_empty() {
        // One memory may be hard to decide while the next is easy to solve, so each gets a turn.
        for memory in gap(best, *refuted) {
            match meter.turn(steps, |meter| adder_of_memory(&table, memory, meter)) {
                Ok(None) => *refuted = Some(memory),
                Ok(Some(machine)) => {
                    let answer =
                        conclude(problem, Finding::new(Proof::Adder(machine), "exact"), meter)?;
                    if answer.outcome != Outcome::Solved {
                        return Ok(());
                    }
                    *best = answer;
                    break;
                }
                Err(Stop::Turn) => {}
                Err(Stop::Memory) if memory > gap(best, *refuted).start => break,
                Err(stop) => return Err(stop),
            }
        }
        steps = steps.saturating_mul(4);
    }
    Ok(())
}
