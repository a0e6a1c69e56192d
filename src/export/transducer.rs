//! A machine as a transducer, which writes one digit for each that it reads.
//!
//! Without a delay, it has the machine's states. With a delay t, the digit written belongs to the
//! one that was read t moves earlier, so a state also holds the last t digits.

use rustc_hash::FxHashMap;

use super::converter::VerifiedMachine;
use super::error::ExportError;
use crate::budget::Meter;
use crate::certificate::{Machine, StateId, StepArithmetic};
use crate::system::DigitId;

/// A state in a list and in a hash table, less its digits and its row.
const BYTES_PER_STATE: usize = 128;

pub struct Transducer<'a> {
    machine: &'a Machine,
    arithmetic: StepArithmetic<'a>,
    /// `None` without a delay.
    delayed: Option<DelayedStates>,
}

struct DelayedStates {
    states: Vec<DelayedState>,
    /// For each state, a row with the next state for each input digit.
    next: Vec<StateId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct DelayedState {
    of_machine: StateId,
    /// The digits whose steps are still to come, the oldest first.
    waiting: Vec<DigitId>,
}

impl<'a> Transducer<'a> {
    /// `max_rows` bounds the moves of one with a delay, which can be far more than the machine's.
    pub fn new(
        verified: VerifiedMachine<'a>,
        max_rows: u64,
        meter: &mut Meter,
    ) -> Result<Self, ExportError> {
        let delayed = match verified.converter.delay {
            0 => None,
            _ => Some(DelayedStates::reachable(verified, max_rows, meter)?),
        };
        Ok(Self {
            machine: verified.machine,
            arithmetic: StepArithmetic::new(verified.converter.conversion),
            delayed,
        })
    }

    pub fn state_count(&self) -> usize {
        match &self.delayed {
            Some(delayed) => delayed.states.len(),
            None => self.machine.state_count(),
        }
    }

    /// The next state, and the digit of the alphabet that is written.
    pub fn step(&self, state: StateId, read: DigitId) -> (StateId, DigitId) {
        let machine = self.machine;
        let (of_machine, digit, target) = match &self.delayed {
            Some(DelayedStates { states, next }) => {
                let target = next[state.index() * machine.width + read.index()];
                (states[state].of_machine, states[state].waiting[0], target)
            }
            None => (state, read, machine.row(state)[read]),
        };
        let carry_in = machine.carry(of_machine);
        let carry_out = machine.carry(machine.row(of_machine)[read]);
        let written = self.arithmetic.written_digit(digit, carry_in, carry_out);
        (target, written)
    }
}

impl DelayedStates {
    /// Breadth first, from the state after zeros.
    fn reachable(
        verified: VerifiedMachine,
        limit: u64,
        meter: &mut Meter,
    ) -> Result<Self, ExportError> {
        let VerifiedMachine { machine, converter } = verified;
        let start = DelayedState {
            of_machine: StateId::START,
            waiting: vec![converter.conversion.zero_digit(); converter.delay],
        };
        let mut ids = FxHashMap::from_iter([(start.clone(), StateId::START)]);
        let mut states = vec![start];
        let mut next = Vec::new();
        let digit_bytes = 2 * size_of::<DigitId>() * converter.delay;
        while let Some(state) = states.get(next.len() / machine.width).cloned() {
            let known = states.len();
            let rows = known * machine.width;
            if rows as u64 > limit {
                let size = format!("the transducer has at least {rows} rows");
                return Err(ExportError::TooLarge { size, limit });
            }
            meter.tick(machine.width * (20 + converter.delay))?;
            for digit in DigitId::all(machine.width) {
                let target = DelayedState {
                    of_machine: machine.row(state.of_machine)[digit],
                    waiting: [&state.waiting[1..], &[digit]].concat(),
                };
                next.push(*ids.entry(target).or_insert_with_key(|target| {
                    states.push(target.clone());
                    StateId::new(states.len() - 1)
                }));
            }
            meter.reserve((states.len() - known) * (BYTES_PER_STATE + digit_bytes))?;
            meter.reserve(size_of::<StateId>() * machine.width)?;
        }
        Ok(Self { states, next })
    }
}
