//! Verifies a machine.
//!
//! A machine is a parallel conversion if three things hold.
//!
//! 1. Zeros keep it in state 0, which carries 0. Then a finite input has a finite output.
//! 2. Every step writes a digit of the alphabet. The value is kept in any case, because each carry
//!    is taken from one position and given to the next.
//! 3. Any `memory` digits lead from all states to equal carries. Then a carry is a function of
//!    those digits alone, and all positions can work at once.
//!
//! With a delay t, a move belongs to the step of the digit that was read t digits before it.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::shape::check_lengths;
use crate::budget::{Meter, Stop};
use crate::certificate::error::{VerifyError, require};
use crate::certificate::formats::{Machine, StateId};
use crate::certificate::step::{ScaledCarry, StepArithmetic};
use crate::system::{CarryId, Conversion, DigitId};

/// For one digit and carry in, a machine uses few carries out. This many are remembered as legal.
const REMEMBERED_CARRIES: usize = 4;

/// Returns the true memory, which is at most the one claimed.
pub fn check(
    conversion: &Conversion,
    machine: &Machine,
    delay: usize,
    meter: &mut Meter,
) -> Result<usize, VerifyError> {
    check_tables(conversion, machine)?;
    check_zeros(conversion, machine)?;
    match delay {
        0 => check_steps(conversion, machine, meter)?,
        _ => check_delayed_steps(conversion, machine, delay, meter)?,
    }
    true_memory(machine, meter)
}

fn check_tables(conversion: &Conversion, machine: &Machine) -> Result<(), VerifyError> {
    let states = machine.state_count();
    check_lengths(conversion, "carry", &machine.carries)?;
    require(states > 0, "the machine has no state")?;
    require(
        machine.width == conversion.input.len() && machine.next.len() == states * machine.width,
        "`next` needs one entry for each state and input digit",
    )?;
    let is_missing = |target: &&StateId| target.index() >= states;
    match machine.next.iter().find(is_missing) {
        None => Ok(()),
        Some(target) => Err(VerifyError::Wrong(format!(
            "`next` names state {target}, but there are only {states} states"
        ))),
    }
}

fn check_zeros(conversion: &Conversion, machine: &Machine) -> Result<(), VerifyError> {
    let carry = machine.carry(StateId::START);
    require(
        carry.is_zero(),
        format_args!("state 0 carries {carry}, not 0"),
    )?;
    let after_zero = machine.row(StateId::START)[conversion.zero_digit()];
    require(after_zero == StateId::START, "the digit 0 leaves state 0")?;
    Ok(())
}

fn check_steps(
    conversion: &Conversion,
    machine: &Machine,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let arithmetic = StepArithmetic::new(conversion);
    let scale = |carry| arithmetic.scale(carry);
    let scaled: Vec<ScaledCarry> = machine.carries.iter().map(scale).collect();
    // States with one carry are visited together, because they repeat each other's steps.
    let mut states: Vec<StateId> = machine.states().collect();
    states.sort_by_key(|&state| machine.shown[state]);
    for same_carry in states.chunk_by(|&a, &b| machine.shown[a] == machine.shown[b]) {
        let carry_in = machine.carry(same_carry[0]);
        let mut known_legal = vec![RecentCarries::NONE; machine.width];
        for &state in same_carry {
            meter.tick(2 * machine.width)?;
            let steps = machine.row(state).iter().zip(&mut known_legal);
            for (digit, (&target, known_legal)) in steps.enumerate() {
                let carry_out = machine.shown[target];
                if known_legal.holds(carry_out) {
                    continue;
                }
                let digit = DigitId::new(digit);
                let written = arithmetic.written(digit, carry_in, &scaled[carry_out]);
                require(
                    arithmetic.is_in_alphabet(&written),
                    format_args!(
                        "in state {state}, with carry {carry_in}, the input digit {} writes \
                         {written}, which is not in the alphabet",
                        conversion.input[digit]
                    ),
                )?;
                known_legal.add(carry_out);
            }
        }
    }
    Ok(())
}

