//! From a search's machine to the minimal machine with the same behaviour.
//!
//! Two states are equivalent if every word leads them to equal carries. In the machines that the
//! searches build, any long enough word leads all states to one and the same state. So if two
//! distinct states are equivalent, follow them for as long as they can be kept distinct: that ends
//! at two equivalent states with equal rows. Hence merging states with equal carries and equal
//! rows, until there are none, gives the minimal machine. Each round works on a smaller machine.

use super::interner::Interner;
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, StateId};
use crate::system::CarryId;

/// The minimal machine, with states numbered in the order in which a breadth-first walk meets them.
pub fn minimise(mut machine: Machine, meter: &mut Meter) -> Result<Machine, Stop> {
    while meter.scope(|meter| merge_equal_states(&mut machine, meter))? {}
    meter.scope(|meter| reachable_part(&machine, meter))
}

/// Merges the states that have the same row and the same carry. Says whether there were any.
fn merge_equal_states(machine: &mut Machine, meter: &mut Meter) -> Result<bool, Stop> {
    let width = machine.width;
    // A state's signature is its row, followed by its carry.
    let mut signatures = Interner::default();
    let mut signature = Vec::<u32>::with_capacity(width + 1);
    let mut merged_state = Vec::with_capacity(machine.state_count());
    for state in machine.states() {
        meter.tick(width / 2 + 8)?;
        signature.clear();
        signature.extend_from_slice(bytemuck::cast_slice(machine.row(state)));
        signature.push(bytemuck::cast(machine.shown[state]));
        let interned = signatures.intern(&signature);
        if interned.is_new {
            meter.reserve(4 * width + Interner::OVERHEAD)?;
        }
        merged_state.push(StateId::new(interned.number));
    }
    if signatures.len() == machine.state_count() {
        return Ok(false);
    }

    machine.shown.clear();
    machine.next.clear();
    for number in 0..signatures.len() {
        meter.tick(width)?;
        let row = &signatures.get::<StateId>(number)[..width];
        machine
            .next
            .extend(row.iter().map(|&old| merged_state[old]));
        machine.shown.push(signatures.get::<CarryId>(number)[width]);
    }
    Ok(true)
}

/// Drops the states that the start cannot reach, and the carries that no state shows.
fn reachable_part(machine: &Machine, meter: &mut Meter) -> Result<Machine, Stop> {
    meter.reserve(size_of_val(&machine.next[..]))?;
    let mut part = Machine {
        memory: machine.memory,
        width: machine.width,
        carries: Vec::new(),
        shown: Vec::new(),
        next: Vec::with_capacity(machine.next.len()),
    };
    let mut new_carries = vec![None; machine.carries.len()];
    let mut new_states = vec![None; machine.state_count()];
    new_states[StateId::START] = Some(StateId::START);
    let mut old_states = vec![StateId::START];
    while let Some(&state) = old_states.get(part.state_count()) {
        meter.tick(machine.width)?;
        let carry = new_carries[machine.shown[state]].get_or_insert_with(|| {
            part.carries.push(machine.carry(state).clone());
            CarryId::new(part.carries.len() - 1)
        });
        part.shown.push(*carry);
        for &target in machine.row(state) {
            let new_target = new_states[target].get_or_insert_with(|| {
                old_states.push(target);
                StateId::new(old_states.len() - 1)
            });
            part.next.push(*new_target);
        }
    }
    Ok(part)
}
