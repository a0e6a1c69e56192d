//! From a carry for each window to a machine.

use rustc_hash::FxHashMap;

use super::hard_digits::HardDigits;
use super::windows::WindowGraph;
use crate::budget::{Meter, Stop};
use crate::certificate::{Machine, StateId};
use crate::search::minimise::minimise;
use crate::system::{CarryId, CarryTable};

/// The minimal machine for a choice of carries. Before minimising, a state is a window's carry
/// together with its prefix, which is all that the next window still sees of it.
pub fn machine_of_windows(
    table: &CarryTable,
    digits: &HardDigits,
    graph: &impl WindowGraph,
    chosen: &[CarryId],
    meter: &mut Meter,
) -> Result<Machine, Stop> {
    let windows = graph.numbering();
    let width = windows.digit_count();
    meter.reserve(size_of::<StateId>() * windows.count())?;
    let mut state_of_window = vec![StateId::START; windows.count()];
    let mut prefixes = Vec::new();
    let mut shown = Vec::new();
    let mut state_of_carry = FxHashMap::default();
    for prefix in windows.stems() {
        meter.tick(4 * width)?;
        state_of_carry.clear();
        for window in graph.with_prefix(prefix) {
            let state = state_of_carry.entry(chosen[window]).or_insert_with(|| {
                prefixes.push(prefix);
                shown.push(chosen[window]);
                StateId::new(shown.len() - 1)
            });
            state_of_window[window] = *state;
        }
    }

    let mut next = Vec::new();
    for prefix in prefixes {
        meter.reserve(6 * width + 16)?;
        let following = windows.digits().map(|digit| windows.window(digit, prefix));
        next.extend(following.map(|window| state_of_window[window]));
    }
    let machine = Machine {
        memory: windows.length(),
        width,
        carries: table.carries().to_vec(),
        shown,
        next,
    };
    digits.extend_to_all_digits(minimise(machine, meter)?, meter)
}
