//! From any machine that forgets to the minimal one.
//!
//! In a machine whose state depends only on the last few digits, two states are equivalent exactly when they show
//! one carry and, after enough merging, have equal rows. So merging equal rows until nothing changes minimises it,
//! and each round works on a smaller machine than the last.

use super::interner::Interner;
use crate::algebra::Element;
use crate::budget::{Meter, Stop};
use crate::certificate::Machine;

/// The minimal machine for `machine`, with states numbered in the order that a breadth-first walk meets them.
pub fn minimise(mut machine: Machine, meter: &mut Meter) -> Result<Machine, Stop> {
    while meter.scope(|meter| merge_equal_rows(&mut machine, meter))? {}
    meter.scope(|meter| renumber(&machine, meter))
}

fn merge_equal_rows(machine: &mut Machine, meter: &mut Meter) -> Result<bool, Stop> {
    let (states, width) = (machine.states(), machine.width);
    let (mut rows, mut key) = (Interner::default(), Vec::with_capacity(width + 1));
    let mut class = Vec::with_capacity(states);
    for state in 0..states {
        meter.tick(width / 2 + 8)?;
        key.clear();
        key.extend_from_slice(machine.row(state as u32));
        key.push(machine.shown[state]);
        let (id, is_new) = rows.intern(&key);
        if is_new {
            meter.reserve(4 * width + Interner::OVERHEAD)?;
        }
        class.push(id);
    }
    if rows.len() == states {
        return Ok(false);
    }
    machine.shown.clear();
    machine.next.clear();
    for id in 0..rows.len() as u32 {
        meter.tick(width)?;
        let key = rows.get(id);
        machine
            .next
            .extend(key[..width].iter().map(|&target| class[target as usize]));
        machine.shown.push(key[width]);
    }
    Ok(true)
}

/// Drops what state 0 cannot reach, and the carries that no state shows.
fn renumber(machine: &Machine, meter: &mut Meter) -> Result<Machine, Stop> {
    meter.reserve(4 * machine.next.len())?;
    let (mut numbers, mut order) = (vec![u32::MAX; machine.states()], vec![0]);
    numbers[0] = 0;
    let mut carry_numbers = vec![u32::MAX; machine.carries.len()];
    let mut carries = Vec::<Element>::new();
    let (mut shown, mut next) = (Vec::new(), Vec::with_capacity(machine.next.len()));
    while let Some(&state) = order.get(shown.len()) {
        meter.tick(machine.width)?;
        let carry = &mut carry_numbers[machine.shown[state as usize] as usize];
        if *carry == u32::MAX {
            *carry = carries.len() as u32;
            carries.push(machine.carry(state).clone());
        }
        shown.push(*carry);
        for &target in machine.row(state) {
            if numbers[target as usize] == u32::MAX {
                numbers[target as usize] = order.len() as u32;
                order.push(target);
            }
            next.push(numbers[target as usize]);
        }
    }
    Ok(Machine {
        memory: machine.memory,
        width: machine.width,
        carries,
        shown,
        next,
    })
}
