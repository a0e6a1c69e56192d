//! Exact search from start to end: for one memory, and as a technique that tries 1, 2, 3, ….

use std::sync::Arc;

use super::domains::Domains;
use super::encoding;
use super::hard_digits::HardDigits;
use super::machine::machine_of_windows;
use super::windows::Windows;
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, Proof};
use crate::search::cpu::fastest;
use crate::search::finding::{Finding, Method};
use crate::search::problem::{Problem, ProblemKind};
use crate::search::technique::{Report, Technique};
use crate::system::{CarryId, CarryTable};

/// The widest bit sets. With more carries than this, even two digits of memory are out of reach.
const MAX_CARRIES: usize = 4096;

pub struct Exact {
    table: Arc<CarryTable>,
    /// The memory to try next. All smaller ones, from 1 on, are refuted.
    memory: usize,
}

impl Exact {
    pub fn new(table: Arc<CarryTable>) -> Self {
        Self { table, memory: 1 }
    }
}

impl Technique for Exact {
    fn name(&self) -> &'static str {
        "exact search"
    }

    fn applies_to(&self, kind: ProblemKind) -> bool {
        kind.is_one_sided()
    }

    fn advance(&mut self, _: &Problem, meter: &mut Meter) -> Result<Report, Stop> {
        loop {
            if let Some(machine) = adder_of_memory(&self.table, self.memory, meter)? {
                let finding = Finding::new(Proof::Machine(machine), Method::Exact);
                return Ok(Report::Found(finding));
            }
            self.memory += 1;
        }
    }

    fn ruled_out(&self) -> Option<String> {
        let memory = self.refuted_memory()?;
        Some(format!(
            "exact search refuted memory up to {memory}, which carries no certificate"
        ))
    }

    fn refuted_memory(&self) -> Option<usize> {
        (self.memory > 1).then(|| self.memory - 1)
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
        let choose_carries = match table.carry_count() {
            ..=64 => choose_carries::<1>,
            65..=128 => choose_carries::<2>,
            129..=256 => choose_carries::<4>,
            257..=1024 => choose_carries::<16>,
            1025..=MAX_CARRIES => choose_carries::<64>,
            _ => {
                return Err(Stop::Size {
                    what: "carries for exact search",
                    limit: MAX_CARRIES,
                });
            }
        };
        let windows = Windows::new(digits.count(), memory)?;
        let Some(chosen) = choose_carries(table, &digits, windows, meter)? else {
            return Ok(None);
        };
        let machine =
            |meter: &mut Meter| machine_of_windows(table, &digits, &windows, &chosen, meter);
        meter.uncounted(machine).map(Some)
    })
}

/// A carry for each window, or `None` if no choice is an adder.
fn choose_carries<const WORDS: usize>(
    table: &CarryTable,
    digits: &HardDigits,
    windows: Windows,
    meter: &mut Meter,
) -> Result<Option<Vec<CarryId>>, Stop> {
    let domains = fastest(
        #[inline(always)]
        || {
            let mut domains = Domains::<WORDS>::new(table, digits, windows, meter)?;
            if !domains.make_consistent(meter)? {
                return Ok(None);
            }
            domains.drop_dominated_carries(meter)?;
            Ok(Some(domains))
        },
    )?;
    match domains {
        Some(domains) => encoding::choose_carries(&domains, meter),
        None => Ok(None),
    }
}
