//! Checks `paradd-adder/1`: zero stays zero, every step writes a digit, and the carry forgets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{VerifyError, check_lengths, require};
use crate::budget::Meter;
use crate::certificate::Machine;
use crate::system::Conversion;

/// The true memory, which is at most the one claimed.
pub fn check(
    conversion: &Conversion,
    machine: &Machine,
    meter: &mut Meter,
) -> Result<usize, VerifyError> {
    let states = machine.states();
    check_lengths(conversion, "carry", &machine.carries)?;
    require(states > 0, || "the machine has no state".into())?;
    require(
        machine.width == conversion.input.len() && machine.next.len() == states * machine.width,
        || "`next` needs one entry for each state and input digit".into(),
    )?;
    if let Some(target) = machine
        .next
        .iter()
        .find(|&&target| target as usize >= states)
    {
        return Err(VerifyError::Wrong(format!(
            "`next` names state {target}, but there are only {states} states"
        )));
    }
    require(machine.carry(0).is_zero(), || {
        format!("state 0 carries {}, not 0", machine.carry(0))
    })?;
    require(machine.row(0)[conversion.zero_digit()] == 0, || {
        "the digit 0 leaves state 0".into()
    })?;
    check_steps(conversion, machine, meter)?;
    true_memory(machine, meter)
}

fn check_steps(
    conversion: &Conversion,
    machine: &Machine,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let times_base = conversion.ring.multiplier(&conversion.base);
    let scaled: Vec<_> = machine
        .carries
        .iter()
        .map(|carry| times_base.apply(carry))
        .collect();
    let alphabet = FxHashSet::from_iter(&conversion.alphabet);
    let entering = conversion.entering();
    // States that show one carry are visited together, so a step that was just checked need not be checked again.
    let mut by_carry: Vec<u32> = (0..machine.states() as u32).collect();
    by_carry.sort_by_key(|&state| machine.shown[state as usize]);
    for group in by_carry.chunk_by(|&a, &b| machine.shown[a as usize] == machine.shown[b as usize])
    {
        let mut checked = vec![[u32::MAX; 4]; machine.width];
        for &state in group {
            meter.tick(2 * machine.width)?;
            for (digit, (&target, checked)) in
                machine.row(state).iter().zip(&mut checked).enumerate()
            {
                let carry_out = machine.shown[target as usize];
                if checked.contains(&carry_out) {
                    continue;
                }
                let written =
                    &(&entering[digit] + machine.carry(state)) - &scaled[carry_out as usize];
                require(alphabet.contains(&written), || {
                    format!(
                        "in state {state}, with carry {}, the input digit {} writes {written}, which is not in the alphabet",
                        machine.carry(state),
                        conversion.input[digit]
                    )
                })?;
                *checked = [carry_out, checked[0], checked[1], checked[2]];
            }
        }
    }
    Ok(())
}

/// After k rounds, two states share a label exactly when every word of k digits takes them to equal carries.
fn true_memory(machine: &Machine, meter: &mut Meter) -> Result<usize, VerifyError> {
    let mut labels = machine.shown.clone();
    let mut rows = vec![0; machine.next.len()];
    let mut memory = 0;
    while labels.iter().any(|&label| label != labels[0]) {
        require(memory < machine.memory, || {
            format!("the carry depends on more than the last {memory} digits")
        })?;
        let mut numbers = FxHashMap::<&[u32], u32>::default();
        let mut following = Vec::with_capacity(labels.len());
        for (row, targets) in rows
            .chunks_mut(machine.width)
            .zip(machine.next.chunks(machine.width))
        {
            meter.tick(machine.width + 4)?;
            row.iter_mut()
                .zip(targets)
                .for_each(|(label, &target)| *label = labels[target as usize]);
            let fresh = numbers.len() as u32;
            following.push(*numbers.entry(row).or_insert(fresh));
        }
        // A machine that forgets at all does so in fewer steps than it has states.
        require(following != labels && memory < machine.states(), || {
            "the carry depends on digits arbitrarily far to the right, so the machine is not parallel".into()
        })?;
        labels = following;
        memory += 1;
    }
    Ok(memory)
}
