//! From a finished pruning to a short proof, with a sentence that explains it.
//!
//! Pruning takes every step that drops anything, and most of those have no part in the final
//! contradiction. Leaving them out makes a proof quicker to check, and possible to read.

use super::pruner::{ProofKind, Pruner, Removal};
use crate::budget::{Meter, Stop};
use crate::certificate::{Elimination, EliminationStep, Obstruction, Proof};
use crate::id::set_if_clear;
use crate::search::finding::{Finding, Method};
use crate::system::{CarryId, CarryTable, Conversion, DigitId};

/// The most work for one try at shortening an elimination. The merging game on all of Q* could cost
/// far more than it did on the survivors.
const STEPS_PER_SHORTENING: u64 = 1 << 24;

/// A reason names this many earlier steps, or one more if that is all of them.
const STEPS_NAMED: usize = 2;

pub fn obstruction(
    pruner: &Pruner,
    conversion: &Conversion,
    meter: &mut Meter,
) -> Result<Finding, Stop> {
    let words = needed_words(pruner, meter)?;
    let mut spelled: Vec<_> = words.iter().map(|w| conversion.spell_word(w)).collect();
    let last = spelled.pop().expect("some word dropped the carry 0");
    let mut reason = format!(
        "On the repeated input {last} a parallel algorithm's carry must settle into that period, \
         but {}from the carry 0 it cannot.",
        clause_on_earlier_steps(spelled)
    );
    if let Some(digit) = digit_without_a_carry_out(pruner.table()) {
        let class = &conversion.entering()[digit];
        reason += &format!(" The alphabet lacks the residue class of {class} modulo the base.");
    }
    let proof = Proof::Obstruction(Obstruction { words });
    Ok(Finding {
        reason: Some(reason),
        ..Finding::new(proof, Method::Obstruction)
    })
}

pub fn elimination(
    pruner: &Pruner,
    conversion: &Conversion,
    meter: &mut Meter,
) -> Result<Finding, Stop> {
    let steps = shortest_ending(pruner, meter)?;
    let spell = |step: &EliminationStep| match step {
        EliminationStep::Word(word) => conversion.spell_word(word),
        EliminationStep::Merge => "inputs that keep two carries apart".into(),
    };
    let earlier_steps = &steps[..steps.len().saturating_sub(1)];
    let earlier = clause_on_earlier_steps(earlier_steps.iter().map(spell).collect());
    let reason = match steps.last() {
        Some(EliminationStep::Word(word)) => format!(
            "On the repeated input {} a parallel algorithm must settle at one carry, whatever lay \
             to the right, but {earlier}no carry serves all those that the alphabet forces it to \
             use.",
            conversion.spell_word(word)
        ),
        Some(EliminationStep::Merge) | None => format!(
            "Two runs of a parallel algorithm on the same digits must come to the same carry, but \
             {earlier}the digits can be chosen, one by one, to keep apart for ever two carries \
             that the alphabet forces it to use."
        ),
    };
    let proof = Proof::Elimination(Elimination { steps });
    Ok(Finding {
        reason: Some(reason),
        ..Finding::new(proof, Method::Elimination)
    })
}

/// The words of an obstruction that the removal of the carry 0 depends on.
///
/// A carry was dropped because it could reach no returning carry. That rests on the carries,
/// dropped by earlier steps, that it would otherwise have reached. So this goes through the steps
/// from last to first.
fn needed_words(pruner: &Pruner, meter: &mut Meter) -> Result<Vec<Vec<DigitId>>, Stop> {
    let table = pruner.table();
    let zero = pruner.removal(table.zero_carry());
    let zero = zero.expect("a finished obstruction has dropped the carry 0");
    // For each step, the carries whose removal is needed, with the place where each is stuck.
    let mut needed: Vec<Vec<(usize, CarryId)>> = vec![Vec::new(); pruner.steps().len()];
    let stuck_at = |removal: Removal| removal.place.expect("an obstruction records it");
    needed[zero.step].push((stuck_at(zero), table.zero_carry()));
    let mut is_needed = vec![false; table.carry_count()];

    let mut words = Vec::new();
    for (step, proof_step) in pruner.steps().iter().enumerate().rev() {
        let mut to_follow = std::mem::take(&mut needed[step]);
        if to_follow.is_empty() {
            continue;
        }
        let EliminationStep::Word(word) = proof_step else {
            unreachable!("an obstruction has only words");
        };
        let mut is_seen = vec![false; table.carry_count() * word.len()];
        while let Some((place, carry_in)) = to_follow.pop() {
            meter.tick(8)?;
            let next_place = (place + 1) % word.len();
            for &carry in table.carries_out(word[place], carry_in) {
                let earlier_removal = pruner.removal(carry).filter(|removal| removal.step < step);
                if let Some(removal) = earlier_removal {
                    if set_if_clear(&mut is_needed[carry]) {
                        needed[removal.step].push((stuck_at(removal), carry));
                    }
                } else if set_if_clear(&mut is_seen[carry.index() * word.len() + next_place]) {
                    to_follow.push((next_place, carry));
                }
            }
        }
        words.push(word.clone());
    }
    words.reverse();
    Ok(words)
}

/// The last few steps of an elimination often prove it alone. This tries the last 1, 2, 4, ….
fn shortest_ending(pruner: &Pruner, meter: &mut Meter) -> Result<Vec<EliminationStep>, Stop> {
    let steps = pruner.steps();
    let mut length = 1;
    while length < steps.len() {
        let ending = &steps[steps.len() - length..];
        let mut shorter = Pruner::new(pruner.table(), ProofKind::Elimination, meter)?;
        match meter.turn(STEPS_PER_SHORTENING, |meter| shorter.replay(ending, meter)) {
            Ok(()) if shorter.is_refuted() => return Ok(shorter.steps().to_vec()),
            Ok(()) | Err(Stop::Turn | Stop::Memory) => length *= 2,
            Err(stop) => return Err(stop),
        }
    }
    Ok(steps.to_vec())
}

/// Such as `without the carries ruled out by (1) and (2), `. It is empty if there are no such
/// steps.
fn clause_on_earlier_steps(mut steps: Vec<String>) -> String {
    if steps.is_empty() {
        return String::new();
    }
    if steps.len() > STEPS_NAMED + 1 {
        let unnamed = steps.split_off(STEPS_NAMED);
        steps.push(format!("{} more", unnamed.len()));
    }
    format!("without the carries ruled out by {}, ", steps.join(" and "))
}

fn digit_without_a_carry_out(table: &CarryTable) -> Option<DigitId> {
    let has_none = |&digit: &DigitId| table.carries_out(digit, table.zero_carry()).is_empty();
    table.digit_ids().find(has_none)
}
