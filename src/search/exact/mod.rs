//! Exact search at a fixed memory: choose a carry for every window so that neighbours always agree.
//!
//! Arc consistency refutes most small memories at once, and CaDiCaL decides what it leaves. On the survivors of Q*
//! the search is complete, so a refutation covers every algorithm of that memory. It carries no certificate.

mod digits;
mod sat;
mod solver;
mod windows;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::digits::HardDigits;
use self::windows::Windows;
use super::cpu::fastest;
use super::minimise::minimise;
use super::technique::{Finding, Problem, Progress, Technique};
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, Proof};
use crate::system::{CarryId, CarryTable};

/// The widest bit sets. With more carries than this, even two digits of memory are out of reach.
const MAX_CARRIES: usize = 4096;

/// Tries memory 1, 2, 3, ….
pub struct Exact {
    table: Arc<CarryTable>,
    refuted: usize,
}

impl Exact {
    pub fn new(table: Arc<CarryTable>) -> Self {
        Self { table, refuted: 0 }
    }
}

impl Technique for Exact {
    fn name(&self) -> &'static str {
        "exact search"
    }

    fn advance(&mut self, _: &Problem, meter: &mut Meter) -> Result<Progress, Stop> {
        loop {
            match adder_of_memory(&self.table, self.refuted + 1, meter)? {
                Some(machine) => {
                    return Ok(Progress::Found(Finding::new(
                        Proof::Adder(machine),
                        "exact",
                    )));
                }
                None => self.refuted += 1,
            }
        }
    }

    fn ruled_out(&self) -> Option<String> {
        self.refuted_memory().map(|memory| {
            format!("exact search refuted memory up to {memory}, which carries no certificate")
        })
    }

    fn refuted_memory(&self) -> Option<usize> {
        (self.refuted > 0).then_some(self.refuted)
    }
}

/// An adder on the table's carries with at most this memory, or `None` if there is none.
pub fn adder_of_memory(
    table: &CarryTable,
    memory: usize,
    meter: &mut Meter,
) -> Result<Option<Machine>, Stop> {
    meter.scope(|meter| {
        let digits = HardDigits::find(table, meter)?;
        let chosen = match table.carry_count() {
            ..=64 => choose::<1>(table, &digits, memory, meter),
            65..=128 => choose::<2>(table, &digits, memory, meter),
            129..=256 => choose::<4>(table, &digits, memory, meter),
            257..=1024 => choose::<16>(table, &digits, memory, meter),
            1025..=MAX_CARRIES => choose::<64>(table, &digits, memory, meter),
            _ => Err(Stop::Size {
                what: "carries for exact search",
                limit: MAX_CARRIES,
            }),
        }?;
        chosen
            .map(|chosen| meter.uncounted(|meter| machine(table, &digits, memory, &chosen, meter)))
            .transpose()
    })
}

fn choose<const WORDS: usize>(
    table: &CarryTable,
    digits: &HardDigits,
    memory: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<CarryId>>, Stop> {
    let windows = fastest(
        #[inline(always)]
        || {
            let mut windows = Windows::<WORDS>::new(table, &digits.kept, memory, meter)?;
            if !windows.make_consistent(meter)? {
                return Ok(None);
            }
            windows.drop_needless(meter).map(|()| Some(windows))
        },
    )?;
    windows.map_or(Ok(None), |windows| sat::choose(&windows, meter))
}

/// A state is the carry, with the digits that the next window still sees.
fn machine(
    table: &CarryTable,
    digits: &HardDigits,
    memory: usize,
    chosen: &[CarryId],
    meter: &mut Meter,
) -> Result<Machine, Stop> {
    let (width, stems) = (digits.kept.len(), chosen.len() / digits.kept.len());
    meter.reserve(4 * chosen.len())?;
    let (mut states, mut state_of_window) = (Vec::new(), Vec::with_capacity(chosen.len()));
    let mut numbers = FxHashMap::default();
    for (stem, carries) in chosen.chunks(width).enumerate() {
        meter.tick(4 * width)?;
        numbers.clear();
        for &carry in carries {
            state_of_window.push(*numbers.entry(carry).or_insert_with(|| {
                states.push((stem, carry));
                states.len() as u32 - 1
            }));
        }
    }
    let mut next = Vec::new();
    for &(stem, _) in &states {
        meter.reserve(6 * width + 16)?;
        next.extend((0..width).map(|digit| state_of_window[digit * stems + stem]));
    }
    let shown = states.iter().map(|&(_, carry)| carry).collect();
    let narrow = minimise(
        Machine {
            memory,
            width,
            carries: table.carries().to_vec(),
            shown,
            next,
        },
        meter,
    )?;
    let mut next = Vec::new();
    for row in narrow.next.chunks(width) {
        meter.reserve(6 * table.digit_count())?;
        next.extend(digits.stand_in.iter().map(|&digit| row[digit as usize]));
    }
    Ok(Machine {
        width: table.digit_count(),
        next,
        ..narrow
    })
}
