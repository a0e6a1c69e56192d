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

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::check_lengths;
use crate::budget::{Meter, Stop};
use crate::certificate::cost::slowness;
use crate::certificate::error::{VerifyError, require};
use crate::certificate::formats::{DigitClasses, Machine, StateId};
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
    if delay == 0 {
        check_steps(conversion, machine, meter)?;
        return true_memory(machine, meter);
    }
    meter.scope(|meter| {
        // The columns are copied to find the classes, to join them, and to find the memory.
        meter.reserve(3 * size_of_val(&machine.next[..]))?;
        let classes = machine.digit_classes();
        let by_class = machine.by_class(&classes);
        check_delayed_steps(conversion, &by_class, &classes, delay, meter)?;
        true_memory(&by_class, meter)
    })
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
    let steps_per_digit = steps_per_digit(conversion, machine);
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
                meter.tick(steps_per_digit)?;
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

/// `machine` has a column for each class.
fn check_delayed_steps(
    conversion: &Conversion,
    machine: &Machine,
    classes: &DigitClasses,
    delay: usize,
    meter: &mut Meter,
) -> Result<(), VerifyError> {
    let arithmetic = StepArithmetic::new(conversion);
    let steps_per_digit = steps_per_digit(conversion, machine);
    let scale = |carry| arithmetic.scale(carry);
    let scaled: Vec<ScaledCarry> = machine.carries.iter().map(scale).collect();
    for (column, digits) in DigitId::all(machine.width).zip(classes.members()) {
        let steps = meter.scope(|meter| delayed_steps(machine, column, delay, meter))?;
        for (carry_in, carry_out) in steps {
            let carry_in = &machine.carries[carry_in];
            for &digit in &digits {
                meter.tick(steps_per_digit)?;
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

/// The carry in and the carry out of each move that can come `delay` moves after one on `column`.
fn delayed_steps(
    machine: &Machine,
    column: DigitId,
    delay: usize,
    meter: &mut Meter,
) -> Result<FxHashSet<(CarryId, CarryId)>, Stop> {
    let on_column = machine.states().map(|state| machine.row(state)[column]);
    let mut states = distinct_states(machine, on_column);
    meter.tick(2 * machine.state_count())?;
    for _ in 1..delay {
        meter.tick(machine.state_count() + states.len() * machine.width)?;
        let on_any = states.iter().flat_map(|&state| machine.row(state)).copied();
        let following = distinct_states(machine, on_any);
        if following == states {
            break;
        }
        states = following;
    }
    let mut steps = FxHashSet::default();
    for state in states {
        meter.tick(4 * machine.width)?;
        let known = steps.len();
        let step = |&target: &StateId| (machine.shown[state], machine.shown[target]);
        steps.extend(machine.row(state).iter().map(step));
        meter.reserve(24 * (steps.len() - known))?;
    }
    Ok(steps)
}

/// In rising order.
fn distinct_states(machine: &Machine, states: impl Iterator<Item = StateId>) -> Vec<StateId> {
    let mut is_listed = vec![false; machine.state_count()];
    states.for_each(|state| is_listed[state] = true);
    machine.states().filter(|&it| is_listed[it]).collect()
}

/// What it costs to work out one digit written.
fn steps_per_digit(conversion: &Conversion, machine: &Machine) -> usize {
    let elements = conversion.input.iter().chain(&machine.carries);
    10 * slowness(elements.chain([&conversion.base]))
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