fn check_delayed_steps(
    conversion: &Conversion,
    machine: &Machine,
    delay: usize,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    meter.reserve(size_of_val(&machine.next[..]))?;
    let classes = machine.digit_classes();
    let arithmetic = StepArithmetic::new(conversion);
    let scale = |carry| arithmetic.scale(carry);
    let scaled: Vec<ScaledCarry> = machine.carries.iter().map(scale).collect();
    let mut digits: Vec<DigitId> = DigitId::all(machine.width).collect();
    digits.sort_by_key(|&digit| classes.class_of[digit]);
    for class in digits.chunk_by(|&a, &b| classes.class_of[a] == classes.class_of[b]) {
        let mut states = after_one_of(machine, machine.states(), &class[..1], meter)?;
        for _ in 1..delay {
            states = after_one_of(machine, states, &classes.firsts, meter)?;
        }
        let mut steps = BTreeSet::new();
        for state in states {
            meter.tick(4 * classes.firsts.len())?;
            let row = machine.row(state);
            let carries_out = classes.firsts.iter().map(|&w| machine.shown[row[w]]);
            steps.extend(carries_out.map(|carry_out| (machine.shown[state], carry_out)));
        }
        for (carry_in, carry_out) in steps {
            meter.tick(10 * class.len())?;
            let carry_in = &machine.carries[carry_in];
            for &digit in class {
                let written = arithmetic.written(digit, carry_in, &scaled[carry_out]);
                require(
                    arithmetic.is_in_alphabet(&written),
                    format_args!(
                        "with carry {carry_in}, the input digit {} can write {written}, which is \
                         not in the alphabet",
                        conversion.input[digit]
                    ),
                )?;
            }
        }
    }
    Ok(())
}

/// The states that one of the digits leads to from one of the states.
fn after_one_of(
    machine: &Machine,
    states: impl IntoIterator<Item = StateId>,
    digits: &[DigitId],
    meter: &mut Meter,
) -> Result<Vec<StateId>, Stop> {
    meter.tick(machine.state_count())?;
    let mut is_reached = vec![false; machine.state_count()];
    for state in states {
        meter.tick(digits.len())?;
        for &digit in digits {
            is_reached[machine.row(state)[digit]] = true;
        }
    }
    Ok(machine.states().filter(|&it| is_reached[it]).collect())
}

/// The last few carries that were added.
#[derive(Clone)]
struct RecentCarries([CarryId; REMEMBERED_CARRIES]);

impl RecentCarries {
    /// No machine has so many carries.
    const NONE: Self = Self([CarryId::new(u32::MAX as usize); REMEMBERED_CARRIES]);

    fn holds(&self, carry: CarryId) -> bool {
        self.0.contains(&carry)
    }

    fn add(&mut self, carry: CarryId) {
        self.0.copy_within(..REMEMBERED_CARRIES - 1, 1);
        self.0[0] = carry;
    }
}

/// The least k such that any k digits lead from all states to equal carries.
///
/// After k rounds, two states have the same label exactly when every word of k digits takes them to
/// equal carries. The memory is the round in which one label is left.
fn true_memory(machine: &Machine, meter: &mut Meter) -> Result<usize, VerifyError> {
    let mut labels: Vec<u32> = bytemuck::cast_slice(&machine.shown).to_vec();
    let mut labelled_rows = vec![0; machine.next.len()];
    let mut memory = 0;
    while labels.iter().any(|&label| label != labels[0]) {
        require(
            memory < machine.memory,
            format_args!("the carry depends on more than the last {memory} digits"),
        )?;
        let new_labels = label_by_successors(machine, &labels, &mut labelled_rows, meter)?;
        // A machine that forgets at all does so in fewer rounds than it has states.
        require(
            new_labels != labels && memory < machine.state_count(),
            "the carry depends on digits arbitrarily far to the right, \
             so the machine is not parallel",
        )?;
        labels = new_labels;
        memory += 1;
    }
    Ok(memory)
}

/// Gives two states the same label if each digit leads them to states with the same old label.
fn label_by_successors(
    machine: &Machine,
    old_labels: &[u32],
    labelled_rows: &mut [u32],
    meter: &mut Meter,
) -> Result<Vec<u32>, VerifyError> {
    let mut label_of_row = FxHashMap::<&[u32], u32>::default();
    let mut labels = Vec::with_capacity(old_labels.len());
    for (state, row) in machine
        .states()
        .zip(labelled_rows.chunks_mut(machine.width))
    {
        meter.tick(machine.width + 4)?;
        for (label, &target) in row.iter_mut().zip(machine.row(state)) {
            *label = old_labels[target];
        }
        let unused = label_of_row.len() as u32;
        labels.push(*label_of_row.entry(row).or_insert(unused));
    }
    Ok(labels)
}
