//! Running Phase 2, and reading the adder and the paper's figures off its automaton.
//!
//! Once the memory is filled, the automaton is always at a settled chain, and that chain's carry is
//! the paper's weight coefficient. So the settled chains are the states of an adder.
//!
//! The paper's table has a row for each window that is settled while the window without its last
//! digit is open. With N(k) open windows of length k, it has N(k−1)·#B − N(k) rows of length k.

use num_bigint::BigUint;
use num_traits::{CheckedAdd, One, Zero};

use super::automaton::{Automaton, ChainId};
use super::choice::{Choice, PaperChoice};
use super::convergence::Convergence;
use super::fastest_sets::with_sets;
use super::sets::Sets;
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, Proof, StateId};
use crate::search::finding::{Finding, Method, PaperFigures};
use crate::search::geometry::Geometry;
use crate::search::minimise::minimise;
use crate::search::options::{Pair, Phase2};
use crate::system::{CarryTable, DigitId};

pub enum Phase2Ending {
    Adder(PaperAdder),
    /// One period of an input on which the carry never settles, least significant digit first.
    Cycle(Vec<DigitId>),
    /// It converges, but a string of zeros gets a carry other than 0.
    ZerosCarry,
}

pub struct PaperAdder {
    machine: Machine,
    /// #Q after Phase 1.
    carry_count: usize,
    /// N(k), for k from 0 to the memory.
    pub open_windows: Vec<BigUint>,
}

impl PaperAdder {
    /// The rows of the paper's table for each window length from 1, in decimal.
    pub fn rows(&self) -> Vec<String> {
        let lengths = self.open_windows.array_windows();
        let rows = lengths.map(|[shorter, open]| shorter * self.machine.width - open);
        rows.map(|count| count.to_string()).collect()
    }

    pub fn into_finding(self, pair: Pair) -> Finding {
        let figures = PaperFigures {
            carries: self.carry_count,
            rows: self.rows(),
        };
        Finding {
            paper_figures: Some(figures),
            ..Finding::new(Proof::Machine(self.machine), Method::Paper(pair))
        }
    }
}

pub fn run_phase2(
    table: &CarryTable,
    method: Phase2,
    geometry: &Geometry,
    meter: &mut Meter,
) -> Result<Phase2Ending, Stop> {
    let choice = PaperChoice::new(method, table, geometry);
    meter.scope(|meter| {
        with_sets!(table, meter, |sets| {
            Automaton::new(table, sets, choice).run(meter)
        })
    })
}

impl<S: Sets, C: Choice> Automaton<'_, S, C> {
    fn run(mut self, meter: &mut Meter) -> Result<Phase2Ending, Stop> {
        let memory = match self.decide(meter)? {
            Convergence::Cycle(word) => return Ok(Phase2Ending::Cycle(word)),
            Convergence::Memory(memory) => memory,
        };
        let open_windows = self.open_windows(memory, meter)?;
        let Some(machine) = self.machine(memory, meter)? else {
            return Ok(Phase2Ending::ZerosCarry);
        };
        Ok(Phase2Ending::Adder(PaperAdder {
            machine,
            carry_count: self.table.carry_count(),
            open_windows,
        }))
    }

    /// N(k), for k from 0 to the memory. Machine integers are tried first, as they nearly always
    /// do.
    fn open_windows(&mut self, memory: usize, meter: &mut Meter) -> Result<Vec<BigUint>, Stop> {
        if let Some(counts) = self.count_open_windows::<u128>(memory, meter)? {
            return Ok(counts.into_iter().map(BigUint::from).collect());
        }
        let counts = self.count_open_windows::<BigUint>(memory, meter)?;
        Ok(counts.expect("big integers do not overflow"))
    }

    /// Counts the paths through open chains, one length after another. `None` if a count overflows.
    fn count_open_windows<Count: CheckedAdd + Zero + One>(
        &mut self,
        memory: usize,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Count>>, Stop> {
        let mut totals = vec![Count::one()];
        // Each chain that windows of the current length lead to, with the number of those windows.
        let mut layer = vec![(ChainId::START, Count::one())];
        let mut place_in_layer: Vec<Option<u32>> = vec![None; self.open_count()];
        let mut targets = vec![ChainId::START; self.table.digit_count()];
        for _ in 0..memory {
            let mut next_layer = Vec::new();
            for (chain, windows) in &layer {
                meter.tick(self.table.digit_count())?;
                self.all_successors(*chain, &mut targets, meter)?;
                for &target in targets.iter().filter(|target| target.is_open()) {
                    let place = *place_in_layer[target].get_or_insert_with(|| {
                        next_layer.push((target, Count::zero()));
                        next_layer.len() as u32 - 1
                    });
                    let (_, count) = &mut next_layer[place as usize];
                    let Some(sum) = count.checked_add(windows) else {
                        return Ok(None);
                    };
                    *count = sum;
                }
            }

            let mut total = Count::zero();
            for (chain, windows) in &next_layer {
                place_in_layer[*chain] = None;
                let Some(sum) = total.checked_add(windows) else {
                    return Ok(None);
                };
                total = sum;
            }
            totals.push(total);
            layer = next_layer;
        }
        Ok(Some(totals))
    }

    /// The minimal machine of a run that converged with this memory. `None` if zeros settle at a
    /// carry other than 0.
    pub fn machine(&mut self, memory: usize, meter: &mut Meter) -> Result<Option<Machine>, Stop> {
        let table = self.table;
        let mut after_zeros = ChainId::START;
        for _ in 0..memory {
            after_zeros = self.successor(after_zeros, table.zero_digit(), meter)?;
        }
        if self.carry(after_zeros) != table.zero_carry() {
            return Ok(None);
        }

        let mut machine = Machine {
            memory,
            width: table.digit_count(),
            carries: table.carries().to_vec(),
            shown: Vec::new(),
            next: Vec::new(),
        };
        // There can be many millions of chains, and an option would double this vector.
        const NO_STATE: StateId = StateId::new(u32::MAX as usize);
        let mut state_of_chain = vec![NO_STATE; self.settled_count()];
        state_of_chain[after_zeros.settled_id()] = StateId::START;
        let mut chains = vec![after_zeros];
        let mut targets = vec![ChainId::START; machine.width];
        while let Some(&chain) = chains.get(machine.state_count()) {
            meter.reserve(6 * machine.width + 16)?;
            machine.shown.push(self.carry(chain));
            self.all_successors(chain, &mut targets, meter)?;
            if state_of_chain.len() < self.settled_count() {
                state_of_chain.resize(2 * self.settled_count(), NO_STATE);
            }
            machine.next.extend(targets.iter().map(|&target| {
                let state = &mut state_of_chain[target.settled_id()];
                if *state == NO_STATE {
                    *state = StateId::new(chains.len());
                    chains.push(target);
                }
                *state
            }));
        }
        minimise(machine, meter).map(Some)
    }
}
