//! A finished pruning as a short proof, with a sentence that explains it.

use super::pruner::{Pruner, Rules};
use crate::budget::{Meter, Stop};
use crate::certificate::{Proof, Step};
use crate::search::technique::Finding;
use crate::system::{CarryTable, Conversion, DigitId, spell_word};

pub fn obstruction(
    pruner: &Pruner,
    table: &CarryTable,
    conversion: &Conversion,
    meter: &mut Meter,
) -> Result<Box<Finding>, Stop> {
    let words = pruner.needed_words(meter)?;
    let (last, earlier) = words
        .split_last()
        .map_or((&[][..], &[][..]), |(last, earlier)| (last, earlier));
    let reason = format!(
        "On the repeated input {} a parallel algorithm's carry must settle into that period, but {}from the carry 0 it \
         cannot.{}",
        spell_word(conversion, last),
        after(
            earlier
                .iter()
                .map(|word| spell_word(conversion, word))
                .collect()
        ),
        missing_class(table, conversion).unwrap_or_default(),
    );
    Ok(Box::new(Finding {
        reason: Some(reason),
        ..*Finding::new(Proof::Obstruction(words), "obstruction")
    }))
}

pub fn elimination(
    pruner: &Pruner,
    table: &CarryTable,
    conversion: &Conversion,
    meter: &mut Meter,
) -> Result<Box<Finding>, Stop> {
    let steps = shortest_ending(&pruner.steps, table, meter)?;
    let spell = |step: &Step| match step {
        Step::Word(word) => spell_word(conversion, word),
        Step::Merge => "inputs that keep two carries apart".into(),
    };
    let earlier = after(steps.iter().rev().skip(1).rev().map(spell).collect());
    let reason = match steps.last() {
        Some(Step::Word(word)) => format!(
            "On the repeated input {} a parallel algorithm must settle at one carry, whatever lay to the right, but \
             {earlier}no carry serves all those that the alphabet forces it to use.",
            spell_word(conversion, word)
        ),
        _ => format!(
            "Two runs of a parallel algorithm on the same digits must come to the same carry, but {earlier}the digits \
             can be chosen, one by one, to keep apart for ever two carries that the alphabet forces it to use."
        ),
    };
    Ok(Box::new(Finding {
        reason: Some(reason),
        ..*Finding::new(Proof::Elimination(steps), "elimination")
    }))
}

/// The last few steps often prove it alone.
fn shortest_ending(
    steps: &[Step],
    table: &CarryTable,
    meter: &mut Meter,
) -> Result<Vec<Step>, Stop> {
    for length in (0..)
        .map(|power| 1 << power)
        .take_while(|&length| length < steps.len())
    {
        let mut pruner = Pruner::new(table, Rules::Elimination, meter)?;
        // The game on all of Q* could cost far more than it did on the survivors.
        let replay = meter.turn(1 << 24, |meter| {
            steps[steps.len() - length..].iter().try_for_each(|step| {
                if pruner.is_refuted {
                    Ok(())
                } else {
                    pruner.apply(step, meter).map(drop)
                }
            })
        });
        if replay.is_ok() && pruner.is_refuted {
            return Ok(pruner.steps);
        }
    }
    Ok(steps.to_vec())
}

fn after(mut earlier: Vec<String>) -> String {
    match earlier.len() {
        0 => return String::new(),
        count @ 4.. => drop(earlier.splice(2.., [format!("{} more", count - 2)])),
        _ => {}
    }
    format!(
        "without the carries ruled out by {}, ",
        earlier.join(" and ")
    )
}

fn missing_class(table: &CarryTable, conversion: &Conversion) -> Option<String> {
    let digit = (0..table.digit_count())
        .find(|&digit| table.next(digit as DigitId, table.zero_carry()).is_empty())?;
    Some(format!(
        " The alphabet lacks the residue class of {} modulo the base.",
        conversion.entering()[digit]
    ))
}
